#include "model/solutions.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace putlog {
namespace {

std::string in_quotes(const std::string& label) {
  return fmt::format("'{}'", replaced(replaced(printable(label), "\\", "\\\\"), "'", "\\'"));
}

}  // namespace

std::string format_solution(const Model& model, const Assignment& values) {
  std::string text;
  const auto out = std::back_inserter(text);
  for (const Output& output : model.outputs) {
    text.append(output.label.empty() ? output.name : in_quotes(output.label)).append(" = ");
    if (!output.index_sets.empty()) {
      fmt::format_to(out, "array{}d(", output.index_sets.size());
      for (const auto& [lower, upper] : output.index_sets) fmt::format_to(out, "{}..{}, ", lower, upper);
      text += '[';
    }
    for (std::string_view separator; const VarId var : output.vars) {
      text += std::exchange(separator, ", ");
      if (const auto unit = model.units.find(var); unit != model.units.end()) {
        fmt::format_to(out, "{:#}", unit->second.approximate(values[var]));
        continue;
      }
      text += !output.is_boolean ? fmt::format_int(values[var]).c_str() : values[var] != 0 ? "true" : "false";
    }
    text += output.index_sets.empty() ? ";\n" : "]);\n";
  }
  return text + "----------\n";
}

SolutionList::SolutionList(const Model& model) : vars_(model.output_variables()) {}

std::uint64_t SolutionList::hash_of(const Assignment& values) const {
  std::uint64_t hash = 0;
  for (const VarId var : vars_) hash = mix_hash(hash, static_cast<std::uint64_t>(values[var]));
  return hash;
}

std::optional<std::size_t> SolutionList::find(const Assignment& values) const {
  for (auto [other, end] = by_hash_.equal_range(hash_of(values)); other != end; ++other) {
    const auto listed = std::span(values_).subspan(other->second * vars_.size(), vars_.size());
    if (std::ranges::equal(listed, vars_, {}, {}, [&](VarId var) { return values[var]; })) return other->second;
  }
  return std::nullopt;
}

bool SolutionList::add(const Assignment& values) {
  if (find(values)) return false;
  by_hash_.emplace(hash_of(values), size_++);
  for (const VarId var : vars_) values_.push_back(values[var]);
  return true;
}

std::vector<Atom> SolutionList::operator[](std::size_t index) const {
  std::vector<Atom> atoms;
  atoms.reserve(vars_.size());
  for (std::size_t i = 0; i < vars_.size(); ++i) atoms.push_back(equal(vars_[i], values_[index * vars_.size() + i]));
  return atoms;
}

}  // namespace putlog

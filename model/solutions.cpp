#include "model/solutions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/flatzinc/syntax.hpp"

namespace putlog {
namespace {

using flatzinc::Expression;

/// Collects one solution's assignments from the items `name = value;`.
class SolutionReader {
 public:
  SolutionReader(const Model& model, const Source& source)
      : model_(model), source_(source), values_(model.variables.size(), 0), given_in_(model.variables.size(), 0) {
    for (const Output& output : model.outputs) outputs_.emplace(output.name, &output);
  }

  void assign(const Expression& name, const Expression& value) {
    const auto found = outputs_.find(name.text);
    if (found == outputs_.end()) throw source_.error_at(name.offset, "this is not an output of the model");
    const Output& output = *found->second;
    const Expression& list = value.kind == Expression::Kind::call && !value.items.empty() ? value.items.back() : value;
    if (output.index_sets.empty()) {
      assign(output.vars.front(), value);
    } else if (list.kind == Expression::Kind::array && list.items.size() == output.vars.size()) {
      for (std::size_t i = 0; i < output.vars.size(); ++i) assign(output.vars[i], list.items[i]);
    } else {
      throw source_.error_at(value.offset, fmt::format("expected an array of {} values", output.vars.size()));
    }
  }

  const Assignment& finish(std::size_t offset) {
    for (const Output& output : model_.outputs) {
      if (std::ranges::any_of(output.vars, [&](VarId var) { return given_in_[var] != solution_; })) {
        throw source_.error_at(offset, fmt::format("the solution gives no value to {}", output.name));
      }
    }
    ++solution_;
    return values_;
  }

 private:
  void assign(VarId var, const Expression& value) {
    if (!value.is_number()) throw source_.error_at(value.offset, "expected an integer or a Boolean");
    if (!model_.domain(var).contains(value.number)) {
      throw source_.error_at(value.offset, "this value is outside the variable's domain");
    }
    if (given_in_[var] == solution_ && values_[var] != value.number) {
      throw source_.error_at(value.offset, "the solution has already given this variable another value");
    }
    values_[var] = value.number;
    given_in_[var] = solution_;
  }

  const Model& model_;
  const Source& source_;
  NameMap<const Output*> outputs_;
  Assignment values_;
  IdVector<VarId, std::size_t> given_in_;
  std::size_t solution_ = 1;
};

}  // namespace

std::string format_solution(const Model& model, const Assignment& values) {
  std::string text;
  const auto out = std::back_inserter(text);
  for (const Output& output : model.outputs) {
    text.append(output.name).append(" = ");
    if (!output.index_sets.empty()) {
      fmt::format_to(out, "array{}d(", output.index_sets.size());
      for (const auto& [lower, upper] : output.index_sets) fmt::format_to(out, "{}..{}, ", lower, upper);
      text += '[';
    }
    for (std::string_view separator; const VarId var : output.vars) {
      text += std::exchange(separator, ", ");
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

SolutionList parse_solutions(const Model& model, const Source& source) {
  SolutionList list(model);
  SolutionReader reader(model, source);
  flatzinc::Parser parser(source);
  bool inside_solution = false;
  while (!parser.at_end()) {
    const std::size_t offset = parser.offset();
    if (parser.accept("----------")) {
      if (!list.add(reader.finish(offset))) throw source.error_at(offset, "this solution repeats an earlier one");
      inside_solution = false;
    } else if (!parser.accept("==========") && !parser.accept("=====UNSATISFIABLE=====") &&
               !parser.accept("=====UNKNOWN=====")) {
      const Expression name = parser.name();
      parser.expect("=");
      reader.assign(name, parser.expression());
      parser.expect(";");
      inside_solution = true;
    }
  }
  if (inside_solution) throw source.error_at(parser.offset(), "expected the line of dashes that ends a solution");
  return list;
}

}  // namespace putlog

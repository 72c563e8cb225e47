#include "justifiers/proof/deletions.hpp"

#include <fmt/format.h>

namespace putlog::pb {
namespace {

void append_id(std::string& text, std::uint64_t id) {
  const fmt::format_int digits(id);
  text.append(1, ' ').append(digits.data(), digits.size());
}

}  // namespace

void append_deletion(std::string& text, std::span<const ProofId> ids) {
  if (ids.empty()) return;
  text += "del id";
  for (const ProofId id : ids) append_id(text, index_of(id));
  text += ";\n";
}

void append_range_deletion(std::string& text, ProofId first, ProofId last) {
  text += "del range";
  append_id(text, index_of(first));
  append_id(text, index_of(last) + 1);
  text += ";\n";
}

void append_keeping(std::string& text, std::span<const ProofId> ids) {
  if (ids.empty()) return;
  text += "core id";
  for (const ProofId id : ids) append_id(text, index_of(id));
  text += ";\n";
}

void append_row(std::string& text, const Inequality& row, const Formula& formula, std::span<const std::string> names) {
  for (const auto& [coefficient, literal] : row.terms) {
    const std::size_t number = index_of(variable_of(literal));
    coefficient.append_to(text);
    text += is_negated(literal) ? " ~" : " ";
    text += number < formula.variable_count() ? formula.name(variable_of(literal))
                                              : names[number - formula.variable_count()];
    text += ' ';
  }
  text += ">= ";
  row.degree.append_to(text);
  text += ";\n";
}

}  // namespace putlog::pb

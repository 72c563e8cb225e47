// Each conjunction is refuted under its own flag, by bounds propagation. That is enough for an acyclic one, because
// only a bound that reaches a value can empty a domain.
#include "justifiers/families.hpp"

namespace putlog {

void refute(const Disjunction& /*disjunction*/, const EncodedPart& encoded, Deduction& deduction) {
  const auto& layout = std::get<DisjunctionLayout>(encoded.layout);
  for (const DisjunctionLayout::Case& each : layout.cases) {
    const auto rows = encoded.from(each.first_row, index_of(each.end_row) - index_of(each.first_row));
    if (!deduction.rule_out(each.holds, [&] { deduction.settle(rows); })) return;
  }
  deduction.apply(encoded[layout.some_case]);
}

}  // namespace putlog

// Under each value of the index, the entry equals the result. Propagating that equation moves the two lower bounds past
// each other's holes, which shows disjoint domains to be so without trying their values.
#include "justifiers/families.hpp"

namespace putlog {

void refute(const Element& element, const EncodedPart& encoded, Deduction& deduction) {
  const std::span<const Row> range_rows = encoded.rows.first(2), entry_rows = encoded.rows.subspan(2);
  if (deduction.settle(range_rows)) return;
  const std::size_t rows_each = entry_rows.size() / element.entries.size();
  const VarId index = element.index;
  for (Value i = deduction.lower(index); i <= deduction.upper(index); i = deduction.next_value(index, i)) {
    const auto rows = entry_rows.subspan(static_cast<std::size_t>(i - element.first) * rows_each, rows_each);
    if (!deduction.rule_out(equal(index, i), [&] { deduction.settle(rows); }) || deduction.is_refuted()) return;
  }
}

}  // namespace putlog

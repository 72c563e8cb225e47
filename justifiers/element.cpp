// Under each value of the index, the entry equals the result. Propagating that equation moves the two lower bounds past
// each other's holes, which shows disjoint domains to be so without trying their values.
#include "justifiers/families.hpp"

namespace putlog {
namespace {

/// Applies the rows about the array's values next to the result's lower bound, which settle an event about one value.
bool refute_by_support(const ElementLayout& layout, VarId result, const EncodedPart& encoded, Deduction& deduction) {
  const auto first = layout.values.lower_bound(deduction.lower(result));
  auto each = first;
  for (int step = 0; step < 2 && each != layout.values.end(); ++step, ++each) {
    if (each->second.gap) deduction.apply(encoded[*each->second.gap]);
  }
  if (first != layout.values.end()) deduction.apply(encoded[first->second.some_index]);
  return deduction.is_refuted();
}

}  // namespace

void refute(const Element& element, const EncodedPart& encoded, Deduction& deduction) {
  const std::span<const Row> range_rows = encoded.rows.first(2), entry_rows = encoded.rows.subspan(2);
  if (deduction.settle(range_rows)) return;
  const auto* const layout = std::get_if<ElementLayout>(&encoded.layout);
  if (layout != nullptr && !deduction.is_fixed(element.index) &&
      refute_by_support(*layout, element.result, encoded, deduction))
    return;
  const std::size_t rows_each = layout != nullptr ? 1 : entry_rows.size() / element.entries.size();
  const VarId index = element.index;
  for (Value i = deduction.lower(index); i <= deduction.upper(index); i = deduction.next_value(index, i)) {
    const auto rows = entry_rows.subspan(static_cast<std::size_t>(i - element.first) * rows_each, rows_each);
    if (!deduction.rule_out(equal(index, i), [&] { deduction.settle(rows); }) || deduction.is_refuted()) return;
  }
}

}  // namespace putlog

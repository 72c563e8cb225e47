// Every tuple has lost a value. One row for each lost value unchooses all its tuples at once, and where a variable is
// fixed, a lemma narrows the choice to the tuples with its value, so an event costs about one hint for each of its
// atoms.
#include "justifiers/families.hpp"

namespace putlog {
namespace {

/// If the column's variable takes the value, one of the tuples with that value is chosen.
pb::Line supported(const Table& table, const EncodedPart& encoded, std::size_t column, Value value, Prover& prover) {
  const auto& layout = std::get<TableLayout>(encoded.layout);
  const pb::Key key{index_of(Shared::table_support), index_of(layout.chosen.front().var), value,
                    static_cast<std::int64_t>(column)};
  return prover.shared(key, [&] {
    std::vector<Atom> premises{equal(table.vars[column], value)};
    std::vector<pb::Line> lines;
    for (const std::uint32_t tuple : layout.columns[column].at(value).tuples) premises.push_back(~layout.chosen[tuple]);
    const auto argue = [&](Deduction& deduction) {
      for (const auto& [other, support] : layout.columns[column]) {
        if (other == value) continue;
        premises.push_back(not_equal(table.vars[column], other));
        lines.push_back(encoded[support.row].line);
      }
      lines.push_back(encoded[layout.some_tuple].line);
      deduction.contradict(premises, lines);
    };
    return prover.lemma(premises, argue).line;
  });
}

}  // namespace

void refute(const Table& table, const EncodedPart& encoded, Deduction& deduction) {
  const auto& layout = std::get<TableLayout>(encoded.layout);
  const std::vector<std::uint32_t>* candidates = nullptr;
  std::size_t fixed_column = 0;
  for (std::size_t column = 0; column < table.vars.size(); ++column) {
    const auto support = layout.columns[column].find(deduction.lower(table.vars[column]));
    if (!deduction.is_fixed(table.vars[column]) || support == layout.columns[column].end()) continue;
    if (candidates == nullptr || support->second.tuples.size() < candidates->size()) {
      std::tie(candidates, fixed_column) = std::pair(&support->second.tuples, column);
    }
  }

  std::vector<Atom> premises;
  std::vector<pb::Line> lines;
  std::vector<bool> is_unchosen(table.tuples->size(), false);
  for (std::size_t i = 0; i < (candidates != nullptr ? candidates->size() : table.tuples->size()); ++i) {
    const std::size_t number = candidates != nullptr ? (*candidates)[i] : i;
    if (is_unchosen[number]) continue;
    const std::span<const Value> tuple = (*table.tuples)[number];
    std::size_t column = 0;
    while (column < tuple.size() && deduction.contains(table.vars[column], tuple[column])) ++column;
    if (column == tuple.size()) return;
    const TableLayout::Support& lost = layout.columns[column].at(tuple[column]);
    for (const std::uint32_t each : lost.tuples) is_unchosen[each] = true;
    premises.push_back(not_equal(table.vars[column], tuple[column]));
    lines.push_back(encoded[lost.row].line);
  }
  if (candidates == nullptr) {
    lines.push_back(encoded[layout.some_tuple].line);
  } else {
    premises.push_back(equal(table.vars[fixed_column], deduction.lower(table.vars[fixed_column])));
    lines.push_back(supported(table, encoded, fixed_column, premises.back().value, deduction.prover()));
  }
  deduction.contradict(premises, lines);
}

}  // namespace putlog

// Every tuple has lost a value. One row for each lost value unchooses all its tuples at once, and where a variable is
// fixed, a lemma narrows the choice to the tuples with its value, so an event costs about one hint for each of its
// atoms.
#include <tsl/robin_set.h>

#include "justifiers/families.hpp"

namespace putlog {
namespace {

/// If the column's variable takes the value, one of the tuples with that value is chosen.
pb::Line supported(const Table& table, const EncodedPart& encoded, std::size_t column, Value value, Prover& prover) {
  const auto& layout = std::get<TableLayout>(encoded.layout);
  if (const std::optional<RowId> stated = layout.columns[column].at(value).some_tuple) return encoded[*stated].line;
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
    const auto support = layout.columns[column].lower_bound(deduction.lower(table.vars[column]));
    if (support == layout.columns[column].end()) continue;
    if (support->first > deduction.upper(table.vars[column])) {
      if (const std::optional<RowId> gap = support->second.gap) deduction.apply(encoded[*gap]);
      if (deduction.is_refuted()) return;
      continue;
    }
    if (!deduction.is_fixed(table.vars[column])) continue;
    if (candidates == nullptr || support->second.tuples.size() < candidates->size()) {
      std::tie(candidates, fixed_column) = std::pair(&support->second.tuples, column);
    }
  }

  std::vector<Atom> premises;
  std::vector<pb::Line> lines;
  tsl::robin_set<Atom, KeyHash> cited;
  for (std::size_t i = 0; i < (candidates != nullptr ? candidates->size() : table.tuples->size()); ++i) {
    const std::span<const Value> tuple = (*table.tuples)[candidates != nullptr ? (*candidates)[i] : i];
    const auto loss = [&](std::size_t column) { return not_equal(table.vars[column], tuple[column]); };
    const auto columns = std::views::iota(std::uint32_t{0}, size32(tuple));
    if (std::ranges::any_of(columns, [&](std::size_t column) { return cited.contains(loss(column)); })) continue;
    const auto lost = std::ranges::find_if(columns, [&](std::size_t column) { return deduction.holds(loss(column)); });
    if (lost == columns.end()) return;
    cited.insert(premises.emplace_back(loss(*lost)));
    lines.push_back(encoded[layout.columns[*lost].at(tuple[*lost]).row].line);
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

#include "encoders/families.hpp"

namespace putlog {
namespace {

/// These rows follow from the others, but to derive one takes a step for every value of the column.
void encode_values(VarId var, std::map<Value, TableLayout::Support>& column, const std::vector<Atom>& chosen,
                   Encoder& encoder) {
  constexpr std::size_t most_values_without_rows = 64;
  if (column.size() <= most_values_without_rows) return;
  Value previous = column.begin()->first;
  for (auto& [value, support] : column) {
    std::vector<Atom> atoms{equal(var, value)};
    for (const std::uint32_t tuple : support.tuples) atoms.push_back(~chosen[tuple]);
    support.some_tuple = encoder.forbid(std::move(atoms));
    if (previous < value - 1) support.gap = encoder.forbid({at_least(var, previous + 1), at_most(var, value - 1)});
    previous = value;
  }
}

}  // namespace

/// Some tuple is chosen, and none is that has a value which its variable does not take.
Layout encode(const Table& table, Encoder& encoder) {
  TableLayout layout;
  layout.columns.resize(table.vars.size());
  std::vector<Atom> none_chosen;
  for (std::size_t number = 0; number < table.tuples->size(); ++number) {
    const std::span<const Value> tuple = (*table.tuples)[number];
    for (std::size_t column = 0; column < tuple.size(); ++column) {
      layout.columns[column][tuple[column]].tuples.push_back(size32(layout.chosen));
    }
    none_chosen.push_back(~layout.chosen.emplace_back(encoder.add_flag()));
  }
  for (std::size_t column = 0; column < table.vars.size(); ++column) {
    for (auto& [value, support] : layout.columns[column]) {
      Row row{.conditions = {not_equal(table.vars[column], value)}, .at_least = 0};
      for (const std::uint32_t tuple : support.tuples) row.indicators.push_back({-1, layout.chosen[tuple]});
      support.row = encoder.add(std::move(row));
    }
    if (encoder.model().edition > Edition::first)
      encode_values(table.vars[column], layout.columns[column], layout.chosen, encoder);
  }
  layout.some_tuple = encoder.forbid(std::move(none_chosen));
  return layout;
}

}  // namespace putlog

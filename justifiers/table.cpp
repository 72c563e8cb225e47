// Every tuple has lost a value. One row for each lost value unchooses all its tuples at once, and where a variable is
// fixed, a lemma narrows the choice to the tuples with its value, so an event costs about one hint for each of its
// atoms. A bound can take hundreds of a column's values, as it does of a cost, so those go in blocks of one lemma each.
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

/// The atoms under which some lines unchoose tuples.
struct Losses {
  std::vector<Atom> premises;
  std::vector<pb::Line> lines;
};

class ColumnLosses {
 public:
  ColumnLosses(const Table& table, const EncodedPart& encoded, std::size_t column, Deduction& deduction)
      : encoded_(encoded),
        layout_(std::get<TableLayout>(encoded.layout)),
        column_(column),
        var_(table.vars[column]),
        deduction_(deduction),
        prover_(deduction.prover()) {}

  /// The values are sorted.
  void add(std::span<const Value> values, Losses& losses) const {
    const auto support_of = [&](Value value) { return layout_.columns[column_].find(value); };
    while (!values.empty()) {
      const Iterator first = support_of(values.front());
      const std::optional<Block> block = values.size() >= block_size / 2 ? block_around(first) : std::nullopt;
      const auto count = static_cast<std::size_t>(
          std::ranges::upper_bound(values, block ? block->last->first : values.front()) - values.begin());
      if (block && count >= block_size / 2 && block->bound) {
        losses.premises.push_back(*block->bound);
        losses.lines.push_back(unchoose(*block));
      } else {
        for (const Value value : values.first(count)) {
          losses.premises.push_back(not_equal(var_, value));
          losses.lines.push_back(encoded_[support_of(value)->second.row].line);
        }
      }
      values = values.subspan(count);
    }
  }

 private:
  using Iterator = std::map<Value, TableLayout::Support>::const_iterator;
  static constexpr std::uint32_t block_size = 16;

  struct Block {
    Iterator first, last;
    std::optional<Atom> bound;  // That holds, and takes all its values.
  };

  /// The rows of a column's values are consecutive, so they also number the values.
  std::optional<Block> block_around(Iterator member) const {
    const auto& column = layout_.columns[column_];
    const std::uint32_t place = index_of(member->second.row) - index_of(column.begin()->second.row);
    if (place - place % block_size + block_size > column.size()) return std::nullopt;
    const auto first = std::prev(member, place % block_size), last = std::next(first, block_size - 1);
    if (last->first < deduction_.lower(var_)) return Block{first, last, at_least(var_, last->first + 1)};
    return Block{first, last,
                 first->first > deduction_.upper(var_) ? std::optional(at_most(var_, first->first - 1)) : std::nullopt};
  }

  pb::Line unchoose(const Block& block) const {
    const Atom bound = prover_.variables().canonical(*block.bound);
    const pb::Key key{index_of(Shared::table_block), index_of(layout_.chosen.front().var), bound.value,
                      static_cast<std::int64_t>(column_), index_of(bound.comparison)};
    return prover_.shared(key, [&] {
      Row none_is_chosen{.conditions = {bound}, .at_least = 0};
      std::vector<Value> inner;
      std::vector<pb::Line> hints, rows;
      for (const auto& [value, support] : std::ranges::subrange(block.first, std::next(block.last))) {
        for (const std::uint32_t tuple : support.tuples)
          none_is_chosen.indicators.push_back({-1, layout_.chosen[tuple]});
        rows.push_back(encoded_[support.row].line);
        const Atom loss = prover_.variables().canonical(not_equal(var_, value));
        loss.is_bound() ? hints.push_back(prover_.link(bound, loss)) : inner.push_back(value);
      }
      prover_.link_to_removals(bound, inner, hints);
      hints.insert(hints.end(), rows.begin(), rows.end());
      return prover_.fragment().rup(prover_.expand(none_is_chosen), hints);
    });
  }

  const EncodedPart& encoded_;
  const TableLayout& layout_;
  std::size_t column_;
  VarId var_;
  Deduction& deduction_;
  Prover& prover_;
};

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

  std::vector<std::vector<Value>> lost_values(table.vars.size());
  tsl::robin_set<Atom, KeyHash> cited;
  for (std::size_t i = 0; i < (candidates != nullptr ? candidates->size() : table.tuples->size()); ++i) {
    const std::span<const Value> tuple = (*table.tuples)[candidates != nullptr ? (*candidates)[i] : i];
    const auto loss = [&](std::size_t column) { return not_equal(table.vars[column], tuple[column]); };
    const auto columns = std::views::iota(std::uint32_t{0}, size32(tuple));
    if (std::ranges::any_of(columns, [&](std::size_t column) { return cited.contains(loss(column)); })) continue;
    const auto lost = std::ranges::find_if(columns, [&](std::size_t column) { return deduction.holds(loss(column)); });
    if (lost == columns.end()) return;
    cited.insert(loss(*lost));
    lost_values[*lost].push_back(tuple[*lost]);
  }
  Losses losses;
  for (std::size_t column = 0; column < table.vars.size(); ++column) {
    std::ranges::sort(lost_values[column]);
    ColumnLosses(table, encoded, column, deduction).add(lost_values[column], losses);
  }
  auto& [premises, lines] = losses;
  if (candidates == nullptr) {
    lines.push_back(encoded[layout.some_tuple].line);
  } else {
    premises.push_back(equal(table.vars[fixed_column], deduction.lower(table.vars[fixed_column])));
    lines.push_back(supported(table, encoded, fixed_column, premises.back().value, deduction.prover()));
  }
  deduction.contradict(premises, lines);
}

}  // namespace putlog

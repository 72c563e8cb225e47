// Compact-table (Demeulenaere and others, 2016): the live tuples are a bit set, and each value has the set of its
// tuples. A table of two columns becomes a clause for each value instead. A column of costs gets only bounds.
//
// Nothing costs more than the tuples that it concerns: an update takes the values lost or the values left, whichever
// are fewer, and a reason visits only the tuples that its conclusion denies.
#include <numeric>

#include "solver/propagators/families.hpp"

namespace putlog::solver {

/// What depends on the tuples alone, and so serves every table that has them.
struct TableIndex {
  struct Word {
    std::uint64_t bits;
    std::uint32_t index;
  };
  struct Column {
    std::vector<Value> values;  // Sorted. A *place* is an index into these.
    std::vector<std::uint32_t> starts;
    std::vector<Word> words;            // For each place from its start, those of its tuples that are not zero.
    std::vector<std::uint32_t> places;  // For each tuple.

    std::span<const Word> tuples_of(std::size_t place) const {
      return std::span(words).subspan(starts[place], starts[place + 1] - starts[place]);
    }
  };

  explicit TableIndex(const Tuples& tuples) : columns(tuples[0].size()) {
    std::vector<std::pair<Value, std::uint32_t>> cells(tuples.size());
    for (std::size_t number = 0; number < columns.size(); ++number) {
      for (std::uint32_t tuple = 0; tuple < tuples.size(); ++tuple) cells[tuple] = {tuples[tuple][number], tuple};
      std::ranges::sort(cells);
      Column& column = columns[number];
      column.places.resize(tuples.size());
      for (const auto& [value, tuple] : cells) {
        const bool is_new = column.values.empty() || column.values.back() != value;
        if (is_new) {
          column.values.push_back(value);
          column.starts.push_back(size32(column.words));
        }
        if (is_new || column.words.back().index != tuple / 64) column.words.push_back({0, tuple / 64});
        column.words.back().bits |= std::uint64_t{1} << tuple % 64;
        column.places[tuple] = size32(column.values) - 1;
      }
      column.starts.push_back(size32(column.words));
    }
  }

  std::vector<Column> columns;
};

namespace {

void for_each_tuple(std::span<const TableIndex::Word> words, const auto& visit) {
  for (const TableIndex::Word& word : words) {
    all_bits(word.bits, [&](int bit) {
      visit(64 * word.index + static_cast<std::uint32_t>(bit));
      return true;
    });
  }
}

class CompactTable final : public Propagator {
 public:
  /// `open` lists the columns whose variables are not constants.
  CompactTable(const Table& table, const TableIndex& index, const std::vector<std::size_t>& open, Engine& engine)
      : live_((table.tuples->size() + 63) / 64, ~std::uint64_t{0}),
        mask_(live_.size(), 0),
        words_(live_.size()),
        word_count_(live_.size()) {
    std::iota(words_.begin(), words_.end(), 0);
    for (const std::size_t number : open) {
      const TableIndex::Column& cells = index.columns[number];
      const std::size_t size = cells.values.size();
      Column& column = columns_.emplace_back(Column{table.vars[number], cells, std::vector<std::uint32_t>(size), size});
      std::iota(column.places.begin(), column.places.end(), 0);
      column.residues.assign(cells.starts.begin(), cells.starts.end() - 1);
      column.stamps.resize(size);
      column.keeps_gaps = size > tuning::few_values && engine.needs_only_bounds(column.var);
    }
  }

  bool propagate(Store& store) override {
    std::size_t changes = 0;
    store.charge(word_count_ / 2);
    const Column* changed = nullptr;
    for (Column& column : columns_) {
      if (!(column.keeps_gaps ? drop_outer_tuples(store, column) : drop_lost_tuples(store, column))) continue;
      ++changes;
      changed = &column;
    }
    // A column that alone lost values keeps the tuples of the others.
    for (std::uint32_t number = 0; number < columns_.size() && changes > 0; ++number) {
      if (columns_[number].keeps_gaps) {
        if (!move_bounds(store, number)) return false;
      } else if (changes > 1 || changed != &columns_[number]) {
        if (!remove_unsupported(store, number)) return false;
      }
    }
    if (std::ranges::all_of(columns_, [&](const Column& column) { return is_up_to_date(store, column); }))
      store.agenda().dismiss_running();
    return true;
  }

  /// Each tuple that the conclusion denies is covered by a value that the reason already has, or else by the one of
  /// its values that was lost first.
  std::string_view explain(Explanation& reason) override {
    ++stamp_;
    const Column& concluded = columns_[reason.detail()];
    for (Column& column : columns_) {
      column.bounds = {reason.lower(column.var), reason.upper(column.var)};
      column.cut = reason.declared(column.var).hull();
      column.removals.clear();
    }
    const Atom denial = *reason.denial();
    const std::vector<Value>& values = concluded.cells.values;
    const auto first =
        denial.comparison == Comparison::at_most ? values.begin() : std::ranges::lower_bound(values, denial.value);
    const auto last =
        denial.comparison == Comparison::at_least ? values.end() : std::ranges::upper_bound(values, denial.value);
    for (auto value = first; value != last; ++value) {
      for_each_tuple(concluded.cells.tuples_of(static_cast<std::size_t>(value - values.begin())),
                     [&](std::uint32_t tuple) { cover(reason, tuple); });
    }
    for (const Column& column : columns_) add_to_reason(reason, column);
    return "table";
  }

  bool explains_weaker_bounds() const override { return true; }

 private:
  struct Column {
    VarId var;
    const TableIndex::Column& cells;
    std::vector<std::uint32_t> places;         // The first `count` are those whose tuples may be live.
    std::uint64_t count;                       // Restored on backtracking.
    std::vector<std::uint32_t> residues = {};  // For each place, the word in which a live tuple was last found.
    /// Only its bounds move, and the places stay in order. Those before `first` have no live tuples either.
    bool keeps_gaps = false;
    std::uint64_t first = 0;  // Restored on backtracking.

    // Of the reason being built.
    Interval bounds = {};
    Interval cut = {};  // It has the values outside this.
    std::vector<Value> removals = {};
    std::vector<std::uint64_t> stamps = {};  // For each place: it has the value if this is `stamp_`.
  };

  /// Moves the places for which `keeps` is false past the count, and returns them.
  static std::span<const std::uint32_t> sift(Store& store, Column& column, const auto& keeps) {
    const std::uint64_t before = column.count;
    std::uint64_t count = before;
    store.charge(before / 16);
    for (std::uint64_t i = count; i-- > 0;) {
      if (!keeps(column.places[i])) std::swap(column.places[i], column.places[--count]);
    }
    if (count != before) store.set_reversibly(column.count, count);
    return std::span(column.places).subspan(count, before - count);
  }

  void drop_tuples(Store& store, const Column& column, std::size_t place) {
    for (const auto& [bits, index] : column.cells.tuples_of(place)) {
      if ((live_[index] & bits) != 0) store.set_reversibly(live_[index], live_[index] & ~bits);
    }
  }

  /// Takes places from both ends for as long as `goes` is true of them. False if it takes none.
  static bool trim(Store& store, Column& column, const auto& goes) {
    std::uint64_t first = column.first, count = column.count;
    while (first < count && goes(static_cast<std::uint32_t>(first))) ++first;
    while (first < count && goes(static_cast<std::uint32_t>(count - 1))) --count;
    if (first == column.first && count == column.count) return false;
    store.set_reversibly(column.first, first);
    store.set_reversibly(column.count, count);
    return true;
  }

  bool drop_outer_tuples(Store& store, Column& column) {
    return trim(store, column, [&](std::uint32_t place) {
      if (store.contains(column.var, column.cells.values[place])) return false;
      drop_tuples(store, column, place);
      return true;
    });
  }

  bool move_bounds(Store& store, std::uint32_t number) {
    Column& column = columns_[number];
    trim(store, column, [&](std::uint32_t place) { return !is_supported(column, place); });
    if (column.first == column.count) return store.infer(at_least(column.var, store.upper(column.var) + 1), number);
    return store.infer(at_least(column.var, column.cells.values[column.first]), number) &&
           store.infer(at_most(column.var, column.cells.values[column.count - 1]), number);
  }

  /// A bound that lands on a missing value moves on by itself.
  static bool is_up_to_date(const Store& store, const Column& column) {
    return !column.keeps_gaps || (store.lower(column.var) == column.cells.values[column.first] &&
                                  store.upper(column.var) == column.cells.values[column.count - 1]);
  }

  /// False if the column has lost no value.
  bool drop_lost_tuples(Store& store, Column& column) {
    const std::span<const std::uint32_t> lost = sift(
        store, column, [&](std::uint32_t place) { return store.contains(column.var, column.cells.values[place]); });
    if (lost.empty()) return false;
    if (lost.size() <= column.count) {
      for (const std::uint32_t place : lost) drop_tuples(store, column, place);
    } else {
      keep_only(store, column);
    }
    return true;
  }

  void keep_only(Store& store, const Column& column) {
    // The mask is read only for the words that may be live, so only those are cleared.
    for (const std::uint32_t index : std::span(words_).first(word_count_)) mask_[index] = 0;
    for (const std::uint32_t place : std::span(column.places).first(column.count)) {
      for (const auto& [bits, index] : column.cells.tuples_of(place)) mask_[index] |= bits;
    }
    std::uint64_t count = word_count_;
    for (std::uint64_t i = count; i-- > 0;) {
      std::uint64_t& word = live_[words_[i]];
      if ((word & ~mask_[words_[i]]) != 0) store.set_reversibly(word, word & mask_[words_[i]]);
      if (word == 0) std::swap(words_[i], words_[--count]);
    }
    if (count != word_count_) store.set_reversibly(word_count_, count);
  }

  bool is_supported(Column& column, std::uint32_t place) const {
    const auto is_live = [&](const TableIndex::Word& word) { return (live_[word.index] & word.bits) != 0; };
    if (is_live(column.cells.words[column.residues[place]])) return true;
    const std::span<const TableIndex::Word> words = column.cells.tuples_of(place);
    const auto found = std::ranges::find_if(words, is_live);
    if (found == words.end()) return false;
    column.residues[place] = column.cells.starts[place] + static_cast<std::uint32_t>(found - words.begin());
    return true;
  }

  bool remove_unsupported(Store& store, std::uint32_t number) {
    Column& column = columns_[number];
    const std::span<const std::uint32_t> lost =
        sift(store, column, [&](std::uint32_t place) { return is_supported(column, place); });
    // Many values go in one event, with one reason, if a bound can take them.
    if (column.count > 0 && (lost.size() > tuning::few_values || (!lost.empty() && !store.is_narrow(column.var)))) {
      const auto [least, most] = std::ranges::minmax(std::span(column.places).first(column.count));
      if (!store.infer(at_least(column.var, column.cells.values[least]), number) ||
          !store.infer(at_most(column.var, column.cells.values[most]), number)) {
        return false;
      }
    }
    return std::ranges::all_of(lost, [&](std::uint32_t place) {
      return store.infer(not_equal(column.var, column.cells.values[place]), number);
    });
  }

  void cover(Explanation& reason, std::uint32_t tuple) {
    reason.count_step();
    const auto has = [&](const Column& column) {
      const std::uint32_t place = column.cells.places[tuple];
      return column.stamps[place] == stamp_ || !column.cut.contains(column.cells.values[place]);
    };
    if (std::ranges::any_of(columns_, has)) return;
    Column* first = nullptr;
    Position earliest = Position::never;
    for (Column& column : columns_) {
      const std::optional<Position> since =
          reason.held_since(not_equal(column.var, column.cells.values[column.cells.places[tuple]]));
      if (since && *since < earliest) std::tie(first, earliest) = std::pair(&column, *since);
    }
    if (first == nullptr) throw std::logic_error("a table's event denies a live tuple");
    const std::uint32_t place = first->cells.places[tuple];
    const Value value = first->cells.values[place];
    if (reason.was_removed(first->var, value)) {
      first->stamps[place] = stamp_;
      first->removals.push_back(value);
    } else if (value < first->bounds.lower) {
      first->cut.lower = value + 1;
    } else {
      first->cut.upper = value - 1;
    }
  }

  static void add_to_reason(Explanation& reason, const Column& column) {
    reason.add(at_least(column.var, column.cut.lower));
    reason.add(at_most(column.var, column.cut.upper));
    for (const Value value : column.removals) {
      if (column.cut.contains(value)) reason.add(not_equal(column.var, value));
    }
  }

  std::vector<Column> columns_;
  std::vector<std::uint64_t> live_;  // Restored on backtracking.
  std::vector<std::uint64_t> mask_;
  std::vector<std::uint32_t> words_;  // The first `word_count_` include every word that is not zero.
  std::uint64_t word_count_;          // Restored on backtracking.
  std::uint64_t stamp_ = 0;
};

/// Each value of `own` needs one of its partners in `other`.
void post_supports(const Table& table, const TableIndex& index, std::size_t own, std::size_t other, Engine& engine) {
  const TableIndex::Column& column = index.columns[own];
  std::vector<Atom> atoms;
  for (std::size_t place = 0; place < column.values.size(); ++place) {
    atoms.assign(1, equal(table.vars[own], column.values[place]));
    for_each_tuple(column.tuples_of(place), [&](std::uint32_t tuple) {
      atoms.push_back(not_equal(table.vars[other], (*table.tuples)[tuple][other]));
    });
    if (atoms.size() <= index.columns[other].values.size()) engine.forbid(atoms, "table");
  }
}

}  // namespace

void post(const Table& table, Engine& engine) {
  std::shared_ptr<const TableIndex>& index = engine.table_index(*table.tuples);
  if (!index) index = std::make_shared<const TableIndex>(*table.tuples);
  std::vector<std::size_t> open;
  for (std::size_t column = 0; column < table.vars.size(); ++column) {
    engine.restrict_to(table.vars[column], Domain::of_values(index->columns[column].values), "table");
    if (index->columns[column].values.size() > 1) open.push_back(column);
  }
  if (open.size() < 2) return;
  const auto is_narrow = [&](std::size_t column) { return engine.store().is_narrow(table.vars[column]); };
  if (open.size() == 2 && table.tuples->size() <= tuning::most_tuples_as_clauses &&
      std::ranges::all_of(open, is_narrow) && engine.affords_clauses(table.tuples->size())) {
    post_supports(table, *index, open[0], open[1], engine);
    return post_supports(table, *index, open[1], open[0], engine);
  }
  engine.add(std::make_unique<CompactTable>(table, *index, open, engine), Cost::medium);
  for (const std::size_t column : open) engine.subscribe(table.vars[column], Change::removal);
}

}  // namespace putlog::solver

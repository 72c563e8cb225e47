// An argument by propagation, at the level of atoms and rows, which turns itself into hinted proof lines.
//
// A justifier assumes some atoms and applies rows and lemmas until the domains are contradictory. Nothing is written on
// the way. Concluding walks back from the contradiction and derives only what it rests on: a cutting-planes sum for
// each row over integers, and a link wherever one atom stood in for another. The hints come out in propagation order.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "justifiers/prover/prover.hpp"

namespace putlog {

class Deduction {
 public:
  explicit Deduction(const EncodedVariables& variables);
  void restart(Prover& prover);

  Prover& prover() { return *prover_; }
  const EncodedVariables& variables() const { return variables_; }

  bool is_refuted() const { return is_refuted_; }
  Value lower(VarId var) const { return states_[var].bounds[0]; }
  Value upper(VarId var) const { return states_[var].bounds[1]; }
  bool is_fixed(VarId var) const { return lower(var) == upper(var); }
  bool contains(VarId var, Value value) const {
    return lower(var) <= value && value <= upper(var) && variables_.at_or_above(var, value) == value &&
           removal_of(var, value) == FactId::none;
  }
  bool holds(Atom atom) const {
    switch (atom.comparison) {
      case Comparison::at_least: return lower(atom.var) >= atom.value;
      case Comparison::at_most: return upper(atom.var) <= atom.value;
      case Comparison::equal: return lower(atom.var) == atom.value && upper(atom.var) == atom.value;
      default: return !contains(atom.var, atom.value);
    }
  }
  /// The least value above `value`, or one past the upper bound.
  Value next_value(VarId var, Value value) const;
  /// Appends atoms that hold and that describe the variable's domain exactly.
  void describe_domain(VarId var, std::vector<Atom>& atoms) const;
  /// Grows whenever something new is known.
  std::size_t progress() const { return facts_.size(); }

  // Once the deduction is refuted, all of these do nothing. Lemmas and rows must outlive it.

  void assume(Atom atom);
  void apply(const Lemma& lemma);
  /// Propagates the bounds of a normalised row.
  void apply(const Row& row) { apply(row, true); }
  /// Applies the rows until nothing changes, or until they converge too slowly. Returns `is_refuted()`.
  bool settle(std::span<const Row> rows);
  /// Refutes it, given that once the premises hold, the lines propagate to a conflict.
  void contradict(std::span<const Atom> premises, std::span<const pb::Line> lines);
  /// Assumes the atom and runs `argue`. If that refutes it, the atom's negation is known from then on.
  bool rule_out(Atom atom, FunctionRef<void()> argue);
  /// Refutes it by running `argue` on each value of the variable in turn.
  bool refute_each_value(VarId var, FunctionRef<void(Value)> argue);
  /// Keeps a row of the justifier's own alive, and normalises it.
  const Row& keep(Row row);

  // For a refuted deduction: a line that is violated when the assumptions hold.

  /// Often a line that exists already.
  pb::Line conclude();
  /// A true clause, for use in cutting planes.
  Lemma conclude_clause();
  /// A clause in a new line of its own.
  pb::Line conclude_afresh();

 private:
  enum class FactId : std::uint32_t { none = 0 };
  enum class Source : std::uint8_t { assumption, lemma, row, assignment, removal };
  static constexpr std::uint32_t no_term = UINT32_MAX;

  struct Why {
    Source source;
    std::uint32_t concluded = no_term;  // Among the lemma's atoms, or the row's terms, indicators and conditions.
    std::span<const Atom> atoms = {};
    const Row* row = nullptr;
    pb::Line line = pb::Line::none;
  };
  struct Fact {
    Atom atom;
    Why why;
    Value old_bound;
    FactId previous;  // The last fact with the same variable and comparison.
    bool is_needed;
    std::uint32_t first_removal = 0;  // Among `wanted_removals_`, while tracing.
  };
  struct State {
    std::array<Value, 2> bounds;
    std::array<FactId, 4> last;  // By comparison.
  };
  struct Hint {
    pb::Line line;
    /// Equal for two uses of a line on the same premises, the second of which has nothing left to propagate.
    std::uint32_t premises;
  };
  /// A value that a hint needs a bound or an assignment to rule out, in a list for that fact.
  struct WantedRemoval {
    Value value;
    std::uint32_t next;
  };
  struct Cited {
    std::uint32_t stamp, premises;
  };

  FactId removal_of(VarId var, Value value) const { return removals_.get(var, value); }
  void apply(const Row& row, bool propagates);
  void propagate_terms(const Row& row, Wide slack);
  void learn(Atom atom, const Why& why);
  void push(Atom atom, const Why& why);
  void refute(const Why& why);
  void undo_to(FactId end);

  // In trace.cpp.
  /// Finds the hints, and the assumptions used. What was known before `start` counts as assumed.
  void trace(FactId start);
  void trace_why(const Why& why, const Atom* conclusion, FactId time);
  void trace_row(const Row& row, std::uint32_t concluded, const Atom* conclusion, FactId time);
  void require(Atom atom);
  void link_wanted_removals(Fact& fact);
  FactId first_with(Atom bound) const;
  FactId support_of(Atom atom) const;
  FactId bound_before(VarId var, Comparison side, FactId time) const;
  void order_hints();

  const EncodedVariables& variables_;
  Prover* prover_ = nullptr;
  IdVector<VarId, State> states_;
  IdVector<FactId, Fact> facts_;
  ValueMap<FactId> removals_;
  std::deque<Row> kept_rows_;
  int extra_rounds_ = 0;

  bool is_refuted_ = false;
  Why conflict_{};
  std::optional<Atom> contradictory_assumption_;
  std::vector<Atom> conflict_premises_;
  std::vector<pb::Line> conflict_lines_;

  FactId start_ = FactId::none;
  std::vector<Hint> reversed_hints_;
  std::vector<WantedRemoval> wanted_removals_;  // The first is no item, and ends each list.
  std::vector<Value> removed_values_;
  std::vector<pb::Line> hints_;
  std::vector<Atom> used_;
  std::vector<Atom> row_premises_;
  pb::Cut cut_;
  std::vector<Cited> cited_;  // By line.
  std::uint32_t stamp_ = 0;
  std::pmr::monotonic_buffer_resource arena_;
};

}  // namespace putlog

// The domains, their trail, and the truth of the literals.
//
// A narrow variable has a slot for each value. A wide one has slots only for the values that were removed or that a
// nogood mentions, so a domain of a billion values costs no more than a small one. Literals are made on demand, and a
// moving bound sets those that it passes, so nogoods propagate as clauses do in a SAT solver.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <vector>

#include "model/model.hpp"
#include "solver/engine/agenda.hpp"
#include "solver/engine/trail.hpp"

namespace putlog::solver {

/// A cause that failed: it inferred a false atom, or found its constraint infeasible.
struct Conflict {
  Cause cause;
  std::optional<Atom> atom;
};

class Store {
 public:
  explicit Store(const Model& model);

  const Domain& declared(VarId var) const { return model_.domain(var); }
  Value bound(VarId var, Change side) const { return bounds_[var][index_of(side)]; }
  Value lower(VarId var) const { return bounds_[var][0]; }
  Value upper(VarId var) const { return bounds_[var][1]; }
  bool is_fixed(VarId var) const { return lower(var) == upper(var); }
  /// Whether the values are few enough to visit one by one.
  bool is_narrow(VarId var) const { return variables_[var].first_slot != no_slots; }
  /// Exact for a narrow variable. A wide one counts its bounds alone.
  Wide size(VarId var) const { return is_narrow(var) ? variables_[var].size : Wide{upper(var)} - lower(var) + 1; }

  bool contains(VarId var, Value value) const {
    return lower(var) <= value && value <= upper(var) && removal_of(var, value) == Position::never;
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
  Value next_value(VarId var, Value value) const {
    value = std::max(value + 1, lower(var));
    if (!is_narrow(var)) return next_wide_value(var, value);
    while (value < upper(var) && slots_[slot_index(var, value)].removal != Position::never) ++value;
    return value;
  }

  void for_each_value(VarId var, const auto& visit) const {
    for (Value value = lower(var); value <= upper(var); value = next_value(var, value)) visit(value);
  }

  /// Visits the values in `range` that were removed one by one, with the position of each removal.
  void for_each_removal(VarId var, Interval range, const auto& visit) const {
    const auto each = [&](Value value, const Slot& slot) {
      if (slot.removal != Position::never && slot.removal != Position::declared) visit(value, slot.removal);
    };
    if (is_narrow(var)) {
      for (Value value = range.lower; value <= range.upper; ++value) each(value, slots_[slot_index(var, value)]);
    }
    for (const auto& [value, slot] : wide_slots_[var]) {
      if (range.contains(value)) each(value, slot);
    }
  }

  /// Makes the atom true. False means a conflict, after which only analysis and backtracking may follow.
  [[nodiscard]] bool post(Atom atom, Cause cause) { return holds(atom) || change(atom, cause); }
  [[nodiscard]] bool fail(Cause cause, std::optional<Atom> atom = std::nullopt);
  const Conflict& conflict() const { return conflict_; }

  // For the propagator that is running. `detail` comes back to it if a conflict needs the reason.
  [[nodiscard]] bool infer(Atom atom, std::uint32_t detail) { return post(atom, running_cause(detail)); }
  [[nodiscard]] bool fail(std::uint32_t detail) { return fail(running_cause(detail)); }
  /// Sets a word of a propagator's own state, until backtracking restores it.
  void set_reversibly(std::uint64_t& word, std::uint64_t value);

  Level level() const { return id_at<Level>(levels_.size()); }
  void decide(Atom atom);
  void backtrack(Level level);

  Position end() const { return trail_.next_id(); }
  /// Where the changes after `level` start.
  Position end_of(Level level) const { return level < this->level() ? levels_[index_of(level)].trail : end(); }
  const Entry& operator[](Position position) const { return trail_[position]; }
  Cause& cause_at(Position position) { return trail_[position].cause; }

  /// The last change of a bound before `time`, or `declared`; and what the bound was then.
  Premise bound_before(VarId var, Change side, Position time) const;
  Position removal_of(VarId var, Value value) const {
    return is_narrow(var) ? slots_[slot_index(var, value)].removal : wide_removal_of(var, value);
  }
  Premise premise(Atom atom) const;
  Domain domain_before(VarId var, Position time) const;

  Literal literal(Atom atom);
  Atom atom_of(Literal literal) const;
  bool is_true(Literal literal) const { return truth_[literal] > 0; }
  bool is_false(Literal literal) const { return truth_[literal] < 0; }
  Premise premise(Literal literal) const { return {atom_of(literal), set_at_[index_of(literal) >> 1]}; }
  std::size_t literal_count() const { return truth_.size(); }
  /// The next literal that became true and whose nogoods have not been visited.
  std::optional<Literal> next_true_literal() {
    return visited_ < true_literals_.size() ? std::optional(true_literals_[visited_++]) : std::nullopt;
  }

  Agenda& agenda() { return agenda_; }

 private:
  static constexpr std::uint32_t no_slots = UINT32_MAX;
  static constexpr Literal no_literals{0};

  struct Slot {
    Position removal = Position::never;
    Literal literals = no_literals;  // `x >= v`, `x <= v - 1`, `x == v` and `x != v`, in a row.
  };
  struct WideSlot {
    Value value;
    Slot slot;
  };
  struct State {
    Value first_value;
    std::uint32_t first_slot;
    std::uint32_t size;
    std::array<Position, 3> last_change;  // By `Change`.
    bool is_binary;                       // Two adjacent values, so every atom is a bound.
    bool has_gaps;
  };
  struct LevelStart {
    Position trail;
    std::size_t true_literals;
    std::size_t saved_words;
    std::vector<Literal> late_literals;  // Made when they were already true.
  };

  Cause running_cause(std::uint32_t detail) const {
    return {Cause::Kind::propagator, index_of(agenda_.running()), detail};
  }
  std::size_t slot_index(VarId var, Value value) const {
    return variables_[var].first_slot + static_cast<std::size_t>(value - variables_[var].first_value);
  }
  Position wide_removal_of(VarId var, Value value) const;
  Value next_wide_value(VarId var, Value from) const;
  /// A wide bound can move millions of times, so its changes are searched, and not walked. This gives the first of them
  /// for which `is_early` is false, or the last.
  Position search_wide_changes(VarId var, Change side, const auto& is_early) const {
    const std::vector<Position>& changes = wide_changes_[var][index_of(side)];
    return changes.empty() ? Position::declared : *std::partition_point(changes.begin(), changes.end() - 1, is_early);
  }
  Slot& slot(VarId var, Value value);
  Atom as_bound_if_binary(Atom atom) const;

  bool change(Atom atom, Cause cause);
  Position push(Atom atom, Change change, Cause cause);
  void move_bound(Atom atom, Change side, Value target, Cause cause);
  void pass_values(VarId var, Change side, Value from, Value to, Position position);
  void settle_bound(VarId var, Change side);
  void mark_fixed(Atom atom, Cause cause);
  void set_literal(Literal literal, Position position);
  void set_late_literal(Literal literal);
  void unset_literal(Literal literal) { truth_[literal] = truth_[~literal] = 0; }

  const Model& model_;
  IdVector<VarId, std::array<Value, 2>> bounds_;
  IdVector<VarId, State> variables_;
  std::vector<Slot> slots_;
  IdVector<VarId, std::vector<WideSlot>> wide_slots_;  // Sorted by value.

  IdVector<VarId, std::array<std::vector<Position>, 2>> wide_changes_;

  IdVector<Position, Entry> trail_;
  std::vector<LevelStart> levels_;
  std::vector<std::pair<std::uint64_t*, std::uint64_t>> saved_words_;
  Conflict conflict_{};

  IdVector<Literal, std::int8_t> truth_;
  std::vector<Position> set_at_;                   // For each literal and its negation.
  std::vector<std::pair<VarId, Value>> subjects_;  // For each four literals.
  std::vector<Literal> true_literals_;
  std::size_t visited_ = 0;

  Agenda agenda_;
};

inline Atom Store::atom_of(Literal literal) const {
  const auto [var, value] = subjects_[index_of(literal) >> 2];
  const auto comparison = static_cast<Comparison>(index_of(literal) & 3);
  return {var, comparison, comparison == Comparison::at_most ? value - 1 : value};
}

inline Premise Store::bound_before(VarId var, Change side, Position time) const {
  Premise premise{{var, static_cast<Comparison>(side), bound(var, side)}, variables_[var].last_change[index_of(side)]};
  if (premise.position >= time && !is_narrow(var)) {
    premise.position = search_wide_changes(var, side, [&](Position change) { return change < time; });
  }
  for (; premise.position >= time; premise.position = trail_[premise.position].previous) {
    premise.atom.value = trail_[premise.position].old_bound;
  }
  return premise;
}

}  // namespace putlog::solver

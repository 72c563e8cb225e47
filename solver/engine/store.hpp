// The domains, their trail, and the truth of the literals.
//
// A narrow variable has a slot and a bit for each value. A wide one has slots only for the values that were removed or
// that a nogood mentions, so a domain of a billion values costs no more than a small one. Literals are made on demand,
// and a moving bound sets those that it passes, so nogoods propagate as clauses do in a SAT solver.
#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "model/model.hpp"
#include "solver/engine/agenda.hpp"
#include "solver/engine/bits.hpp"
#include "solver/engine/trail.hpp"
#include "solver/tuning.hpp"

namespace putlog::solver {

/// A cause that failed: it inferred a false atom, or found its constraint infeasible.
struct Conflict {
  Cause cause;
  std::optional<Atom> atom;
};

enum class SumId : std::uint32_t {};

/// A sum of bounds that the store keeps up to date, so that a long inequality wakes only when it has work.
struct TrackedSum {
  Value slack;
  std::uint64_t reach;  // No term can take more of the slack than this.
  PropagatorId propagator;
  Literal guard;  // Until it is true, only a negative slack matters.
};

/// An inequality of two terms, as one of them sees it. The store reads the other, and wakes the propagator only if it
/// has work.
struct WatchedPair {
  Value limit;
  std::int32_t weight, other_weight;
  VarId other;
  PropagatorId propagator;
  Literal guard;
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
    if (value < lower(var) || value > upper(var)) return false;
    return is_narrow(var) ? present_[slot_index(var, value)] : wide_removal_of(var, value) == Position::never;
  }

  /// A bit for each of the 64 values from `first` on, which is set if the variable has the value.
  std::uint64_t values_from(VarId var, Value first) const {
    const Value from = std::max(first, lower(var)), to = std::min(first + 63, upper(var));
    if (from > to) return 0;
    const std::uint64_t values = is_narrow(var) ? present_.from(slot_index(var, from)) : wide_values(var, {from, to});
    return (values & low_bits(static_cast<std::uint64_t>(to - from + 1))) << (from - first);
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
    for (; value < upper(var); value += 64) {
      if (const std::uint64_t values = present_.from(slot_index(var, value))) return value + std::countr_zero(values);
    }
    return value;
  }

  void for_each_value(VarId var, const auto& visit) const {
    for (Value value = lower(var); value <= upper(var); value = next_value(var, value)) visit(value);
  }

  /// Visits the values in `range` that were removed one by one, with the position of each removal.
  void for_each_removal(VarId var, Interval range, const auto& visit) const {
    const auto each = [&](Value value, Position removal) {
      if (removal != Position::never && removal != Position::declared) visit(value, removal);
    };
    if (is_narrow(var)) {
      for (Value value = range.lower; value <= range.upper; ++value) each(value, removal_of(var, value));
      return;
    }
    for (const auto& [value, slot] : wide_slots_[var]) {
      if (range.contains(value)) each(value, slot.removal);
    }
  }

  /// Makes the atom true. False means a conflict, after which only analysis and backtracking may follow.
  [[nodiscard]] bool post(Atom atom, Cause cause) { return holds(atom) || change(atom, cause); }
  [[nodiscard]] bool fail(Cause cause, std::optional<Atom> atom = std::nullopt);
  /// Makes a literal true that is neither true nor false.
  void assign(Literal literal, Cause cause);
  const Conflict& conflict() const { return conflict_; }

  // For the propagator that is running. `detail` comes back to it if a conflict needs the reason.
  [[nodiscard]] bool infer(Atom atom, std::uint32_t detail) { return post(atom, running_cause(detail)); }
  [[nodiscard]] bool fail(std::uint32_t detail) { return fail(running_cause(detail)); }
  /// Sets a word of a propagator's own state, until backtracking restores it.
  void set_reversibly(std::uint64_t& word, std::uint64_t value);

  /// The value nearest to those that the variable last had.
  Value last_value(VarId var) const { return variables_[var].last_value; }
  void set_last_value(VarId var, Value value) { variables_[var].last_value = value; }
  /// One for each change that was ever made, and what was charged.
  std::uint64_t work() const { return past_work_ + trail_.size(); }
  void charge(std::uint64_t work) { past_work_ += work; }

  Level level() const { return id_at<Level>(levels_.size()); }
  void decide(Atom atom);
  void backtrack(Level level);
  /// What holds at this level is taken as fact, and left out of nogoods. It is the root, unless the search has
  /// temporary facts.
  Level floor() const { return floor_; }
  void set_floor(Level level) { floor_ = level; }

  Position end() const { return trail_.next_id(); }
  /// Where the changes after `level` start.
  Position end_of(Level level) const { return level < this->level() ? levels_[index_of(level)].trail : end(); }
  const Entry& operator[](Position position) const { return trail_[position]; }
  Cause& cause_at(Position position) { return trail_[position].cause; }

  /// The last change of a bound before `time`, or `declared`; and what the bound was then.
  Premise bound_before(VarId var, Change side, Position time) const;
  Position removal_of(VarId var, Value value) const {
    if (!is_narrow(var)) return wide_removal_of(var, value);
    return present_[slot_index(var, value)] ? Position::never : slots_[slot_index(var, value)].removal;
  }
  Premise premise(Atom atom) const;
  Domain domain_before(VarId var, Position time) const;

  /// The declared domain must leave the atom open.
  Literal literal(Atom atom);
  /// Nothing, if it has not been made.
  std::optional<Literal> find_literal(Atom atom) const;
  Atom atom_of(Literal literal) const;
  bool is_true(Literal literal) const { return truth_[literal] > 0; }
  bool is_false(Literal literal) const { return truth_[literal] < 0; }
  bool is_open(Literal literal) const { return truth_[literal] == 0; }
  Premise premise(Literal literal) const { return {atom_of(literal), set_at_[index_of(literal) >> 1]}; }
  /// The literal is never released.
  void pin(Literal literal) { subjects_[index_of(literal) >> 2].is_pinned = true; }
  /// At a fixpoint of the root: frees the literals that are neither pinned nor marked, since a bound pays for each that
  /// it passes. `is_used` has a mark for each four literals.
  void release_literals(const std::vector<bool>& is_used);
  std::size_t literal_count() const { return truth_.size(); }
  /// The next literal that became true and whose nogoods have not been visited.
  std::optional<Literal> next_true_literal() {
    return visited_ < true_literals_.size() ? std::optional(true_literals_[visited_++]) : std::nullopt;
  }

  Agenda& agenda() { return agenda_; }
  /// `Change::removal` waits for any change at all.
  void subscribe(Agenda::Waiter waiter, VarId var, Change change);
  /// At the root. The terms' least values are yet to be taken from the slack. Each move of one then takes its share.
  SumId track(TrackedSum sum, std::span<const Term> terms);
  void watch(VarId var, const WatchedPair& pair);
  TrackedSum& sum(SumId id) { return sums_[id]; }

 private:
  static constexpr std::uint32_t no_slots = UINT32_MAX;
  static constexpr Literal no_literals{0};

  /// All zero at first, if the variable is narrow.
  struct Slot {
    Position removal;                // Of a narrow variable, only if the value is not present.
    std::uint32_t four : 30;         // The number of `x >= v`, `x <= v - 1`, `x == v` and `x != v`, in a row.
    std::uint32_t has_bound : 1;     // Whether the first two are kept up to date,
    std::uint32_t has_equality : 1;  // and the last two.

    Literal literal(Comparison comparison) const { return Literal{std::uint32_t{four} << 2 | index_of(comparison)}; }
  };
  struct Free {
    void operator()(Slot* slots) const { std::free(slots); }
  };
  struct WideSlot {
    Value value;
    Slot slot;
  };
  struct State {
    Value first_value;
    Value last_value;
    std::uint32_t first_slot;
    std::uint32_t size;
    std::array<Position, 3> last_change;  // By `Change`.
    bool is_binary;                       // Two adjacent values, so every atom is a bound.
    bool has_gaps;
    std::uint8_t awaited = 0;  // A bit for each `Change` that a propagator waits for,
    std::uint8_t summed = 0;   // and for each bound that is in a tracked sum or a watched pair.
  };
  struct Share {
    SumId sum;
    Value weight;
  };
  struct Inequalities {
    std::vector<Share> shares;
    std::vector<WatchedPair> pairs;
  };
  struct Subject {
    Value value;
    VarId var;
    bool is_binary;
    bool is_pinned = false;
  };
  struct LevelStart {
    Position trail;
    std::size_t true_literals;
    std::size_t saved_words;
    std::vector<Literal> late_literals;  // Made when they were already true.
  };

  static constexpr std::uint8_t bit_of(Change change) { return static_cast<std::uint8_t>(1U << index_of(change)); }

  Cause running_cause(std::uint32_t detail) const {
    return {Cause::Kind::propagator, index_of(agenda_.running()), detail};
  }
  std::size_t slot_index(VarId var, Value value) const {
    return variables_[var].first_slot + static_cast<std::size_t>(value - variables_[var].first_value);
  }
  Position wide_removal_of(VarId var, Value value) const;
  std::uint64_t wide_values(VarId var, Interval range) const;
  void make_slots(std::size_t count);
  Value next_wide_value(VarId var, Value from) const;
  /// A wide bound can move millions of times, so its changes are searched, and not walked. This gives the first of them
  /// for which `is_early` is false, or the last.
  Position search_wide_changes(VarId var, Change side, const auto& is_early) const {
    const std::vector<Position>& changes = wide_changes_[var][index_of(side)];
    return changes.empty() ? Position::declared : *std::partition_point(changes.begin(), changes.end() - 1, is_early);
  }
  const Slot* find_slot(VarId var, Value value) const;
  Slot& slot(VarId var, Value value);
  Atom as_bound_if_binary(Atom atom) const;

  bool change(Atom atom, Cause cause);
  void apply(Atom atom, Cause cause);
  void fix_binary(Atom atom, Change side, Literal literals, Cause cause);
  void wake(VarId var, Change change);
  void update_sums(VarId var, Change side, Value distance);
  Position push(Atom atom, Change change, Cause cause);
  void move_bound(Atom atom, Change side, Value target, Cause cause);
  void pass_values(VarId var, Change side, Value from, Value to, Position position);
  void pass_value(const Slot& slot, Value value, Change side, Value to, Position position);
  void settle_bound(VarId var, Change side);
  void mark_fixed(Atom atom, Cause cause);
  void set_literal(Literal literal, Position position);
  void set_late_literal(Literal literal);
  void unset_literal(Literal literal) { truth_[literal] = truth_[~literal] = 0; }

  const Model& model_;
  IdVector<VarId, std::array<Value, 2>> bounds_;
  IdVector<VarId, State> variables_;
  std::unique_ptr<Slot[], Free> slots_;  // From calloc, so that the pages of unused slots cost nothing.
  Bits present_;       // For each slot: the value is declared and was not removed singly. Bounds do not show.
  Bits has_literals_;  // For each slot.
  IdVector<VarId, std::vector<WideSlot>> wide_slots_;  // Sorted by value.

  IdVector<VarId, std::array<std::vector<Position>, 2>> wide_changes_;

  IdVector<Position, Entry> trail_;
  std::vector<LevelStart> levels_;
  Level floor_ = Level::root;
  std::vector<std::pair<std::uint64_t*, std::uint64_t>> saved_words_;
  Conflict conflict_{};

  IdVector<Literal, std::int8_t> truth_;
  std::vector<Position> set_at_;   // For each literal and its negation.
  std::vector<Subject> subjects_;  // For each four literals.
  std::vector<std::uint32_t> released_;
  std::vector<Literal> true_literals_;
  std::size_t visited_ = 0;

  Agenda agenda_;
  IdVector<SumId, TrackedSum> sums_;                           // It grows only at the root, where no word is saved.
  IdVector<VarId, std::array<Inequalities, 2>> inequalities_;  // That each bound is in.
  std::uint64_t past_work_ = 0;
};

inline Atom Store::atom_of(Literal literal) const {
  const auto [value, var, is_binary, is_pinned] = subjects_[index_of(literal) >> 2];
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

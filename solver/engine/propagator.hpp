#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "scaffold/step.hpp"
#include "solver/engine/store.hpp"

namespace putlog::solver {

/// The reason for one event, as a propagator builds it. It shows the domains as they were just before the event.
class Explanation {
 public:
  Explanation(const Store& store, Position time, std::optional<Atom> conclusion, std::uint32_t detail,
              std::vector<Premise>& premises)
      : store_(store), time_(time), conclusion_(conclusion), detail_(detail), premises_(premises) {}

  /// Nothing, if the propagator failed.
  const std::optional<Atom>& conclusion() const { return conclusion_; }
  std::uint32_t detail() const { return detail_; }

  const Domain& declared(VarId var) const { return store_.declared(var); }
  Value lower(VarId var) const { return store_.bound_before(var, Change::lower, time_).atom.value; }
  Value upper(VarId var) const { return store_.bound_before(var, Change::upper, time_).atom.value; }
  bool is_fixed(VarId var) const { return lower(var) == upper(var); }
  bool held(Atom atom) const { return held_since(atom).has_value(); }
  bool contains(VarId var, Value value) const { return store_.contains(var, value) || !held(not_equal(var, value)); }
  /// Whether a value of the declared range had been removed singly, or was never declared.
  bool was_removed(VarId var, Value value) const { return store_.removal_of(var, value) < time_; }
  std::optional<Position> held_since(Atom atom) const {
    const Position since = store_.holds(atom) ? store_.premise(atom).position : time_;
    return since < time_ ? std::optional(since) : std::nullopt;
  }
  Domain domain(VarId var) const { return store_.domain_before(var, time_); }
  /// What the reason and the constraint together refute. Nothing, if the propagator failed.
  std::optional<Atom> denial() const { return conclusion_ ? std::optional(~*conclusion_) : std::nullopt; }

  /// Adds an atom that held.
  void keep(const Premise& premise) {
    if (premise.position != Position::declared) premises_.push_back(premise);
  }
  void add(Atom atom) { keep(store_.premise(atom)); }
  void add_lower(VarId var) { keep(store_.bound_before(var, Change::lower, time_)); }
  void add_upper(VarId var) { keep(store_.bound_before(var, Change::upper, time_)); }
  void add_value(VarId var) { add(equal(var, lower(var))); }
  /// Adds the bounds, and the values removed between them.
  void add_domain(VarId var);

  bool is_at_root(const Premise& premise) const { return premise.position < store_.end_of(store_.floor()); }

  /// A bound, or an earlier state of it as far as `surplus` pays for, at `weight` for each unit.
  template <typename Number>
  Premise weakest(VarId var, Change side, Number weight, Number& surplus) {
    count_step();
    Premise premise = store_.bound_before(var, side, time_);
    // What holds at the root costs a nogood nothing.
    for (const Position first = store_.end_of(store_.floor()); premise.position >= first;) {
      const Entry& entry = store_[premise.position];
      const Number step = Number{premise.atom.value} - entry.old_bound, price = weight * (step < 0 ? -step : step);
      if (price > surplus) break;
      surplus -= price;
      premise.atom.value = entry.old_bound;
      premise.position = entry.previous;
    }
    return premise;
  }

  /// The effort that the reason took, in steps of a loop.
  void count_step() { ++steps_; }
  std::uint64_t steps() const { return steps_; }

 private:
  const Store& store_;
  Position time_;
  std::optional<Atom> conclusion_;
  std::uint32_t detail_;
  std::vector<Premise>& premises_;
  std::uint64_t steps_ = 0;
};

inline void Explanation::add_domain(VarId var) {
  const Value first = lower(var), last = upper(var);
  if (first == last) return add_value(var);
  add_lower(var);
  add_upper(var);
  store_.for_each_removal(var, {first, last}, [&](Value value, Position removal) {
    if (removal < time_) keep({not_equal(var, value), removal});
  });
}

/// A propagator knows nothing of proofs. It infers atoms, and explains one only if a conflict comes to need it.
class Propagator {
 public:
  virtual ~Propagator() = default;

  /// False on a conflict. Its own changes wake it again, so it need not reach a fixpoint.
  [[nodiscard]] virtual bool propagate(Store& store) = 0;

  /// Adds the reason, and returns the rule's name. Asked twice about one event, it must give the same reason.
  virtual std::string_view explain(Explanation& reason) = 0;

  /// For an event that follows from a derived row, and from no constraint: logs that row.
  virtual StepId derivation_of(std::uint32_t /*detail*/, StepSink& /*sink*/) { return StepId::none; }

  /// Whether `explain` also takes a conclusion that is a weaker bound than the one inferred.
  virtual bool explains_weaker_bounds() const { return false; }

  /// Whether, with the rest of its reason unchanged, the bound that an event inferred stays at a fixed distance from
  /// the bound of `pusher`, wherever that is.
  virtual bool is_difference_constraint(const Explanation& /*event*/, VarId /*pusher*/) const { return false; }
};

}  // namespace putlog::solver

#include "solver/recovery/refuter.hpp"

#include "model/evaluate.hpp"

namespace putlog::recovery {

using solver::Engine;
using solver::Level;
using solver::Position;
using solver::Premise;
using solver::Searcher;
namespace tuning = solver::tuning;

Refuter::Refuter(const Model& model, std::optional<ConstraintId> only, StepSink& sink)
    : model_(model),
      only_(only),
      searcher_(model,
                {.only = only,
                 .effort = solver::Effort::thorough,
                 .should_stop = [this] { return searcher_.engine().propagations() > propagation_limit_; }},
                &sink),
      store_(searcher_.store()),
      reasons_(searcher_.reasons()) {}

void Refuter::allow_propagations(std::uint64_t conflicts) {
  propagation_limit_ = searcher_.engine().propagations() + tuning::free_propagations +
                       tuning::propagations_per_item * (model_.constraints.size() + conflicts);
}

std::uint64_t Refuter::probe(std::span<const Atom> atoms) {
  allow_propagations(0);
  const std::uint64_t conflicts = searcher_.conflicts();
  for (const Atom& atom : atoms) probe(atom);
  for (const solver::SearchPhase& phase : solver::search_annotation_of(model_).phases) {
    for (const VarId var : phase.vars) {
      probe(at_most(var, store_.lower(var)));
      probe(at_least(var, store_.upper(var)));
    }
  }
  return searcher_.conflicts() - conflicts;
}

void Refuter::probe(Atom atom) {
  if (!settle_root() || searcher_.is_exhausted() || store_.holds(atom) || store_.holds(~atom)) return;
  store_.decide(atom);
  if (searcher_.propagate() == Engine::Outcome::conflict) searcher_.learn();
  searcher_.restart();
}

Attempt Refuter::propagate(std::span<const Atom> atoms) {
  allow_propagations(0);
  if (!settle_root()) return {};
  if (searcher_.is_exhausted()) return {Attempt::Outcome::refuted, {searcher_.refutation()}};
  Attempt attempt = assume_and_propagate(atoms);
  searcher_.restart();
  return attempt;
}

Attempt Refuter::search(std::span<const Atom> atoms, std::uint64_t conflict_limit) {
  allow_propagations(conflict_limit);
  const std::uint64_t conflicts = searcher_.conflicts();
  Attempt attempt = assume_and_search(atoms, conflict_limit);
  attempt.needed_search = true;
  attempt.conflicts = searcher_.conflicts() - conflicts;
  searcher_.restart();
  return attempt;
}

Attempt Refuter::refute(std::span<const Atom> atoms, std::uint64_t conflict_limit) {
  Attempt attempt = propagate(atoms);
  if (attempt.outcome == Attempt::Outcome::refuted) return attempt;
  return search(atoms, conflict_limit);
}

/// False if the limit came first.
bool Refuter::settle_root() {
  if (searcher_.is_exhausted()) return true;
  const Engine::Outcome outcome = searcher_.propagate();
  if (outcome == Engine::Outcome::conflict) searcher_.learn();
  return outcome != Engine::Outcome::interrupted;
}

/// Every atom is assumed before anything propagates, so that the nogoods, which run first, meet them all.
Attempt Refuter::assume_and_propagate(std::span<const Atom> atoms) {
  for (const Atom& atom : atoms) {
    if (store_.holds(~atom)) return explain(std::array{store_.premise(~atom)});
    if (!store_.holds(atom)) store_.decide(atom);
  }
  return searcher_.propagate() == Engine::Outcome::conflict ? explain_conflict() : Attempt{};
}

Attempt Refuter::assume_and_search(std::span<const Atom> atoms, std::uint64_t conflict_limit) {
  solver::RestartSchedule restarts({.schedule = solver::Restarts::Schedule::luby, .scale = tuning::short_search});
  const std::uint64_t first_too_many = searcher_.conflicts() + conflict_limit + 1;
  switch (searcher_.search({.assumptions = atoms, .restarts = &restarts, .conflict_limit = first_too_many})) {
    case Searcher::Outcome::solution: return current_values();
    case Searcher::Outcome::exhausted: return {Attempt::Outcome::refuted, {searcher_.refutation()}};
    case Searcher::Outcome::assumption_failed:
      return explain(std::array{store_.premise(~searcher_.failed_assumption())});
    default: return {};
  }
}

/// A counterexample accuses someone's solver, so it is not taken on the propagators' word.
Attempt Refuter::current_values() const {
  Assignment values = searcher_.values();
  const auto holds = [&](const Part& part) { return is_satisfied(part, values); };
  if (only_ ? !std::ranges::all_of(model_.constraints[*only_].parts, holds)
            : first_broken_constraint(model_, values).has_value()) {
    throw std::logic_error("the propagators accepted values that break a constraint");
  }
  return {.outcome = Attempt::Outcome::satisfied, .values = std::move(values)};
}

/// Walks back from the premises to the assumptions. The order of the trail is one in which the steps propagate.
Attempt Refuter::explain(std::span<const Premise> premises) {
  is_involved_.resize(std::max<std::size_t>(is_involved_.size(), index_of(store_.end())));
  involved_.clear();
  const auto involve = [&](const Premise& premise) {
    if (premise.position != Position::declared && !is_involved_[premise.position]) {
      is_involved_[premise.position] = true;
      involved_.push_back(premise.position);
    }
    return true;
  };
  std::ranges::for_each(premises, involve);
  for (std::size_t next = 0; next < involved_.size();) {
    if (const Position position = involved_[next++]; store_[position].level != Level::root) {
      reasons_.all_premises(position, involve);
    }
  }
  std::ranges::sort(involved_);

  Attempt attempt{Attempt::Outcome::refuted};
  for (const Position position : involved_) {
    is_involved_[position] = false;
    const StepId step =
        store_[position].level == Level::root ? reasons_.root_step(position) : reasons_.step_of(position);
    if (step != StepId::none) attempt.antecedents.push_back(step);
  }
  return attempt;
}

Attempt Refuter::explain_conflict() {
  Attempt attempt = explain(reasons_.conflict_premises());
  attempt.antecedents.push_back(reasons_.conflict_step());
  return attempt;
}

}  // namespace putlog::recovery

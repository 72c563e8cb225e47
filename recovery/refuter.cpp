#include "recovery/refuter.hpp"

#include "reasoning/evaluate.hpp"
#include "solver/search/creep.hpp"
#include "solver/search/restarts.hpp"
#include "support/sort.hpp"

namespace putlog::recovery {
namespace {

using solver::Cause;
using solver::Level;
using solver::Literal;
using solver::Position;
using solver::Premise;

constexpr std::size_t first_nogood_limit = 4000;
// Not every bound that creeps along a wide domain is cut short, so propagation has a limit of its own.
constexpr std::uint64_t free_propagations = 2'000'000;
constexpr std::uint64_t propagations_per_conflict = 200;

}  // namespace

Refuter::Refuter(const Model& model, std::optional<ConstraintId> only, StepSink& sink)
    : model_(model),
      only_(only),
      scope_(only ? scope_of(model.constraints[*only]) : std::vector<VarId>()),
      sink_(sink),
      engine_(model, only),
      store_(engine_.store()),
      reasons_(engine_, &sink),
      analysis_(engine_, reasons_),
      activity_(model, store_, 0),
      nogood_limit_(first_nogood_limit) {
  for (const VarId var : scope_) activity_.bump(var);
}

void Refuter::add(std::span<const Atom> atoms, StepId step) {
  if (contradiction_ != StepId::none || std::ranges::any_of(atoms, [&](Atom atom) { return store_.holds(~atom); }))
    return;
  literals_.clear();
  for (const Atom& atom : atoms) {
    if (!model_.domain(atom.var).entails(atom)) literals_.push_back(store_.literal(atom));
  }
  sort_unique(literals_);
  if (std::ranges::adjacent_find(literals_, [](Literal a, Literal b) { return a == ~b; }) != literals_.end()) return;

  const auto holding = std::ranges::partition(literals_, [&](Literal literal) { return !store_.is_true(literal); });
  const std::size_t open = literals_.size() - holding.size();
  const solver::NogoodId id = engine_.nogoods().add(literals_, {.step = step});
  if (open > 1) return;
  if (open == 1 ? !engine_.nogoods().refute(id, literals_.front())
                : !store_.fail({Cause::Kind::nogood, index_of(id)})) {
    note_contradiction();
  }
}

Attempt Refuter::refute(std::span<const Atom> atoms, std::optional<std::uint64_t> conflict_limit) {
  propagation_limit_ = engine_.propagations() + free_propagations + 10 * model_.constraints.size() +
                       propagations_per_conflict * conflict_limit.value_or(0);
  if (!settle_root()) return {};
  if (contradiction_ != StepId::none) return {Attempt::Outcome::refuted, {contradiction_}};

  std::optional<Attempt> attempt = try_propagation(atoms);
  backtrack(Level::root);
  if (attempt || !conflict_limit) return std::move(attempt).value_or(Attempt{});
  attempt = search(atoms, *conflict_limit);
  attempt->needed_search = true;
  backtrack(Level::root);
  return std::move(*attempt);
}

solver::Engine::Outcome Refuter::propagate() {
  return solver::Creep(engine_, reasons_).propagate([this] { return engine_.propagations() > propagation_limit_; });
}

/// False if the limit came first.
bool Refuter::settle_root() {
  if (contradiction_ != StepId::none) return true;
  const Engine::Outcome outcome = propagate();
  if (outcome == Engine::Outcome::conflict) note_contradiction();
  return outcome != Engine::Outcome::interrupted;
}

/// Every atom is assumed before anything propagates, so that the nogoods, which run first, meet them all.
std::optional<Attempt> Refuter::try_propagation(std::span<const Atom> atoms) {
  for (const Atom& atom : atoms) {
    if (store_.holds(~atom)) return explain(std::array{store_.premise(~atom)});
    if (!store_.holds(atom)) store_.decide(atom);
  }
  const Engine::Outcome outcome = propagate();
  if (outcome == Engine::Outcome::fixpoint) return std::nullopt;
  return outcome == Engine::Outcome::conflict ? explain_conflict() : Attempt{};
}

Attempt Refuter::search(std::span<const Atom> atoms, std::uint64_t conflict_limit) {
  solver::RestartSchedule restarts({.schedule = Restarts::Schedule::luby, .scale = 100});
  for (auto assumption = atoms.begin(); contradiction_ == StepId::none;) {
    const Engine::Outcome outcome = propagate();
    if (outcome == Engine::Outcome::interrupted) return {};
    if (outcome == Engine::Outcome::conflict) {
      if (store_.level() != Level::root && conflict_limit-- == 0) return {};
      learn();
      restarts.count_conflict();
      assumption = atoms.begin();
      continue;
    }
    if (restarts.take_restart()) {
      backtrack(Level::root);
      assumption = atoms.begin();
    }
    if (engine_.nogoods().learned() >= nogood_limit_) {
      engine_.nogoods().forget(conflicts_);
      nogood_limit_ = std::max(nogood_limit_, 2 * engine_.nogoods().learned());
    }
    while (assumption != atoms.end() && store_.holds(*assumption)) ++assumption;
    if (assumption != atoms.end() && store_.holds(~*assumption))
      return explain(std::array{store_.premise(~*assumption)});
    const std::optional<Atom> decision = assumption != atoms.end() ? *assumption : choose();
    if (!decision) return current_values();
    store_.decide(*decision);
  }
  return {Attempt::Outcome::refuted, {contradiction_}};
}

std::optional<Atom> Refuter::choose() {
  if (only_ && std::ranges::all_of(scope_, [&](VarId var) { return store_.is_fixed(var); })) return std::nullopt;
  return activity_.choose();
}

void Refuter::learn() {
  const solver::Learned& learned = analysis_.analyse(++conflicts_);
  if (learned.premises.empty()) {
    contradiction_ = learned.step;
    return;
  }
  for (const Position position : analysis_.involved()) {
    if (store_[position].level != Level::root) activity_.bump(store_[position].atom.var);
  }
  activity_.decay();
  backtrack(learned.backjump);
  literals_.clear();
  for (const Premise& premise : learned.premises) literals_.push_back(store_.literal(premise.atom));
  const solver::NogoodId id =
      engine_.nogoods().add(literals_, {.step = learned.step, .glue = learned.glue, .last_used = conflicts_});
  if (!engine_.nogoods().refute(id, literals_.front())) throw std::logic_error("a learned nogood does not propagate");
}

void Refuter::backtrack(Level level) {
  // Backtracking empties the agenda, which at the root may still hold work.
  if (store_.level() == level) return;
  activity_.prepare_backtrack(level);
  store_.backtrack(level);
  reasons_.forget_undone();
}

/// A counterexample accuses someone's solver, so it is not taken on the propagators' word.
Attempt Refuter::current_values() const {
  Assignment values;
  for (const VarId var : model_.variables.ids()) values.push_back(store_.lower(var));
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

void Refuter::note_contradiction() {
  const Attempt attempt = explain_conflict();
  contradiction_ = sink_.add({.kind = StepKind::nogood, .antecedents = attempt.antecedents});
}

}  // namespace putlog::recovery

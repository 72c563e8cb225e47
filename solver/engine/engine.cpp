#include "solver/engine/engine.hpp"

#include "solver/engine/value_readers.hpp"
#include "solver/propagators/families.hpp"
#include "support/sort.hpp"

namespace putlog::solver {

Engine::Engine(const Model& model, std::optional<ConstraintId> only, Effort effort)
    : model_(model),
      effort_(effort),
      store_(model),
      nogoods_(store_),
      origins_(1),
      clause_budget_(tuning::optional_clauses) {
  const auto post_constraint = [&](ConstraintId id) {
    for (std::uint32_t number = 0; const Part& part : model.constraints[id].parts) {
      origins_.push_back({id, number++, {}});
      std::visit([&](const auto& family) { post(family, *this); }, part);
    }
    post_stacks(model.constraints[id], *this);
  };
  if (only) {
    post_constraint(*only);
  } else {
    std::ranges::for_each(model.constraints.ids(), post_constraint);
  }
}

void Engine::post_derived(const Linear& linear, StepId step) {
  // A clause would be read against the declared domains, which the store no longer shows.
  clause_budget_ = 0;
  origins_.push_back({{}, 0, {}, step});
  post(linear, *this);
}

void Engine::add(std::unique_ptr<Propagator> propagator, Cost cost) {
  store_.agenda().add(cost);
  propagators_.push_back({std::move(propagator), id_at<OriginId>(origins_.size() - 1)});
}

void Engine::add_redundant(std::unique_ptr<Propagator> propagator) {
  add(std::move(propagator), Cost::high);
  propagators_.back().is_redundant = true;
}

bool Engine::run_redundant(Posted& posted) {
  const std::uint32_t due_skips = posted.fruitless_runs / tuning::fruitless_runs_per_skip;
  if (effort_ == Effort::thrifty && index_of(store_.level()) > tuning::deepest_dear_proof && posted.skips++ < due_skips)
    return true;
  posted.skips = 0;
  const Position before = store_.end();
  const bool is_consistent = posted.propagator->propagate(store_);
  const bool is_fruitless = is_consistent && store_.end() == before;
  posted.fruitless_runs = is_fruitless ? posted.fruitless_runs + 1 : posted.fruitless_runs / 2;
  return is_consistent;
}

Literal Engine::guard(Atom condition) {
  const Domain& declared = store_.declared(condition.var);
  return declared.entails(condition) || declared.entails(~condition) ? Literal::always : store_.literal(condition);
}

void Engine::subscribe(VarId var, Change change, Literal guard) {
  if (!store_.is_fixed(var)) store_.subscribe({id_at<PropagatorId>(propagators_.size() - 1), guard}, var, change);
}

void Engine::subscribe(std::span<const VarId> vars, Change change) {
  for (const VarId var : vars) subscribe(var, change);
}

void Engine::subscribe(Atom atom) { subscribe(atom.var, static_cast<Change>(atom.comparison)); }

void Engine::forbid(std::span<const Atom> atoms, std::string_view rule) {
  // Nothing is posted until every part is in, so the store still shows the declared domains.
  if (std::ranges::any_of(atoms, [&](Atom atom) { return store_.holds(~atom); })) return;
  scratch_.clear();
  for (const Atom& atom : atoms) {
    if (!store_.holds(atom)) scratch_.push_back(store_.literal(atom));
  }
  sort_unique(scratch_);
  if (std::ranges::adjacent_find(scratch_, [](Literal a, Literal b) { return a == ~b; }) != scratch_.end()) return;

  if (!origins_.back().rule.empty() && origins_.back().rule != rule) origins_.push_back(origins_.back());
  origins_.back().rule = rule;
  const NogoodId id = nogoods_.add(scratch_, {.origin = id_at<OriginId>(origins_.size() - 1)});
  if (scratch_.size() < 2) short_nogoods_.push_back(id);
}

void Engine::restrict_to(VarId var, const Domain& values, std::string_view rule) {
  const Domain& declared = store_.declared(var);
  const Domain excluded = declared.without(values);
  for (const auto& [first, last] : excluded.intervals()) {
    if (excluded.size() <= tuning::narrow_width && first != declared.lower() && last != declared.upper()) {
      for (Value value = first; value <= last; ++value) forbid({equal(var, value)}, rule);
    } else {
      forbid({at_least(var, first), at_most(var, last)}, rule);
    }
  }
}

bool Engine::affords_clauses(Wide count) {
  if (count > clause_budget_) return false;
  clause_budget_ -= count;
  return true;
}

bool Engine::needs_only_bounds(VarId var) {
  if (effort_ == Effort::thorough) return false;
  if (value_readers_.empty()) value_readers_ = count_value_readers(model_, store_);
  return value_readers_[var] <= 1;
}

bool Engine::post_short_nogoods() {
  for (const NogoodId id : std::exchange(short_nogoods_, {})) {
    const std::span<const Literal> literals = nogoods_.literals(id);
    if (literals.empty()) return store_.fail({Cause::Kind::nogood, index_of(id)});
    if (!nogoods_.refute(id, literals.front())) return false;
  }
  return true;
}

Engine::Outcome Engine::propagate(FunctionRef<bool()> should_stop) {
  if (!short_nogoods_.empty() && !post_short_nogoods()) return Outcome::conflict;
  for (bool is_check_due = false; nogoods_.propagate();
       is_check_due = ++propagations_ % tuning::steps_between_checks == 0) {
    if (is_check_due && should_stop()) return Outcome::interrupted;
    const std::optional<PropagatorId> next = store_.agenda().next();
    if (!next) return Outcome::fixpoint;
    if (const std::optional<PropagatorId> upcoming = store_.agenda().upcoming())
      __builtin_prefetch(&propagator(*upcoming));
    Posted& posted = propagators_[*next];
    if (!(posted.is_redundant ? run_redundant(posted) : posted.propagator->propagate(store_))) break;
  }
  return Outcome::conflict;
}

}  // namespace putlog::solver

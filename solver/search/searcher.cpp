#include "solver/search/searcher.hpp"

#include "model/evaluate.hpp"
#include "support/sort.hpp"

namespace putlog::solver {

Searcher::Searcher(const Model& model, Options options, StepSink* sink)
    : options_(std::move(options)),
      scope_(options_.only ? scope_of(model.constraints[*options_.only]) : std::vector<VarId>()),
      engine_(model, options_.only, options_.effort),
      store_(engine_.store()),
      reasons_(engine_, sink),
      analysis_(engine_, reasons_),
      activity_(model, store_, options_.seed),
      nogood_limit_(tuning::first_nogood_limit) {
  for (const VarId var : scope_) activity_.bump(var);
}

Searcher::Outcome Searcher::search(const Run& run) {
  assumptions_met_ = 0;
  while (!is_exhausted_) {
    if (++steps_ % tuning::steps_between_checks == 0 && options_.should_stop()) return Outcome::interrupted;
    CycleDetector cycles(engine_, reasons_, true);
    const Engine::Outcome outcome = propagate(cycles);
    if (cycles.has_postponed()) postponed_.push_back({store_.level(), store_.agenda().due()});
    if (outcome == Engine::Outcome::interrupted && !cycles.has_postponed()) return Outcome::interrupted;
    if (outcome == Engine::Outcome::conflict) {
      learn(run);
      continue;
    }
    if (conflicts_ >= run.conflict_limit || work() >= run.work_limit) return Outcome::paused;
    if (run.restarts != nullptr && run.restarts->take_restart()) {
      ++restarts_;
      restart();
      if (!postponed_.empty()) continue;
    }
    forget_if_due();
    const Position fixpoint = store_.end();
    if (run.brancher != nullptr && !run.brancher->strengthen()) {
      learn(run);
      continue;
    }
    if (store_.end() != fixpoint) continue;

    std::optional<Atom> decision = next_assumption(run.assumptions);
    if (decision && store_.holds(~*decision)) {
      failed_assumption_ = *decision;
      return Outcome::assumption_failed;
    }
    if (!decision && run.pauses_after_assumptions) return Outcome::paused;
    if (!decision) decision = choose(run);
    if (!decision && cycles.has_postponed()) continue;
    if (!decision) return Outcome::solution;
    ++decisions_;
    store_.decide(*decision);
  }
  return Outcome::exhausted;
}

void Searcher::reopen(Atom atom) {
  if (!store_.holds(~atom)) return;
  const Level level = store_[store_.premise(~atom).position].level;
  backtrack(level <= store_.floor() ? store_.floor() : id_at<Level>(index_of(level) - 1));
}

bool Searcher::fix_as_facts(std::span<const Atom> facts) {
  if (search({.assumptions = facts, .pauses_after_assumptions = true}) == Outcome::interrupted) return false;
  if (store_.level() != Level::root) first_under_facts_ = engine_.nogoods().end();
  store_.set_floor(store_.level());
  return true;
}

void Searcher::release_facts() {
  store_.set_floor(Level::root);
  restart();
  if (!first_under_facts_) return;
  engine_.nogoods().forget_from(*std::exchange(first_under_facts_, std::nullopt));
  is_exhausted_ = false;
  has_forgotten_ = true;
}

Engine::Outcome Searcher::propagate() {
  CycleDetector cycles(engine_, reasons_, false);
  return propagate(cycles);
}

Engine::Outcome Searcher::propagate(CycleDetector& cycles) {
  const Engine::Outcome outcome = cycles.propagate(options_.should_stop);
  const bool supersedes = outcome == Engine::Outcome::fixpoint || cycles.has_postponed();
  if (supersedes && !postponed_.empty() && postponed_.back().level == store_.level()) postponed_.pop_back();
  if (options_.log_all && reasons_.sink() != nullptr) {
    for (; logged_ < index_of(store_.end()); ++logged_) reasons_.step_of(id_at<Position>(logged_));
  }
  return outcome;
}

std::optional<Atom> Searcher::next_assumption(std::span<const Atom> assumptions) {
  std::uint64_t met = assumptions_met_;
  while (met < assumptions.size() && store_.holds(assumptions[met])) ++met;
  if (met != assumptions_met_) store_.set_reversibly(assumptions_met_, met);
  return met < assumptions.size() ? std::optional(assumptions[met]) : std::nullopt;
}

std::optional<Atom> Searcher::choose(const Run& run) {
  if (options_.only && std::ranges::all_of(scope_, [&](VarId var) { return store_.is_fixed(var); }))
    return std::nullopt;
  const std::optional<Atom> decision = run.brancher != nullptr ? run.brancher->choose() : std::nullopt;
  if (decision) return decision;
  const std::optional<Atom> active = activity_.choose(run.branching);
  const auto undefined = model().variables.ids() | std::views::take(index_of(options_.first_defined));
  const bool is_solved = active && active->var >= options_.first_defined &&
                         std::ranges::all_of(undefined, [&](VarId var) { return store_.is_fixed(var); });
  return is_solved ? std::nullopt : active;
}

bool Searcher::learn() { return learn({}); }

bool Searcher::learn(const Run& run) {
  ++conflicts_;
  const Learned& learned = analysis_.analyse(now());
  if (learned.premises.empty()) {
    is_exhausted_ = true;
    refutation_ = learned.step;
    return false;
  }
  nogood_merit_ += 1.0 / std::max(learned.glue, 2U);
  if (run.restarts != nullptr) run.restarts->count_conflict(learned.glue);
  if (options_.on_learned) options_.on_learned(learned);
  literals_.clear();
  for (const Premise& premise : learned.premises) literals_.push_back(store_.literal(premise.atom));
  bump(run.brancher);

  backtrack(learned.backjump);
  Nogoods& nogoods = engine_.nogoods();
  const bool propagates =
      literals_.size() == 1
          ? store_.post(~learned.premises[0].atom, {Cause::Kind::step, index_of(learned.step)})
          : nogoods.refute(nogoods.add(literals_, {.step = learned.step, .glue = learned.glue, .last_used = now()}),
                           literals_.front());
  if (!propagates) throw std::logic_error("a learned nogood does not propagate");
  return true;
}

void Searcher::bump(Brancher* brancher) {
  const Position first = store_.end_of(store_.floor());
  for (const Position position : analysis_.involved()) {
    if (position < first) continue;
    const Atom atom = analysis_.needed_of(position);
    activity_.bump(atom.var);
    if (brancher != nullptr) brancher->bump(atom.var);
    if (const std::optional<Literal> literal = store_.find_literal(atom)) activity_.bump(*literal);
  }
  activity_.decay();
}

void Searcher::backtrack(Level level) {
  // Backtracking empties the agenda, which at the root may still hold work.
  if (store_.level() == level) return;
  store_.backtrack(level);
  while (!postponed_.empty() && postponed_.back().level > level) postponed_.pop_back();
  if (!postponed_.empty() && postponed_.back().level == level) {
    for (const PropagatorId id : postponed_.back().due) store_.agenda().schedule(id);
  }
  activity_.backtrack(level);
  reasons_.forget_undone();
  logged_ = std::min<std::size_t>(logged_, index_of(store_.end()));
}

void Searcher::forget_if_due() {
  Nogoods& nogoods = engine_.nogoods();
  if (store_.level() == Level::root && std::exchange(has_forgotten_, false)) nogoods.release_unused_literals();
  if (nogoods.learned() < nogood_limit_ || first_under_facts_) return;
  has_forgotten_ = true;
  nogoods.forget(now());
  nogood_limit_ = std::max(nogood_limit_, nogoods.learned() * 3 / 2) + tuning::nogood_limit_growth;
}

void Searcher::add_nogood(std::span<const Atom> atoms, StepId step, std::uint32_t glue) {
  if (is_exhausted_ || std::ranges::any_of(atoms, [&](Atom atom) { return store_.holds(~atom); })) return;
  literals_.clear();
  for (const Atom& atom : atoms) {
    if (!store_.declared(atom.var).entails(atom)) literals_.push_back(store_.literal(atom));
  }
  sort_unique(literals_);
  if (std::ranges::adjacent_find(literals_, [](Literal a, Literal b) { return a == ~b; }) != literals_.end()) return;

  const auto holding = std::ranges::partition(literals_, [&](Literal literal) { return !store_.is_true(literal); });
  const std::size_t open = literals_.size() - holding.size();
  const NogoodId id = engine_.nogoods().add(literals_, {.step = step, .glue = glue, .last_used = now()});
  if (open > 1) return;
  const bool is_consistent =
      open == 1 ? engine_.nogoods().refute(id, literals_.front()) : store_.fail({Cause::Kind::nogood, index_of(id)});
  if (!is_consistent) learn();
}

Assignment Searcher::values() const {
  Assignment values;
  values.reserve(engine_.model().variables.size());
  for (const VarId var : engine_.model().variables.ids()) values.push_back(store_.lower(var));
  return values;
}

}  // namespace putlog::solver

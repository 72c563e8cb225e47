#include "solver/worker.hpp"

#include "model/reasoning/each_part.hpp"
#include "solver/rows/gauss.hpp"
#include "solver/search/objective.hpp"
#include "solver/strategies/bounding.hpp"

namespace putlog::solver {
namespace {

bool has_tasks(const Model& model) {
  bool found = false;
  const auto note = [&](const auto& /*part*/, PartPlace /*place*/) { found = true; };
  for_each_part<Cumulative>(model, note);
  for_each_part<Disjunctive>(model, note);
  return found;
}

}  // namespace

Worker::Worker(const Model& model, const SolveOptions& options, Findings& findings, std::size_t thread)
    : model_(model),
      options_(options),
      findings_(findings),
      thread_(thread),
      annotation_(search_annotation_of(model)),
      seed_(options.seed + thread),
      searcher_(model, searcher_options(), findings.sink()),
      outputs_(model.output_variables()) {
  add_gaussian_elimination(searcher_.engine());
  add_strategies();
}

Searcher::Options Worker::searcher_options() {
  Searcher::Options options{.seed = seed_, .log_all = options_.log_all, .should_stop = [this] { return check_in(); }};
  if (options_.threads > 1) options.on_learned = [this](const Learned& learned) { pass_on(learned); };
  return options;
}

std::uint64_t Worker::least_turn() const {
  return tuning::least_turn + tuning::least_turn_per_variable * model_.variables.size();
}

void Worker::add_strategies() {
  const auto add = [&](std::unique_ptr<Strategy> strategy, double weight = 1) {
    if (strategy) players_.push_back({std::move(strategy), Gains(tuning::trial_turns * least_turn()), weight});
  };
  const bool has_annotation = !annotation_.phases.empty();
  const bool is_free = options_.free_search || (options_.free_search_to_optimise && is_optimising());
  if (has_annotation && !is_free && thread_ == 0) return add(annotated_strategy(searcher_, seed_, true));

  using enum Branching::Subject;
  using enum Branching::Values;
  const RestartSchedule luby({.schedule = Restarts::Schedule::luby, .scale = tuning::short_search});
  if (has_annotation) add(annotated_strategy(searcher_, seed_, false));
  add(activity_strategy(searcher_, {variables, best}, luby),
      has_tasks(model_) ? tuning::weight_of_variables_in_schedules : 1);
  add(activity_strategy(searcher_, {atoms, hopeful}, RestartSchedule::dynamic()));
  if (is_optimising()) {
    const Searcher::Options unlogged{.seed = seed_, .should_stop = [this] { return check_in(); }};
    const auto report = [this](const Assignment& solution) { findings_.add_solution(solution); };
    add(shop_strategy(model_, unlogged, report));
    add(neighbourhood_strategy(model_, unlogged, report));
  }
  for (auto& strategy :
       bounding_strategies(searcher_, findings_, [this] { return check_in(); }, thread_ + 1 == options_.threads))
    add(std::move(strategy));

  const std::size_t groups = std::min(options_.threads, players_.size());
  for (std::size_t i = thread_ % groups; i < players_.size(); i += groups)
    players_[i].weight *= tuning::own_strategy_weight;
  // The seed also chooses who starts.
  std::ranges::rotate(players_, players_.begin() + static_cast<std::ptrdiff_t>(seed_ % players_.size()));
}

bool Worker::check_in() {
  SolveStatistics statistics;
  const auto count = [&](const Searcher& searcher) {
    statistics.decisions += searcher.decisions();
    statistics.conflicts += searcher.conflicts();
    statistics.propagations += searcher.engine().propagations();
    statistics.restarts += searcher.restarts();
  };
  count(searcher_);
  for (const Player& player : players_) {
    if (const Searcher* const own = player.strategy->own_searcher()) count(*own);
  }
  if (is_optimising()) statistics.bound = objective_bound_at_root(model_, searcher_.store()).atom.value;
  return findings_.check_in(thread_, statistics);
}

Worker::Ending Worker::run() {
  while (take_turn(next_player())) {
    searcher_.restart();
    for (const auto& [atoms, step, glue] : findings_.take_shared(thread_)) searcher_.add_nogood(atoms, step, glue);
  }
  findings_.stop();
  check_in();
  return ending();
}

/// A strategy that cannot advance for now keeps up with the others, so that it does not make up for it later.
Worker::Player& Worker::next_player() {
  Player& next = *std::ranges::min_element(
      players_, {}, [](const Player& player) { return std::pair(!player.strategy->can_advance(), player.charged); });
  for (Player& player : players_) player.charged = std::max(player.charged, next.charged);
  return next;
}

double Worker::share_of(const Player& player) const {
  double all_merit_per_work = 0;
  for (const Player& each : players_) all_merit_per_work += each.gains.merit_per_work();
  std::optional<double> best;
  if (best_) best = static_cast<double>(best_->values[model_.objective]) * (model_.goal == Goal::maximize ? -1 : 1);
  return player.weight * player.gains.share(all_merit_per_work, player.strategy->own_bound(), best);
}

/// False if the search is over.
bool Worker::take_turn(Player& player) {
  Strategy& strategy = *player.strategy;
  const auto work = [&] { return strategy.work().value_or(searcher_.work()); };
  const std::uint64_t start = work();
  const std::uint64_t end =
      players_.size() == 1
          ? UINT64_MAX
          : start + std::max(least_turn(), work_ / (best_ ? tuning::turns_in_total : tuning::turns_before_solution));
  const double merit = searcher_.nogood_merit();
  const std::shared_ptr<const Findings::Solution> best = best_;
  strategy.begin_turn();
  while (work() < end && strategy.can_advance()) {
    const Searcher::Outcome outcome = strategy.advance(std::min(end, work() + tuning::work_between_exchanges));
    if (outcome != Searcher::Outcome::paused && (outcome != Searcher::Outcome::solution || !exclude_solution(strategy)))
      return false;
    import_best();
    if (searcher_.is_exhausted()) return false;
  }
  work_ += work() - start;
  player.gains.add_turn(work() - start, searcher_.nogood_merit() - merit,
                        best_ != best && best_->finder == std::this_thread::get_id());
  player.charged += static_cast<double>(work() - start) / share_of(player);
  return true;
}

/// Reports the solution and learns from it as from a conflict. False if the search is over.
bool Worker::exclude_solution(const Strategy& finder) {
  const std::optional<StepId> step = findings_.add_solution(searcher_.values());
  if (!step) return false;
  Store& store = searcher_.store();
  if (is_optimising()) {
    adopt_best(&finder);
    std::ignore =
        store.fail({Cause::Kind::step, index_of(best_->step)}, model_.better_than(best_->values[model_.objective]));
    return searcher_.learn();
  }
  // Keeping a nogood for every solution makes a long enumeration quadratic. A search that never restarts seldom meets
  // one again, so there it may be forgotten like any other, and the findings catch the repeat.
  literals_.clear();
  for (const VarId var : outputs_) literals_.push_back(store.literal(equal(var, store.lower(var))));
  const bool restarts =
      players_.size() > 1 || annotation_.restarts.value_or(Restarts{}).schedule != Restarts::Schedule::none;
  searcher_.engine().nogoods().fail_with(
      literals_, {.step = *step, .glue = restarts ? 0 : size32(literals_), .last_used = searcher_.now()});
  return searcher_.learn();
}

/// False if the best solution is the one that it has.
bool Worker::adopt_best(const Strategy* finder) {
  if (const auto previous = std::exchange(best_, findings_.best()); previous == best_) return false;
  searcher_.activity().follow(best_->values);
  for (const Player& player : players_) player.strategy->note_best(best_->values, player.strategy.get() == finder);
  return true;
}

void Worker::import_best() {
  if (!is_optimising() || !adopt_best(nullptr)) return;
  searcher_.restart();
  searcher_.add_nogood(std::array{~model_.better_than(best_->values[model_.objective])}, best_->step);
}

void Worker::pass_on(const Learned& learned) {
  if (learned.glue > tuning::most_shared_glue) return;
  Findings::SharedNogood nogood{{}, learned.step, learned.glue};
  for (const Premise& premise : learned.premises) nogood.atoms.push_back(premise.atom);
  findings_.share(thread_, nogood);
}

Worker::Ending Worker::ending() {
  if (searcher_.is_exhausted()) return {.is_complete = true, .step = searcher_.refutation()};
  if (!is_optimising() || !findings_.best()) return {};
  const auto [atom, position] = objective_bound_at_root(model_, searcher_.store());
  const bool needs_step = findings_.sink() != nullptr && position != Position::declared;
  return {.bound = atom.value, .step = needs_step ? searcher_.reasons().root_step(position) : StepId::none};
}

}  // namespace putlog::solver

#include "solver/strategies/kernel_search.hpp"

#include <cmath>

#include "solver/lp/branching.hpp"

namespace putlog::solver {

std::vector<Atom> KernelSearch::facts_from(const Relaxation& relaxation, const RowDomains& domains,
                                           const Assignment* guide) {
  std::vector<std::tuple<double, std::uint64_t, Atom>> ranked;
  for (const VarId var : relaxation.variables()) {
    if (!domains.is_zero_one(var) || domains.is_fixed(var)) continue;
    const bool is_up = relaxation.value(var) > static_cast<double>(domains.lower(var)) + 0.5;
    const Value value = is_up ? domains.upper(var) : domains.lower(var);
    if (std::abs(relaxation.value(var) - static_cast<double>(value)) >= tuning::tolerance ||
        (guide != nullptr && value_in(*guide, var, domains) != value))
      continue;
    // A choice that is made stays open, or else none of its alternatives would be.
    if (is_up && std::abs(relaxation.reduced_cost(var)) < tuning::tolerance) continue;
    ranked.emplace_back(std::abs(relaxation.reduced_cost(var)), random_(),
                        domains.in_store(is_up ? at_least(var, value) : at_most(var, value)));
  }
  std::ranges::sort(ranked, {}, [](const auto& each) { return std::pair(std::get<0>(each), std::get<1>(each)); });
  spared_ = std::min(spared_, ranked.size() * 3 / 4);
  std::vector<Atom> facts;
  for (const auto& each : ranked | std::views::drop(spared_)) facts.push_back(std::get<Atom>(each));
  return facts;
}

/// A kernel that has no solution is soon refuted, so a larger one follows at once.
bool KernelSearch::run(const Relaxation& relaxation, const RowDomains& domains, const Assignment* guide) {
  const std::uint64_t end = common_.work() + budget();
  for (std::size_t before = SIZE_MAX; common_.work() < end && !should_stop_();) {
    std::vector<Atom> facts = facts_from(relaxation, domains, guide);
    if (facts.empty() || std::exchange(before, facts.size()) <= facts.size()) break;
    if (search(std::move(facts))) return true;
  }
  return false;
}

bool KernelSearch::search(std::vector<Atom> facts) {
  const Model& model = common_.model();
  const Store& known = common_.store();
  for (std::size_t place = 1; place < index_of(known.end_of(Level::root)); ++place)
    facts.push_back(known[id_at<Position>(place)].atom);

  Searcher searcher(model, {.seed = ++runs_, .should_stop = should_stop_}, nullptr);
  const std::uint64_t setup = tuning::setup_work_per_item * (model.variables.size() + model.constraints.size());
  const std::uint64_t limit = budget() + setup;
  for (const Atom& fact : facts) searcher.add_nogood(std::array{~fact}, StepId::none);
  const std::array strategies{
      relaxation_strategy(searcher, should_stop_, {}),
      activity_strategy(searcher, {Branching::Subject::atoms, Branching::Values::hopeful}, RestartSchedule::dynamic())};
  bool has_improved = false;
  for (std::size_t turn = 0; searcher.work() < limit && !searcher.is_exhausted() && !should_stop_(); ++turn) {
    Strategy& strategy = *strategies[turn % 3 == 2 || !strategies[0]->can_advance() ? 1 : 0];
    const std::uint64_t end = searcher.work() + limit / tuning::kernel_turns;
    searcher.restart();
    strategy.begin_turn();
    Searcher::Outcome outcome = Searcher::Outcome::paused;
    while (outcome == Searcher::Outcome::paused && searcher.work() < end && strategy.can_advance())
      outcome = strategy.advance(end);
    if (outcome != Searcher::Outcome::solution) continue;
    const Assignment solution = searcher.values();
    report_(solution);
    has_improved = true;
    searcher.restart();
    searcher.add_nogood(std::array{~model.better_than(solution[model.objective])}, StepId::none);
    searcher.activity().follow(solution);
    for (const auto& each : strategies) each->note_best(solution, each.get() == &strategy);
  }
  spared_ = searcher.is_exhausted() ? 2 * spared_ + 1 : spared_ / 2;
  common_.engine().charge(setup + searcher.work());
  return has_improved;
}

}  // namespace putlog::solver

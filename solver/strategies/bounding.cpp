#include "solver/strategies/bounding.hpp"

#include "solver/rows/tuning.hpp"

namespace putlog::solver {

std::vector<std::unique_ptr<Strategy>> bounding_strategies(Searcher& searcher, Findings& findings,
                                                           const std::function<bool()>& should_stop, bool may_define) {
  std::vector<std::unique_ptr<Strategy>> strategies;
  strategies.push_back(relaxation_strategy(searcher, should_stop));
  if (searcher.model().goal == Goal::satisfy) return strategies;
  strategies.push_back(clique_strategy(searcher));
  if (may_define) strategies.push_back(core_strategy(searcher, {.should_stop = should_stop}, findings));
  return strategies;
}

double GapClosed::share(double deciding) const {
  if (!first_) return tuning::first_bounding_share;
  if (!best_ || *best_ <= *first_) return has_risen() ? tuning::first_bounding_share : tuning::least_bounding_share;
  // From a very poor first bound, even most of the way can leave a gap as large as the objective.
  const double nearness = 1 - std::max(*best_ - last_, 0.0) / std::max({std::abs(*best_), std::abs(last_), 1.0});
  const double closed = std::min((last_ - *first_) / (*best_ - *first_), std::max(nearness, tuning::least_nearness));
  return std::max(tuning::least_bounding_share,
                  tuning::most_bounding_share * closed * std::max(closed * closed, deciding * deciding));
}

Value least_objective(const Model& model, const Store& store) {
  return model.goal == Goal::maximize ? -store.upper(model.objective) : store.lower(model.objective);
}

}  // namespace putlog::solver

#include "solver/strategies/bounding.hpp"

namespace putlog::solver {

std::vector<std::unique_ptr<Strategy>> bounding_strategies(Searcher& searcher, Findings& findings,
                                                           const std::function<bool()>& should_stop, bool may_define) {
  std::vector<std::unique_ptr<Strategy>> strategies;
  strategies.push_back(
      relaxation_strategy(searcher, should_stop, [&](const Assignment& solution) { findings.add_solution(solution); }));
  if (searcher.model().goal == Goal::satisfy) return strategies;
  strategies.push_back(clique_strategy(searcher));
  if (may_define) strategies.push_back(core_strategy(searcher, {.should_stop = should_stop}, findings));
  return strategies;
}

Value least_objective(const Model& model, const Store& store) {
  return model.goal == Goal::maximize ? -store.upper(model.objective) : store.lower(model.objective);
}

double least_by_terms(const ObjectiveSum& objective, const Store& store) {
  auto total = static_cast<double>(objective.row->at_least);
  for (const auto& [weight, var] : objective.costs)
    total += static_cast<double>(weight) * static_cast<double>(weight > 0 ? store.lower(var) : store.upper(var));
  return total / std::abs(static_cast<double>(objective.objective.coefficient));
}

}  // namespace putlog::solver

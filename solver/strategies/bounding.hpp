// The strategies that reason across rows. Each has a bound of its own on the objective.
#pragma once

#include "solver/findings.hpp"
#include "solver/rows/model_rows.hpp"
#include "solver/strategies/strategy.hpp"

namespace putlog::solver {

/// Those of the following that suit the model's goal.
std::vector<std::unique_ptr<Strategy>> bounding_strategies(Searcher& searcher, Findings& findings,
                                                           const std::function<bool()>& should_stop, bool may_define);

using Report = std::function<void(const Assignment&)>;

/// Branch and cut on the linear relaxation. With `report` it also searches kernels, and hands their solutions to that.
std::unique_ptr<Strategy> relaxation_strategy(Searcher& searcher, std::function<bool()> should_stop, Report report);
/// Bounds the objective by colouring, where its terms exclude each other.
std::unique_ptr<Strategy> clique_strategy(Searcher& searcher);
/// Core-guided search. It defines variables, which are numbered in one sequence, so only one thread may have it.
std::unique_ptr<Strategy> core_strategy(Searcher& searcher, Searcher::Options options, Findings& findings);

/// The bound that the store has on the objective, as minimised.
Value least_objective(const Model& model, const Store& store);
/// The same, with each of its terms at its own bound. That much is owed to propagation, or to other strategies.
double least_by_terms(const ObjectiveSum& objective, const Store& store);

}  // namespace putlog::solver

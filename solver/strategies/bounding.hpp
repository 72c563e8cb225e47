// The strategies that reason across rows. Each raises the bound on the objective, and gets work as far as it does.
#pragma once

#include "solver/findings.hpp"
#include "solver/strategies/strategy.hpp"

namespace putlog::solver {

/// Those of the following that suit the model's goal.
std::vector<std::unique_ptr<Strategy>> bounding_strategies(Searcher& searcher, Findings& findings,
                                                           const std::function<bool()>& should_stop, bool may_define);

/// Branch and cut on the linear relaxation.
std::unique_ptr<Strategy> relaxation_strategy(Searcher& searcher, std::function<bool()> should_stop);
/// Bounds the objective by colouring, where its terms exclude each other.
std::unique_ptr<Strategy> clique_strategy(Searcher& searcher);
/// Core-guided search. It defines variables, which are numbered in one sequence, so only one thread may have it.
std::unique_ptr<Strategy> core_strategy(Searcher& searcher, Searcher::Options options, Findings& findings);

/// How much of the way from a first bound to the best solution a strategy's own bound has come. All are minimised.
class GapClosed {
 public:
  void start_from(double bound) {
    if (!first_) first_ = last_ = bound;
  }
  /// The way up to this bound is to the credit of others.
  void raise_start(double bound) {
    first_ = std::max(first_.value_or(bound), bound);
    note_bound(bound);
  }
  void note_bound(double bound) { last_ = std::max(last_, bound); }
  void note_best(const Model& model, const Assignment& solution) {
    best_ = static_cast<double>(solution[model.objective]) * (model.goal == Goal::maximize ? -1 : 1);
  }
  bool has_risen() const { return first_ && last_ > *first_; }
  /// `deciding` is the part of its conflicts that the strategy's own bound finds.
  double share(double deciding = 0) const;

 private:
  std::optional<double> first_, best_;
  double last_ = 0;
};

/// The bound that the store has on the objective, as minimised.
Value least_objective(const Model& model, const Store& store);

}  // namespace putlog::solver

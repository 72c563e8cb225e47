#include "solver/strategies/gains.hpp"

#include <cmath>

#include "solver/tuning.hpp"

namespace putlog::solver {
namespace {

/// How much of the way from where it started to the best solution the bound has come.
double part_of_gap_closed(OwnBound bound, std::optional<double> best) {
  if (bound.reached <= bound.start) return 0;
  // Without a gap to measure it by, a bound that owes little to propagation is likely to be a good one.
  if (!best || *best <= bound.start)
    return std::clamp((bound.reached - bound.start) / std::max(std::abs(bound.reached), 1.0), 0.5, 0.9);
  const double closed = std::min(1.0, (bound.reached - bound.start) / (*best - bound.start));
  // From a very poor start, even most of the way can leave a gap as large as the objective.
  const double left = (*best - bound.reached) / std::max({std::abs(*best), std::abs(bound.reached), 1.0});
  return std::min(closed, 1 - std::clamp(left, 0.0, 1.0) / 2);
}

}  // namespace

void Gains::add_turn(std::uint64_t work, double nogood_merit, bool has_improved) {
  work_ += static_cast<double>(work);
  nogood_merit_ += nogood_merit;
  if (has_improved) work_at_improvement_ = work_;
}

double Gains::share(double all_merit_per_work, std::optional<OwnBound> bound, std::optional<double> best) const {
  const double nogoods = all_merit_per_work > 0 ? merit_per_work() / all_merit_per_work : 0;
  // The last part of a gap is the hardest, so a bound that comes only halfway is worth little.
  const double closed = bound ? part_of_gap_closed(*bound, best) : 0;
  const double bounding = std::pow(closed, 3) + tuning::weight_of_tight_bound * std::pow(closed, 24);
  const double patience = tuning::patience * (work_at_improvement_ + trial_);
  const double solutions = patience / (patience + work_ - work_at_improvement_);
  return tuning::least_share + tuning::proving_weight * (nogoods + bounding) + solutions;
}

}  // namespace putlog::solver

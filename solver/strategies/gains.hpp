// The one rule by which strategies share a thread. A strategy can gain three things for its work, each of which is
// scored from 0 to 1: good nogoods, a better bound, and better solutions. Its share is a weighted sum of those scores.
#pragma once

#include <optional>

#include "solver/strategies/strategy.hpp"

namespace putlog::solver {

class Gains {
 public:
  /// `trial` is the work for which a new strategy counts as having just found a solution.
  explicit Gains(std::uint64_t trial) : trial_(static_cast<double>(trial)) {}

  void add_turn(std::uint64_t work, double nogood_merit, bool has_improved);
  double merit_per_work() const { return work_ > 0 ? nogood_merit_ / work_ : 0; }
  /// `all_merit_per_work` is the sum over the strategies, and `best` the least cost of a solution so far.
  double share(double all_merit_per_work, std::optional<OwnBound> bound, std::optional<double> best) const;

 private:
  double trial_;
  double work_ = 0, work_at_improvement_ = 0, nogood_merit_ = 0;
};

}  // namespace putlog::solver

// A way to use the searcher. Strategies take turns on it, and each starts its turn at the root.
#pragma once

#include <memory>
#include <vector>

#include "solver/search/searcher.hpp"

namespace putlog::solver {

/// A bound on the objective, as minimised, that a strategy has shown by reasoning of its own.
struct OwnBound {
  double start;  // So much is to the credit of others.
  double reached = start;

  void reach(double bound) { reached = std::max(reached, bound); }
};

class Strategy {
 public:
  virtual ~Strategy() = default;

  /// Searches until the searcher's work reaches the limit, or for less, and then says `paused`. It never says
  /// `assumption_failed`. Within a turn it is called again, with the decisions as it left them or fewer.
  virtual Searcher::Outcome advance(std::uint64_t work_limit) = 0;
  virtual void begin_turn() {}
  /// There is a new best solution, which this strategy found or another did.
  virtual void note_best(const Assignment& /*solution*/, bool /*is_own*/) {}
  /// If not, it gets no turn for now.
  virtual bool can_advance() const { return true; }
  virtual std::optional<OwnBound> own_bound() const { return std::nullopt; }
  /// If it counts its own work, in which its limits are then stated.
  virtual std::optional<std::uint64_t> work() const { return std::nullopt; }
  /// For the statistics, if it does not use the common searcher.
  virtual const Searcher* own_searcher() const { return nullptr; }
};

/// Follows the model's annotation. Alone, it stays as close to it as the width of the domains allows.
std::unique_ptr<Strategy> annotated_strategy(Searcher& searcher, std::uint64_t seed, bool is_alone);
std::unique_ptr<Strategy> activity_strategy(Searcher& searcher, Branching branching, RestartSchedule restarts);
/// Improves the best solution, and hands each better one to `report`.
std::unique_ptr<Strategy> neighbourhood_strategy(const Model& model, Searcher::Options options,
                                                 std::function<void(const Assignment&)> report);
/// Likewise, by tabu search. Null unless the model is a job shop.
std::unique_ptr<Strategy> shop_strategy(const Model& model, Searcher::Options options,
                                        std::function<void(const Assignment&)> report);

}  // namespace putlog::solver

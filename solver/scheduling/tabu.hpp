// Tabu search on a shop. Only an operation on a longest path can shorten the schedule: by a move to either end of its
// *block*, the run of that path on one machine (Balas and Vazacopoulos, 1998), or to another machine (Mastrolilli and
// Gambardella, 2000). Each step takes the move with the best estimate that undoes no recent one.
#pragma once

#include <random>

#include "solver/scheduling/schedule.hpp"

namespace putlog::solver {

class TabuSearch {
 public:
  /// The schedule has no cycle.
  TabuSearch(const Shop& shop, const Schedule& start, std::uint64_t seed);

  /// Gives its work. That is zero if no move is left, as when one job alone is that long.
  std::uint64_t step();
  /// Goes on from a schedule that is better than its best.
  void adopt(const Schedule& better);
  const Schedule& best() const { return best_; }

 private:
  using Move = Schedule::Move;

  std::size_t below(std::size_t limit) { return random_() % limit; }
  void find_longest_path();
  void consider_block(const std::vector<EventId>& order, std::uint32_t first, std::uint32_t last);
  void consider_shift(const std::vector<EventId>& order, std::uint32_t from, std::uint32_t to);
  void consider_option(EventId event, std::uint32_t option);
  void consider(Move move, Value estimate, bool is_tabu);
  void make(Move move);
  /// Until when it is tabu to put the one before the other, which share a machine.
  std::uint64_t& tabu_until(EventId earlier, EventId later);

  const Shop& shop_;
  Schedule schedule_, best_;
  std::mt19937_64 random_;
  IdVector<MachineId, std::vector<std::uint64_t>> tabu_orders_;
  IdVector<EventId, std::vector<std::uint64_t>> tabu_options_;
  std::uint64_t steps_ = 0, fresh_until_ = 0;

  // Of the present step.
  std::vector<EventId> path_;
  std::optional<Move> chosen_, any_;
  Value least_estimate_ = 0;
  std::size_t ties_ = 0, moves_ = 0, effort_ = 0;
};

}  // namespace putlog::solver

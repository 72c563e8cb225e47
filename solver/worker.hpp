// One thread's search: its strategies take turns on one searcher, each by its share of the work.
//
// A solution is treated as a conflict: with the improving bound when optimising, and with the values of the output
// variables when enumerating. So every complete search ends in the empty nogood.
#pragma once

#include "solver/findings.hpp"
#include "solver/strategies/gains.hpp"

namespace putlog::solver {

class Worker {
 public:
  struct Ending {
    bool is_complete = false;
    /// When optimising and not complete, the value that no solution is better than.
    Value bound = 0;
    /// The empty nogood, or the step that shows the bound if it needs one.
    StepId step = StepId::none;
  };

  Worker(const Model& model, const SolveOptions& options, Findings& findings, std::size_t thread);

  Ending run();

 private:
  struct Player {
    std::unique_ptr<Strategy> strategy;
    Gains gains;
    double weight = 1;
    double charged = 0;  // Its work, each turn's divided by its share at the time.
  };

  bool is_optimising() const { return model_.goal != Goal::satisfy; }
  std::uint64_t least_turn() const;
  Searcher::Options searcher_options();
  void add_strategies();
  bool check_in();

  Player& next_player();
  double share_of(const Player& player) const;
  bool take_turn(Player& player);
  bool exclude_solution(const Strategy& finder);
  bool adopt_best(const Strategy* finder);
  void pass_on(const Learned& learned);
  void import_best();
  Ending ending();

  const Model& model_;
  const SolveOptions& options_;
  Findings& findings_;
  std::size_t thread_;
  SearchAnnotation annotation_;
  std::uint64_t seed_;
  Searcher searcher_;
  std::vector<Player> players_;
  std::uint64_t work_ = 0;  // Of all turns.
  std::shared_ptr<const Findings::Solution> best_;
  std::vector<VarId> outputs_;
  std::vector<Literal> literals_;
};

}  // namespace putlog::solver

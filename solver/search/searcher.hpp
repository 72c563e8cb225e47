// The one search loop, for solving and for recovery: propagate, then learn from a conflict or decide.
//
// Whatever it learns follows from the model and the solutions so far, and never from a decision or an assumption. So
// searches with different aims can take turns on one searcher, and each gains from the others. Temporary facts are the
// exception, and what is learned under them goes with them.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "solver/search/activity.hpp"
#include "solver/search/analysis.hpp"
#include "solver/search/cycle_detector.hpp"
#include "solver/search/restarts.hpp"

namespace putlog::solver {

/// Makes decisions ahead of the search by activity.
class Brancher {
 public:
  virtual ~Brancher() = default;
  /// An atom that is neither true nor false, or nothing to leave the choice to activity.
  virtual std::optional<Atom> choose() = 0;
  /// At a fixpoint, before a decision: may infer more. False on a conflict.
  virtual bool strengthen() { return true; }
  /// The variable took part in a conflict.
  virtual void bump(VarId /*var*/) {}
};

class Searcher {
 public:
  struct Options {
    std::uint64_t seed = 0;
    bool log_all = false;
    /// Posts one constraint. A solution then fixes its variables, and need not fix the others.
    std::optional<ConstraintId> only = {};
    Effort effort = Effort::thrifty;
    /// The variables from this one on follow from the others, so a solution need not fix them.
    VarId first_defined{UINT32_MAX};
    /// Asked often.
    std::function<bool()> should_stop = [] { return false; };
    std::function<void(const Learned&)> on_learned = {};
  };

  /// One call of `search`. The limits are totals of the searcher, and not counted from the call.
  struct Run {
    /// Decided first, in order.
    std::span<const Atom> assumptions = {};
    Brancher* brancher = nullptr;
    Branching branching = {};
    RestartSchedule* restarts = nullptr;
    std::uint64_t conflict_limit = UINT64_MAX;
    std::uint64_t work_limit = UINT64_MAX;
    bool pauses_after_assumptions = false;
  };

  enum class Outcome {
    solution,           // The store holds it. Restart, or make it a conflict and call `learn`.
    exhausted,          // The empty nogood is learned.
    assumption_failed,  // The earlier assumptions make `failed_assumption` false, as the store still shows.
    paused,             // At a limit of the run, and with no conflict.
    interrupted,        // By `should_stop`.
  };

  Searcher(const Model& model, Options options, StepSink* sink);

  /// Goes on from the present decisions. So restart first if the assumptions are not those of the last call.
  Outcome search(const Run& run);
  void restart() { backtrack(store_.floor()); }
  /// Only without a sink: takes atoms that some solution satisfies as facts, until `release_facts`. Nogoods leave them
  /// out, which makes learning much cheaper, and `exhausted` is about them. False if it is interrupted.
  bool fix_as_facts(std::span<const Atom> facts);
  /// Returns to the root, and forgets what was learned under those facts, if there are any.
  void release_facts();
  /// Undoes as few decisions as leave the atom possible, or all.
  void reopen(Atom atom);
  Engine::Outcome propagate();
  /// Learns from the store's conflict and backjumps. False if that exhausts the search.
  bool learn();
  /// At the root: takes it from now on that the atoms cannot all hold, as `step` says. A glue lets it be forgotten.
  void add_nogood(std::span<const Atom> atoms, StepId step, std::uint32_t glue = 0);

  bool is_exhausted() const { return is_exhausted_; }
  /// The empty nogood, once the search is exhausted.
  StepId refutation() const { return refutation_; }
  Atom failed_assumption() const { return failed_assumption_; }
  /// The lower bound of every variable.
  Assignment values() const;

  const Model& model() const { return engine_.model(); }
  Engine& engine() { return engine_; }
  const Engine& engine() const { return engine_; }
  Store& store() { return store_; }
  const Store& store() const { return store_; }
  Reasons& reasons() { return reasons_; }
  ActivityBrancher& activity() { return activity_; }

  std::uint64_t conflicts() const { return conflicts_; }
  std::uint64_t decisions() const { return decisions_; }
  std::uint64_t restarts() const { return restarts_; }
  std::uint64_t work() const { return engine_.work(); }
  /// Of all learned nogoods. One that spans fewer levels rules out more, and so counts for more.
  double nogood_merit() const { return nogood_merit_; }
  /// The time by which nogoods age.
  std::uint32_t now() const { return static_cast<std::uint32_t>(conflicts_); }

 private:
  /// The propagators that were due when a level was left short of its fixpoint.
  struct Postponed {
    Level level;
    std::vector<PropagatorId> due;
  };

  Engine::Outcome propagate(CycleDetector& cycles);
  bool learn(const Run& run);
  void bump(Brancher* brancher);
  void backtrack(Level level);
  void forget_if_due();
  std::optional<Atom> next_assumption(std::span<const Atom> assumptions);
  std::optional<Atom> choose(const Run& run);

  Options options_;
  std::vector<VarId> scope_;  // Of `options_.only`.
  Engine engine_;
  Store& store_;
  Reasons reasons_;
  Analysis analysis_;
  ActivityBrancher activity_;

  bool is_exhausted_ = false;
  StepId refutation_ = StepId::none;
  std::uint64_t assumptions_met_ = 0;  // Restored on backtracking.
  Atom failed_assumption_{};
  std::size_t nogood_limit_;
  std::vector<Postponed> postponed_;
  bool has_forgotten_ = false;
  std::optional<NogoodId> first_under_facts_;
  double nogood_merit_ = 0;
  std::size_t logged_ = 1;
  std::uint64_t steps_ = 0, conflicts_ = 0, decisions_ = 0, restarts_ = 0;
  std::vector<Literal> literals_;
};

}  // namespace putlog::solver

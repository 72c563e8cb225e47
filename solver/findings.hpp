// What the threads of a search have in common: the solutions, the best nogoods, the scaffold and the wish to stop.
//
// Steps are numbered across all threads, so one thread cites another's solution or nogood as it cites its own.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "model/solutions.hpp"
#include "solver/solve.hpp"
#include "support/stopwatch.hpp"

namespace putlog::solver {

/// Every member may be called from any thread. The options' callbacks are called by one thread at a time.
class Findings {
 public:
  struct Solution {
    Assignment values;
    StepId step;
    std::thread::id finder = std::this_thread::get_id();
  };
  struct SharedNogood {
    std::vector<Atom> atoms;
    StepId step;
    std::uint32_t glue;
  };

  Findings(const Model& model, const SolveOptions& options, StepSink* sink);

  StepSink* sink() { return sink_; }

  /// Records the solution, unless an earlier one rules it out. Returns the step that rules it out from now on, which
  /// when optimising is that of `best`. Nothing, if no more solutions are wanted.
  std::optional<StepId> add_solution(Assignment values);
  /// The last solution recorded, if any.
  std::shared_ptr<const Solution> best() const;

  /// Passes a nogood to every thread but `author`.
  void share(std::size_t author, const SharedNogood& nogood);
  std::vector<SharedNogood> take_shared(std::size_t thread);

  /// Takes a thread's counts so far, makes a new solution safe from a kill, and says whether to stop.
  bool check_in(std::size_t thread, const SolveStatistics& statistics);
  void stop() { is_stopped_ = true; }
  SolveStatistics statistics() const;

 private:
  class LockedSink final : public StepSink {
   public:
    explicit LockedSink(StepSink* sink) : sink_(sink) {}
    StepId add(const Step& step) override {
      const std::scoped_lock lock(mutex_);
      return sink_->add(step);
    }
    void checkpoint() override {
      const std::scoped_lock lock(mutex_);
      sink_->checkpoint();
    }

   private:
    StepSink* sink_;
    std::mutex mutex_;
  };

  StepId log_solution(const Assignment& values);
  SolveStatistics total() const;

  const Model& model_;
  const SolveOptions& options_;
  LockedSink locked_sink_;
  StepSink* sink_;
  std::atomic<bool> is_stopped_ = false;

  mutable std::mutex mutex_;  // For all below.
  std::shared_ptr<const Solution> best_;
  std::uint64_t solutions_ = 0;
  SolutionList enumerated_;
  std::vector<StepId> enumerated_steps_;
  std::vector<std::vector<SharedNogood>> inboxes_;
  std::vector<SolveStatistics> statistics_;
  Stopwatch stopwatch_;
  double next_checkpoint_;
  bool has_unsaved_solution_ = false;
};

}  // namespace putlog::solver

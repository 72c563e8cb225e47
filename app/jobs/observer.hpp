#pragma once

#include "checker/subject.hpp"
#include "solver/solve.hpp"

namespace putlog {

/// How a front follows a job, and stops it. The jobs themselves print nothing.
class Observer {
 public:
  virtual ~Observer() = default;

  /// Whole lines, from a reader or from MiniZinc.
  virtual void on_warning(std::string_view /*text*/) {}
  /// Called now and then outside the search. It may throw to abandon the job.
  virtual void poll() {}

  /// `searched` is the subject's model, after any reductions.
  virtual void on_search_start(const Subject& /*subject*/, const Model& /*searched*/) {}
  virtual void on_solution(const Assignment& /*values*/) {}
  /// Asked often. True ends the search with an answer about what was found so far.
  virtual bool should_stop_search(const SolveStatistics& /*statistics*/) { return false; }
  virtual void on_search_end(const SolveResult& /*result*/) {}
};

}  // namespace putlog

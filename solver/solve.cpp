// Runs a worker on each thread, and concludes from the one that came furthest.
#include "solver/solve.hpp"

#include <future>

#include "solver/worker.hpp"

namespace putlog::solver {
namespace {

std::vector<Worker::Ending> run_workers(const Model& model, const SolveOptions& options, Findings& findings) {
  // Reading a vast model may have used up the time, and to set up its search takes as long again.
  if (!options.first_solution && findings.check_in(0, {})) return {Worker::Ending{}};
  const auto work = [&](std::size_t thread) {
    try {
      return Worker(model, options, findings, thread).run();
    } catch (...) {
      findings.stop();
      throw;
    }
  };
  std::vector<std::future<Worker::Ending>> others;
  others.reserve(options.threads);
  // A thread that the system refuses runs once the search has stopped, and so adds nothing.
  for (std::size_t thread = 1; thread < options.threads; ++thread) {
    others.push_back(std::async(std::launch::async | std::launch::deferred, work, thread));
  }
  std::vector<Worker::Ending> endings{work(0)};
  for (std::future<Worker::Ending>& other : others) endings.push_back(other.get());
  return endings;
}

Step conclusion_of(const Model& model, const SolveResult& result) {
  Step conclusion{.kind = StepKind::conclusion};
  if (!result.last_solution) {
    conclusion.concluded = result.is_complete ? ConclusionKind::unsatisfiable : ConclusionKind::unknown;
  } else if (model.goal == Goal::satisfy) {
    conclusion.concluded = result.is_complete ? ConclusionKind::all_solutions : ConclusionKind::satisfiable;
    conclusion.number = result.is_complete ? static_cast<Value>(result.statistics.solutions) : 0;
  } else {
    conclusion.concluded = ConclusionKind::bound;
    conclusion.number = *result.bound;
  }
  return conclusion;
}

}  // namespace
}  // namespace putlog::solver

putlog::SolveResult putlog::solve(const Model& model, const SolveOptions& options, StepSink* sink) {
  using solver::Worker;
  solver::Findings findings(model, options, sink);
  if (options.first_solution) findings.add_solution(*options.first_solution);
  const Worker::Ending furthest =
      std::ranges::max(solver::run_workers(model, options, findings), {}, [&](const Worker::Ending& ending) {
        return std::pair(ending.is_complete, model.goal == Goal::maximize ? -ending.bound : ending.bound);
      });

  SolveResult result{
      .is_complete = furthest.is_complete, .last_solution = {}, .bound = {}, .statistics = findings.statistics()};
  if (const auto best = findings.best()) {
    result.last_solution = best->values;
    if (model.goal != Goal::satisfy) result.bound = result.is_complete ? best->values[model.objective] : furthest.bound;
  }
  Step conclusion = solver::conclusion_of(model, result);
  if (furthest.step != StepId::none) conclusion.antecedents = {&furthest.step, 1};
  if (sink != nullptr) sink->add(conclusion);
  return result;
}

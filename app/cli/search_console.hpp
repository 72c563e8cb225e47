// Shows a search as a FlatZinc solver does, for `solve` and `certify`.
#pragma once

#include "app/cli/command.hpp"
#include "app/cli/console.hpp"
#include "app/cli/output_item.hpp"
#include "app/cli/stop_on_signal.hpp"
#include "app/jobs/solving.hpp"
#include "support/runtime/progress.hpp"

namespace putlog::cli {

/// What goes to standard output, beside the final marker.
enum class Printing {
  nothing,
  flatzinc,     // The assumptions, then solutions in FlatZinc's format.
  output_item,  // Solutions as a MiniZinc model's output item has them.
};

class SearchConsole final : public Console {
 public:
  SearchConsole(const Invocation& invocation, const SolveJob& job, Printing printing);

  void on_search_start(const Subject& subject, const Model& searched) override;
  void on_solution(const Assignment& values) override;
  bool should_stop_search(const SolveStatistics& statistics) override;
  void on_search_end(const SolveResult& result) override;

  /// Waits until the last solution has been shown. If MiniZinc failed on it, prints it plainly.
  void finish(const Model& model, const std::optional<Assignment>& solution);

 private:
  const Invocation& invocation_;
  const SolveJob& job_;
  Printing printing_;
  const Model* model_ = nullptr;
  bool prints_each_ = true;
  std::optional<OutputItem> output_item_;
  std::optional<StopOnSignal> stop_on_signal_;
  std::optional<Progress> progress_;
  double started_ = 0, next_report_ = 0;
  std::optional<Value> best_, bound_;
};

}  // namespace putlog::cli

// The work of some tasks fits their window. They are taken out one at a time, which keeps two things true of the rest:
// their shifted starts are not before the window, and they end within a window that is shorter by the work taken out.
// That takes a number of lines cubic in the tasks, and needs nothing of the machine's other tasks.
#pragma once

#include "justifiers/scheduling/spacing.hpp"

namespace putlog {

struct Workload {
  /// If the task is present and the premises hold, these lines keep it within the window.
  struct Task {
    std::size_t number;
    pb::Line begins_within, ends_within;
  };

  std::vector<Task> tasks;
  Window window;
  std::vector<Atom> premises = {};
  /// If the window's end counts from this variable: with a line that the window is not negative.
  std::optional<VarId> horizon = {};
  pb::Line has_room = pb::Line::none;
};

/// The row that the durations of those that are present add up to no more than the window.
Row fit_by_compaction(const MachineRows& rows, Workload workload, Prover& prover);

void refute_by_compaction(const MachineRows& rows, const Overload& overload, Deduction& deduction);

}  // namespace putlog

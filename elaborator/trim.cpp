#include "elaborator/trim.hpp"

#include <algorithm>

#include "elaborator/arguments.hpp"
#include "support/runtime/ordered_tasks.hpp"

namespace putlog {
namespace {

/// In antecedents: what the sum of a linear step usually costs.
constexpr std::size_t linear_step_weight = 100;

StepId first_solution(const Scaffold& scaffold) {
  for (std::size_t number = 0; number < scaffold.frame_count(); ++number) {
    const Frame frame = scaffold.frame(number, Frame::Detail::structure);
    const auto found = std::ranges::find(frame.steps(), StepKind::solution, &Step::kind);
    if (found != frame.steps().end()) return frame.id_of(*found);
  }
  return scaffold.first_step(scaffold.frame_count());
}

class Trimmer {
 public:
  Trimmer(const Scaffold& scaffold, Keeping keeping) : scaffold_(scaffold), keeping_(keeping) {
    result_.last_use.resize(scaffold.step_count() + 1);
    result_.weights.resize(scaffold.frame_count());
    result_.is_cited.resize(scaffold.model().constraints.size());
  }

  void visit(std::size_t number, const Frame& frame) {
    bool has_solution = false, needs_sums = false;
    for (const Step& step : frame.steps() | std::views::reverse) {
      const StepId id = frame.id_of(step);
      has_solution |= step.kind == StepKind::solution;
      if (keeping_ == Keeping::solutions_only) continue;
      if (step.kind == StepKind::conclusion) note_conclusion(step);
      if (!result_.is_needed(id) && is_kept(id, step)) result_.last_use[id] = id;
      if (!result_.is_needed(id)) continue;
      ++result_.steps_needed;
      if (step.constraint) result_.is_cited[*step.constraint] = true;
      needs_sums |= step.kind == StepKind::linear;
      result_.weights[number] += (step.kind == StepKind::linear ? linear_step_weight : 1) + step.antecedents.size();
      for (const StepId antecedent : step.antecedents) {
        result_.last_use[antecedent] = std::max(result_.last_use[antecedent], id);
      }
    }
    if (has_solution) result_.solution_frames.push_back(number);
    if (needs_sums) note_constraints_of_sums(scaffold_.frame(number));
  }

  Trimmed finish() {
    std::ranges::reverse(result_.solution_frames);
    return std::move(result_);
  }

 private:
  /// They lie among the atoms, which trimming does not otherwise read.
  void note_constraints_of_sums(const Frame& whole) {
    for (const Step& step : whole.steps()) {
      if (step.kind != StepKind::linear || !result_.is_needed(whole.id_of(step))) continue;
      for (const ConstraintMultiple& multiple : step.linear->constraints) result_.is_cited[multiple.constraint] = true;
    }
  }

  void note_conclusion(const Step& step) {
    result_.concluded = step.concluded;
    result_.number = step.number;
    if (keeping_ == Keeping::all && scaffold_.model().goal == Goal::satisfy && !refutes(result_.concluded)) {
      nogoods_end_ = first_solution(scaffold_);
    }
  }

  bool is_kept(StepId id, const Step& step) const {
    if (step.kind == StepKind::conclusion) return refutes(result_.concluded);
    if (keeping_ != Keeping::all) return false;
    return argument_of(step) == Argument::constraint || (step.kind != StepKind::solution && id < nogoods_end_);
  }

  const Scaffold& scaffold_;
  Keeping keeping_;
  StepId nogoods_end_{UINT32_MAX};
  Trimmed result_;
};

}  // namespace

Trimmed trim(const Scaffold& scaffold, Keeping keeping, std::size_t jobs) {
  Trimmer trimmer(scaffold, keeping);
  OrderedTasks tasks;
  OrderedTasks::Section marking;
  tasks.run(scaffold.frame_count(), jobs, [&](std::size_t task, std::size_t /*thread*/) {
    const std::size_t number = scaffold.frame_count() - 1 - task;
    const Frame frame = scaffold.frame(number, Frame::Detail::structure);
    tasks.in_order(marking, task, [&] { trimmer.visit(number, frame); });
  });
  return trimmer.finish();
}

}  // namespace putlog

// Rectangles that must all cross one line can only lie on top of each other, so their heights add up. The model says
// no such thing: for each pair it has a clause of the ways to lie apart. A *stack* is a set of tasks for each two of
// which the declared domains leave only the two ways "one ends before the other starts", and so is a disjunctive.
#pragma once

#include "model/model.hpp"

namespace putlog {

struct Stack {
  /// Where a precedence of the stack comes from, as places among the constraint's parts.
  struct Source {
    std::size_t precedence;  // The same relation, under a condition of its own.
    /// If that is not the stack's condition for it: the parts by which the one implies the other, the clause last.
    std::vector<std::size_t> implying;
  };

  Disjunctive tasks;
  std::vector<Source> sources;  // For each of the precedences.
};

/// Stacks of three or more that share no task, found greedily from the longest task down.
std::vector<Stack> stacks_of(const Constraint& constraint, const Model& model);

}  // namespace putlog

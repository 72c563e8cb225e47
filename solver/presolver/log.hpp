#pragma once

#include "scaffold/reductions/reducer.hpp"

namespace putlog::presolver {

/// A program, and the reductions that it has been through.
struct Log {
  opb::Reducer reducer;
  std::vector<opb::Reduction> reductions = {};

  const opb::Program& program() const { return reducer.program(); }
  void add(opb::Reduction reduction) {
    reducer.apply(reduction);
    reductions.push_back(std::move(reduction));
  }
};

// A budget counts the terms that may still be visited.

/// Removes the rows that a parallel row or a contradiction implies, and tightens the rest.
void reduce_rows(Log& log);
/// Fixes and equates what it can, and substitutes them.
void reduce_variables(Log& log, std::int64_t& probing_budget, std::int64_t& dominance_budget);
void break_symmetries(Log& log);

}  // namespace putlog::presolver

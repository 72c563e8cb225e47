// Finds positive cycles of difference constraints, along which propagation would converge only slowly.
//
// Under `x < y` and `y < x`, each lower bound raises the other by one, for as long as the domains last. If every link
// of such a cycle acts as `to >= from + distance`, and the distances add up to more than zero, it never stops. So
// whatever else the links rest on cannot all hold, and the detector reports that conflict at once.
#pragma once

#include <span>
#include <vector>

#include "solver/engine/reasons.hpp"

namespace putlog::solver {

class CycleDetector {
 public:
  /// A cycle that is not known to be positive can be left unfinished, for a search that has decisions to make.
  CycleDetector(Engine& engine, Reasons& reasons, bool may_postpone)
      : engine_(engine), store_(engine.store()), reasons_(reasons), may_postpone_(may_postpone) {}

  /// Whether that is why it was interrupted.
  bool has_postponed() const { return has_postponed_; }

  /// Propagates as the engine does, and looks for a cycle whenever a fixpoint has taken twice as long again.
  Engine::Outcome propagate(FunctionRef<bool()> should_stop);

 private:
  /// A change of a bound, and the latest of its premises.
  struct Link {
    Position change;
    Premise pushed_by;
  };

  std::vector<Link> latest_cycle();
  bool is_positive(std::span<const Link> cycle);
  void fail(std::span<const Link> cycle);

  Engine& engine_;
  Store& store_;
  Reasons& reasons_;
  bool may_postpone_;
  bool has_postponed_ = false;
};

}  // namespace putlog::solver

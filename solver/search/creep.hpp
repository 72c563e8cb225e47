// Cuts short a bound that pushes itself.
//
// Under `x < y` and `y < x`, propagation raises each lower bound by a little, lap after lap, for as long as the domains
// last. If every link of a lap would have moved its bound just as far from any other start, and the lap gains ground,
// then it never stops. So whatever else the links rest on cannot all hold, and that is a conflict at once.
#pragma once

#include <span>
#include <vector>

#include "solver/engine/reasons.hpp"

namespace putlog::solver {

class Creep {
 public:
  /// A lap that may or may not stop can be left unfinished, for a search that has decisions to make.
  Creep(Engine& engine, Reasons& reasons, bool may_postpone)
      : engine_(engine), store_(engine.store()), reasons_(reasons), may_postpone_(may_postpone) {}

  /// Whether that is why it was interrupted.
  bool has_postponed() const { return has_postponed_; }

  /// Propagates as the engine does, and looks for such a lap whenever a fixpoint has taken twice as long again.
  Engine::Outcome propagate(FunctionRef<bool()> should_stop);

 private:
  /// A change of a bound, and the latest of its premises.
  struct Link {
    Position change;
    Premise pushed_by;
  };

  std::vector<Link> latest_lap();
  bool never_stops(std::span<const Link> lap);
  void fail(std::span<const Link> lap);

  Engine& engine_;
  Store& store_;
  Reasons& reasons_;
  bool may_postpone_;
  bool has_postponed_ = false;
};

}  // namespace putlog::solver

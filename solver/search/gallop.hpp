// Keeps a search from walking a wide domain value by value.
//
// A search that fixes a variable to a bound may learn no more than that this one value fails. When that has happened
// several times in a row, it asks only that the variable be near the bound, within a distance that doubles with each
// failure and halves with each success. The values are still tried in the same order.
#pragma once

#include <numeric>

#include "solver/engine/store.hpp"
#include "solver/tuning.hpp"

namespace putlog::solver {

class Gallop {
 public:
  explicit Gallop(const Store& store) : store_(store) {}

  /// A decision that brings an open variable to this bound, or towards it.
  Atom towards(VarId var, Change side) {
    const Value bound = store_.bound(var, side), sign = side == Change::lower ? 1 : -1;
    const auto within = [&](Value distance) {
      return ~Atom{var, static_cast<Comparison>(side), bound + sign * (distance + 1)};
    };
    if (store_.is_narrow(var)) return within(0);

    Walk& walk = walks_[var];
    const Wide moved = (Wide{bound} - walk.bound) * sign;
    if (moved > 0) {
      ++walk.failures;
      if (walk.failures > tuning::small_steps_before_doubling && moved <= 2 * walk.distance + 2)
        walk.distance = 2 * walk.distance + 1;
    } else if (moved == 0) {
      walk.distance /= 2;
    } else {
      walk = {};
    }
    walk.bound = bound;
    walk.distance = std::min(walk.distance, (store_.size(var) - 1) / 2);
    return within(static_cast<Value>(walk.distance));
  }

 private:
  struct Walk {
    Value bound = 0;  // At the last decision.
    Wide distance = 0;
    std::uint32_t failures = 0;
  };

  const Store& store_;
  HashMap<VarId, Walk> walks_;
};

}  // namespace putlog::solver

// Rows on demand. A refutation stays valid when rows that it does not use are left out, so a certificate may name the
// rows that it needs. Whatever it names, they are rows of the model, so the selection needs no trust.
#pragma once

#include "model/domain.hpp"
#include "support/ids.hpp"
#include "support/limits.hpp"

namespace putlog {

/// Both sets are counted from 1. By default they hold everything.
struct Selection {
  /// The constraints that are encoded at all. A 0-1 program needs no encoding, so it ignores this.
  Domain constraints{1, limits::magnitude};
  /// Of the rows that this gives, those that are written.
  Domain rows{1, limits::magnitude};

  bool has(ConstraintId id) const { return constraints.contains(Value{index_of(id)} + 1); }
};

}  // namespace putlog

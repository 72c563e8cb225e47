// What the scheduling predicates share with their earlier editions.
#pragma once

#include <array>

#include "model/predicates/statement.hpp"

namespace putlog::flatzinc {

void ends_before(Statement& s, const Sense& sense, VarId start, VarId length, VarId other_start);
void fixed_disjunctive(Statement& s, const std::vector<VarId>& starts, const std::vector<Value>& durations,
                       const std::vector<VarId>& presences = {});

/// Rectangles seen along one axis.
struct Extents {
  std::span<const VarId> starts, lengths;
};

/// One way for two rectangles to lie apart: along one axis, one ends before the other starts.
struct Separation {
  VarId start, length, other_start;

  /// Gives a new Boolean that says so.
  Atom state(Statement& s) const;
};

std::array<Separation, 4> separations_of(const Extents& x, const Extents& y, std::size_t i, std::size_t j);

}  // namespace putlog::flatzinc

// The record of every change to a domain, in order, and of what caused it.
#pragma once

#include <cstdint>

#include "model/atom.hpp"

namespace putlog::solver {

/// A place on the trail. What the declared domains already say holds at `declared`.
enum class Position : std::uint32_t { declared = 0, never = UINT32_MAX };
enum class Level : std::uint32_t { root = 0 };
enum class PropagatorId : std::uint32_t {};

/// An atom that some nogood mentions. The two low bits are its comparison, so negation flips the lowest.
enum class Literal : std::uint32_t { always = 0 };
constexpr Literal operator~(Literal literal) { return Literal{index_of(literal) ^ 1}; }

struct Cause {
  enum class Kind : std::uint8_t {
    decision,
    step,        // A step of the scaffold states it outright.
    nogood,      // `detail` is the literal that it made false.
    propagator,  // `detail` is the propagator's own note.
    assignment,  // A bound follows from `x == v`.
    hole,        // A bound moves off a value that was removed.
    bounds,      // `x == v` follows from the two bounds.
  };

  Kind kind;
  std::uint32_t source = 0;  // The id of the step, the nogood or the propagator.
  std::uint32_t detail = 0;
};

/// The first two index a variable's pair of bounds.
enum class Change : std::uint8_t { lower = 0, upper = 1, fixed = 2, removal = 3 };

struct Entry {
  Atom atom;          // As it was inferred. A bound may have moved further, over a gap of the declared domain.
  Value old_bound;    // For a change of a bound,
  Position previous;  // and the change of the same bound before it.
  std::uint32_t old_size;
  Cause cause;
  Level level;
  Change change;
};

/// A true atom, and the first position at which it held.
struct Premise {
  Atom atom;
  Position position;
};

}  // namespace putlog::solver

#pragma once

#include <cstdint>

#include "support/limits.hpp"

namespace putlog {

/// A value of a variable. The readers keep magnitudes within `limits::magnitude`, so negation and a step of one are
/// safe.
using Value = std::int64_t;

/// Holds products of two values, and the sums that the readers have checked.
using Wide = __int128;

enum class VarId : std::uint32_t {};
enum class ConstraintId : std::uint32_t {};

constexpr Wide magnitude(Wide number) { return number < 0 ? -number : number; }
constexpr bool fits_value(Wide number) { return magnitude(number) <= limits::magnitude; }

/// For a bound that may lie beyond every domain: one step past the limit means the same.
constexpr Value clamp_to_value(Wide number) {
  return static_cast<Value>(fits_value(number) ? number : number < 0 ? -limits::magnitude - 1 : limits::magnitude + 1);
}

constexpr Wide floor_div(Wide dividend, Wide divisor) {
  const Wide quotient = dividend / divisor;
  return quotient * divisor != dividend && (dividend < 0) != (divisor < 0) ? quotient - 1 : quotient;
}

constexpr Wide ceil_div(Wide dividend, Wide divisor) { return -floor_div(-dividend, divisor); }

}  // namespace putlog

// Interval arithmetic on integers, with infinite ends.
#pragma once

#include <algorithm>

#include "model/value.hpp"

namespace putlog::flatzinc {

/// Beyond every product of two values, and small enough that a few of them can be added.
inline constexpr Wide infinity = Wide{1} << 125;

struct Range {
  Wide lower = -infinity;
  Wide upper = infinity;

  Wide reach() const { return std::max(magnitude(lower), magnitude(upper)); }
  bool contains(Wide number) const { return lower <= number && number <= upper; }
  Range operator-() const { return {-upper, -lower}; }
  friend bool operator==(const Range&, const Range&) = default;
};

inline constexpr Range empty_range{infinity, -infinity};
inline constexpr Range naturals{.lower = 0};

inline Range within(Wide reach) { return {-reach, reach}; }

inline Range hull(Range left, Range right) {
  return {std::min(left.lower, right.lower), std::max(left.upper, right.upper)};
}

inline Wide times(Wide left, Wide right) {
  if (left == 0 || right == 0) return 0;
  if (fits_value(left) && fits_value(right)) return left * right;
  return (left < 0) == (right < 0) ? infinity : -infinity;
}

inline Range times(Range left, Range right) {
  const auto [lower, upper] = std::minmax({times(left.lower, right.lower), times(left.lower, right.upper),
                                           times(left.upper, right.lower), times(left.upper, right.upper)});
  return {lower, upper};
}

inline Range power(Range base, Range exponent) {
  Wide reach = 1;
  for (Wide step = 0; step < std::min<Wide>(exponent.upper, 64) && fits_value(reach); ++step) {
    reach = times(reach, std::max<Wide>(1, base.reach()));
  }
  return {base.lower >= 0 ? 0 : -reach, reach};
}

}  // namespace putlog::flatzinc

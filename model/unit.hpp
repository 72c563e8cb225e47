#pragma once

#include <optional>
#include <string>

#include "model/value.hpp"

namespace putlog {

/// What an integer of a flat model stands for, where the user's quantity is a decimal: `(value * multiplier + offset) /
/// denominator`. The multiplier and the denominator are positive.
struct Unit {
  Value multiplier = 1, offset = 0, denominator = 1;

  /// "12.5", or "38/3" if no decimal is exact.
  std::string exact(Wide value) const;
  double approximate(Wide value) const;
  /// Nothing, unless it is a whole number that fits.
  std::optional<Value> whole(Wide value) const;
  /// The value that a solver means by this number, which may be off by a millionth.
  std::optional<Value> value_for(long double number) const;

  friend bool operator==(const Unit&, const Unit&) = default;
};

}  // namespace putlog

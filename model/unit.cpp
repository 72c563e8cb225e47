#include "model/unit.hpp"

#include <fmt/format.h>

#include <cmath>

#include "support/rational.hpp"

namespace putlog {
namespace {

Rational quantity_of(Wide value, const Unit& unit) {
  return (Rational(fmt::format("{}", value)) * unit.multiplier + unit.offset) / unit.denominator;
}

}  // namespace

std::string Unit::exact(Wide value) const { return exact_text(quantity_of(value, *this)); }

double Unit::approximate(Wide value) const { return nearest_double(quantity_of(value, *this)); }

std::optional<Value> Unit::whole(Wide value) const {
  const Rational quantity = quantity_of(value, *this);
  if (quantity.get_den() != 1 || !quantity.get_num().fits_slong_p()) return std::nullopt;
  return quantity.get_num().get_si();
}

std::optional<Value> Unit::value_for(long double number) const {
  constexpr long double tolerance = 1e-6L;
  const long double value = (number * denominator - offset) / multiplier, nearest = std::round(value);
  if (!(std::abs(nearest) <= limits::magnitude)) return std::nullopt;
  // However large the number, it must not be far from a value for the step between two.
  const long double allowed = std::min(0.25L, tolerance * std::max(1.0L, std::abs(number)) * denominator / multiplier);
  return std::abs(value - nearest) <= allowed ? std::optional(static_cast<Value>(nearest)) : std::nullopt;
}

}  // namespace putlog

#include "model/conversion/doubles.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace putlog::conversion {
namespace {

Rational simplest_between(const Rational& low, const Rational& high) {
  const mpz_class whole = floor_of(high);
  if (low <= whole) return low <= 0 && high >= 0 ? 0 : whole;
  return whole + 1 / simplest_between(1 / (high - whole), 1 / (low - whole));
}

}  // namespace

bool is_as_written(const Rational& printed) {
  constexpr std::size_t most_digits = 12;
  std::string digits = exact_text(abs(printed));
  std::erase(digits, '.');
  return printed.get_den() == 1 || digits.size() - digits.find_first_not_of('0') <= most_digits;
}

Rational meant_by(const Rational& printed, Place place) {
  if (is_as_written(printed)) return printed;
  // Fractions of the kinds below are so sparse that one number in a hundred is near one by chance.
  const Rational tolerance = drift * std::max<Rational>(abs(printed), 1), sparse = 100 * tolerance;
  Rational fraction = simplest_between(printed - tolerance, printed + tolerance);
  if (sparse * fraction.get_den() * fraction.get_den() <= 1) return fraction;
  for (Rational step = 1; step >= sparse; step /= 10) {
    const Rational decimal = nearest_integer(printed / step) * step;
    if (abs(decimal - printed) <= tolerance) return decimal;
  }
  throw place.error(
      fmt::format("no simple fraction is within 1e-13 of {}; round it to at most 12 digits", exact_text(printed)));
}

bool has_printed_doubles(std::string_view text) {
  constexpr std::string_view blanks = " \t\n";
  bool has_long_number = false;
  for (std::size_t point = 0; (point = text.find('.', point)) != std::string_view::npos;) {
    const std::size_t start = text.find_last_of(blanks, point) + 1;
    point = std::min(text.find_first_of(blanks, point), text.size());
    const std::optional<Rational> number = parse_decimal(text.substr(start, point - start));
    if (number && parse_decimal(fmt::format("{:.17g}", nearest_double(*number))) != number) return false;
    has_long_number |= number && !is_as_written(*number);
  }
  return has_long_number;
}

}  // namespace putlog::conversion

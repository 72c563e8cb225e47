#include "support/rational.hpp"

#include <algorithm>
#include <cmath>

namespace putlog {
namespace {

mpz_class power_of_ten(std::size_t exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, exponent);
  return power;
}

/// Takes a sign off the text, if it has one.
int take_sign(std::string_view& text) {
  const int sign = text.starts_with('-') ? -1 : 1;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  return sign;
}

bool are_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

}  // namespace

std::optional<Rational> parse_decimal(std::string_view text) {
  const int sign = take_sign(text);
  long exponent = 0;
  if (const std::size_t letter = text.find_first_of("eE"); letter != std::string_view::npos) {
    std::string_view rest = text.substr(letter + 1);
    exponent = take_sign(rest);
    if (!are_digits(rest) || rest.size() > 3) return std::nullopt;
    exponent *= std::stol(std::string(rest));
    text = text.substr(0, letter);
  }
  std::string digits(text);
  if (const std::size_t point = digits.find('.'); point != std::string::npos)
    exponent -= std::ssize(digits.erase(point, 1)) - static_cast<long>(point);
  if (!are_digits(digits)) return std::nullopt;
  const Rational whole(sign * mpz_class(digits, 10));
  const mpz_class scale = power_of_ten(static_cast<std::size_t>(std::abs(exponent)));
  return exponent < 0 ? Rational(whole / scale) : Rational(whole * scale);
}

std::string exact_text(const Rational& number) {
  const std::size_t places = mpz_sizeinbase(number.get_den_mpz_t(), 2);
  const Rational shifted = abs(number) * power_of_ten(places);
  if (number.get_den() == 1 || shifted.get_den() != 1) return number.get_str();
  std::string digits = shifted.get_str();
  digits.insert(0, std::max(places + 1, digits.size()) - digits.size(), '0');
  digits.insert(digits.size() - places, ".");
  return (number < 0 ? "-" : "") + digits.substr(0, digits.find_last_not_of('0') + 1);
}

/// GMP rounds towards zero.
double nearest_double(const Rational& number) {
  const double inner = number.get_d(), outer = std::nextafter(inner, number < 0 ? -HUGE_VAL : HUGE_VAL);
  return std::isfinite(outer) && abs(outer - number) < abs(number - inner) ? outer : inner;
}

mpz_class floor_of(const Rational& number) {
  mpz_class result;
  mpz_fdiv_q(result.get_mpz_t(), number.get_num_mpz_t(), number.get_den_mpz_t());
  return result;
}

mpz_class nearest_integer(const Rational& number) { return floor_of(number + Rational(1, 2)); }

}  // namespace putlog

#include "model/conversion/scaling.hpp"

#include <fmt/format.h>

#include "support/limits.hpp"

namespace putlog::conversion {

std::string integer_text(const mpz_class& number, Place place) {
  if (abs(number) > limits::magnitude)
    throw place.error("scaled to integers, this passes the limit of 2^62 in magnitude; give its numbers fewer digits");
  return number.get_str();
}

Rational step_of(const Sum& sum) {
  mpz_class divisor = 0;
  for (const auto& [coefficient, name] : sum) divisor = gcd(divisor, coefficient.get_num());
  return divisor == 0 ? Rational(1) : Rational(Rational(divisor) / denominator_of(sum, 0));
}

mpz_class denominator_of(const Sum& sum, const Rational& constant) {
  mpz_class denominator = constant.get_den();
  for (const auto& [coefficient, name] : sum) denominator = lcm(denominator, coefficient.get_den());
  return denominator;
}

std::string linear_call(const Sum& sum, std::string_view relation, const Rational& constant, Place place,
                        std::string_view form, std::string_view control) {
  const Rational step = step_of(sum), steps = constant / step;
  std::vector<std::string> coefficients;
  std::vector<std::string_view> names;
  mpz_class right = relation == "lt" ? mpz_class(-floor_of(-steps) - 1) : floor_of(steps);
  if (relation.starts_with('l') || steps.get_den() == 1) {
    for (const auto& [coefficient, name] : sum) {
      if (coefficient == 0) continue;
      coefficients.push_back(integer_text(Rational(coefficient / step).get_num(), place));
      names.emplace_back(name);
    }
  } else {
    right = 1;  // No sum equals a constant between two steps, and the empty one is not 1.
  }
  return fmt::format("int_lin_{}{}([{}],[{}],{}{}{})", relation == "lt" ? "le" : relation, form,
                     fmt::join(coefficients, ","), fmt::join(names, ","), integer_text(right, place),
                     control.empty() ? "" : ",", control);
}

std::string range_text(const std::optional<mpz_class>& lower, const std::optional<mpz_class>& upper, Place place) {
  if (!lower && !upper) return "int";
  return fmt::format("{}..{}", lower ? integer_text(*lower, place) : "-infinity",
                     upper ? integer_text(*upper, place) : "infinity");
}

}  // namespace putlog::conversion

// Exact fractions, for the numbers that people write as decimals.
#pragma once

#include <gmpxx.h>

#include <optional>
#include <string>
#include <string_view>

namespace putlog {

using Rational = mpq_class;

/// Digits with an optional sign, point and exponent, and nothing else. The exponent has at most three digits.
std::optional<Rational> parse_decimal(std::string_view text);

/// "12.5", or "38/3" if no decimal is exact.
std::string exact_text(const Rational& number);
double nearest_double(const Rational& number);

mpz_class floor_of(const Rational& number);
mpz_class nearest_integer(const Rational& number);

}  // namespace putlog

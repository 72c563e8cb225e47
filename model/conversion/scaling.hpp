// Linear relations with fractions, as FlatZinc over integers.
#pragma once

#include <vector>

#include "support/rational.hpp"
#include "support/source.hpp"

namespace putlog::conversion {

/// Where a number or a relation was read, for a refusal.
struct Place {
  const Source* source;
  std::size_t offset;

  InputError error(std::string_view cause) const { return source->error_at(offset, cause); }
};

/// A coefficient and the name of an integer variable, for each term.
using Sum = std::vector<std::pair<Rational, std::string>>;

/// Throws if it is beyond the limit.
std::string integer_text(const mpz_class& number, Place place);
/// The greatest fraction of which each coefficient is a whole multiple, or 1 if they are all zero.
Rational step_of(const Sum& sum);
/// The least number by which the sum plus the constant is always whole.
mpz_class denominator_of(const Sum& sum, const Rational& constant);

/// The call of `int_lin_RELATION`, which is le, lt, eq or ne. `form` is "_reif" or "_imp" if there is a `control`.
std::string linear_call(const Sum& sum, std::string_view relation, const Rational& constant, Place place,
                        std::string_view form = "", std::string_view control = "");

/// The type of a variable with these bounds, either of which may be missing.
std::string range_text(const std::optional<mpz_class>& lower, const std::optional<mpz_class>& upper, Place place);

}  // namespace putlog::conversion

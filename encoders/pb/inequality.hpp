#pragma once

#include <cstdint>
#include <vector>

#include "support/ids.hpp"
#include "support/integer.hpp"

namespace putlog::pb {

using putlog::Integer;

enum class Variable : std::uint32_t {};
enum class Literal : std::uint32_t {};

constexpr Literal literal_of(Variable variable, bool positive = true) {
  return Literal{index_of(variable) << 1 | (positive ? 0U : 1U)};
}
constexpr Literal operator~(Literal literal) { return Literal{index_of(literal) ^ 1}; }
constexpr Variable variable_of(Literal literal) { return Variable{index_of(literal) >> 1}; }
constexpr bool is_negated(Literal literal) { return (index_of(literal) & 1) != 0; }

/// A constraint that a proof can cite: a row of the formula, counted from 1, or past those a line of a fragment.
/// `none` stands for one that holds under every assignment, and so need not be cited.
enum class Line : std::uint32_t { none = 0 };

struct Term {
  Integer coefficient;
  Literal literal;
};

/// A sum of literals with positive coefficients is at least the degree.
struct Inequality {
  std::vector<Term> terms;
  Integer degree;

  /// Adds a term of either sign.
  void add(const Integer& coefficient, Literal literal) {
    if (coefficient.is_positive()) terms.push_back({coefficient, literal});
    if (!coefficient.is_negative()) return;
    terms.push_back({-coefficient, ~literal});
    degree = degree - coefficient;
  }

  /// Makes it hold trivially when `condition` is false. Call it after the last `add`.
  void only_if(Literal condition) {
    if (degree.is_positive()) terms.push_back({degree, ~condition});
  }

  bool is_trivial() const { return !degree.is_positive(); }
};

}  // namespace putlog::pb

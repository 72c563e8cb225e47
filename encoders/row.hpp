#pragma once

#include <vector>

#include "encoders/pb/inequality.hpp"
#include "model/parts.hpp"

namespace putlog {

struct Summand {
  Wide coefficient;
  VarId var;
};

/// Counts its coefficient if the atom holds.
struct Indicator {
  Wide coefficient;
  Atom atom;
};

/// The one form that every family is encoded in: if all the conditions hold, the sum is at least `at_least`.
/// With no sum, it says that the conditions cannot all hold.
struct Row {
  std::vector<Atom> conditions = {};
  std::vector<Summand> terms = {};
  std::vector<Indicator> indicators = {};
  Wide at_least = 1;
  pb::Line line = pb::Line::none;

  /// The sum is at most what it was at least.
  Row mirrored() const {
    Row row = *this;
    for (Summand& term : row.terms) term.coefficient = -term.coefficient;
    for (Indicator& indicator : row.indicators) indicator.coefficient = -indicator.coefficient;
    row.at_least = -at_least;
    return row;
  }

  /// The sum is less than what it was at least.
  Row opposite() const {
    Row row = mirrored();
    ++row.at_least;
    return row;
  }

  Row given(Atom condition) const {
    Row row = *this;
    row.conditions.push_back(condition);
    return row;
  }
};

/// The sum of the relation's terms is at least its constant, under its conditions.
inline Row at_least_constant(const Linear& linear) {
  Row row{.conditions = linear.conditions, .at_least = linear.constant};
  for (const auto& [coefficient, var] : linear.terms) row.terms.push_back({coefficient, var});
  return row;
}

/// `left - right >= gap`.
inline Row difference_row(VarId left, VarId right, Wide gap = 0) {
  return {.terms = {{1, left}, {-1, right}}, .at_least = gap};
}

}  // namespace putlog

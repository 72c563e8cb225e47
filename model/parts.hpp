// The constraint families. A constraint of the model is the conjunction of one or more parts, and each family of parts
// has a file of the same name in solver/, encoders/ and justifiers/. A constant is a variable with one value.
#pragma once

#include <variant>
#include <vector>

#include "model/domain.hpp"

namespace putlog {

struct Term {
  Value coefficient;
  VarId var;

  friend bool operator==(const Term&, const Term&) = default;
};

/// At least one of the atoms holds.
struct Clause {
  std::vector<Atom> atoms;
};

enum class Relation { at_most, equal, not_equal };

/// If all the conditions hold, the sum of the terms stands in the relation to the constant. The terms' variables are
/// distinct and not fixed, and no coefficient is zero.
struct Linear {
  std::vector<Atom> conditions;
  std::vector<Term> terms;
  Relation relation;
  Wide constant;
};

/// An odd number of these 0-1 variables is 1.
struct Parity {
  std::vector<VarId> vars;
};

/// `result` equals the entry at `index`, where the entries are numbered from `first`.
struct Element {
  VarId index;
  Value first;
  std::vector<VarId> entries;
  VarId result;
};

/// `result` is the greatest of the entries. Coefficients are 1 or -1, which covers minimum and absolute value.
struct Maximum {
  Term result;
  std::vector<Term> entries;
};

using Part = std::variant<Clause, Linear, Parity, Element, Maximum>;

}  // namespace putlog

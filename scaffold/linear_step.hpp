// What a linear step and a definition hold beyond the fields of every step.
#pragma once

#include <cstdint>
#include <vector>

#include "model/parts.hpp"

namespace putlog {

/// Counts its coefficient if the atom holds.
struct AtomTerm {
  Value coefficient;
  Atom atom;
};

/// A multiple of one linear relation of the model. An equation is read as "at least", or as "at most" if the
/// multiplier is negative.
struct ConstraintMultiple {
  Value multiplier;
  ConstraintId constraint;
  std::uint32_t part = 0;
  std::uint32_t piece = 0;  // For a part with several relations: an entry of a maximum, say.
};

/// The terms add up to `at_least` or more. A definition has only `terms`, whose sum is its new variable.
struct LinearStep {
  std::vector<Term> terms = {};
  std::vector<AtomTerm> atom_terms = {};
  Value at_least = 0;

  std::vector<ConstraintMultiple> constraints = {};
  /// One for each antecedent of the step. With zero, the antecedent only narrows a domain.
  std::vector<Value> multipliers = {};
  Value divisor = 1;
};

}  // namespace putlog

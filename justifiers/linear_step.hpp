// Linear steps: a claim that a sum of rows contradicts the negation of.
#pragma once

#include <span>
#include <string>
#include <variant>

#include "justifiers/prover/prover.hpp"

namespace putlog {

/// A multiple of an earlier step, as a normalised row with its line. A clause is a row of conditions alone.
struct RowMultiple {
  Value multiplier;
  const Row* row;
};

struct LinearArgument {
  std::span<const ConstraintMultiple> constraints;
  std::span<const RowMultiple> rows;
  std::span<const Lemma> narrowings;     // Those with one open atom narrow a domain.
  std::span<const Row* const> premises;  // Rows that are not added up, but bound a machine's work or a load.
  Value divisor;
};

/// A new line for the normalised claim, or why the argument does not show it.
std::variant<pb::Line, std::string> justify_linear(const Row& claim, const LinearArgument& argument, Prover& prover);

/// Whether a deduction can add up the row's terms without overflow.
bool is_within_limits(const Row& row, const EncodedVariables& variables);

}  // namespace putlog

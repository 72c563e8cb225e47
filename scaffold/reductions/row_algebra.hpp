// What the reductions ask of rows and programs.
#pragma once

#include "model/opb/program.hpp"

namespace putlog::opb {

/// What making the literal true adds to the sum, which is negative if the row has its negation.
Integer gain(const Row& row, Literal literal);
/// The greatest common divisor of the weights, or 1 if there are none.
Integer common_divisor(const Row& row);
/// The same solutions, with no weight above the degree.
Row saturated(Row row);
/// Saturated, and then the weights have no common divisor.
Row tightened(Row row);
std::uint64_t hash_of_literals(const Row& row);

/// Shows that one row implies another: so many times the one, and so many times the other's negation, add up to a
/// contradiction.
struct Implication {
  Integer premise_times, negation_times;
};
/// Finds it for a row with weights and a degree that are no worse, for a parallel row, and for a contradiction.
std::optional<Implication> find_implication(const Row& premise, const Row& conclusion);

/// What making the literal true adds to the objective.
inline Integer cost_of(const Program& program, Literal literal) {
  return program.objective ? gain(*program.objective, literal) : 0;
}
/// The variables that the objective or a row mentions.
IdVector<VarId, bool> used_variables(const Program& program);

}  // namespace putlog::opb

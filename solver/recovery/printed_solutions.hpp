// Reads what a solver printed in FlatZinc's output format.
#pragma once

#include "model/solutions.hpp"
#include "support/function_ref.hpp"

namespace putlog {

/// Visits each solution, with the offset of its end. It must give every output a value of its domain; the other
/// variables' values mean nothing.
void read_printed_solutions(const Model& model, const Source& source,
                            FunctionRef<void(const Assignment&, std::size_t)> visit);

/// None may repeat.
SolutionList parse_solutions(const Model& model, const Source& source);

}  // namespace putlog

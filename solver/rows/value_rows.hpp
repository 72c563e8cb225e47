// What the model says in linear terms about single values.
#pragma once

#include "solver/rows/row.hpp"

namespace putlog::solver {

/// Adds the rows of all-different, circuit, cardinality, element and tables, and of the engine's clauses that `rows`
/// lacks. Variables with few values get an indicator for each, with rows that tie those to the variable.
void add_value_rows(std::vector<RowRef>& rows, Engine& engine, RowDomains& domains);

/// Adds a term that is `weight` if the atom holds, and otherwise 0. False if the rows have no variable for that.
[[nodiscard]] bool add_atom(ExactRow& row, Value weight, Atom atom, const RowDomains& domains);

/// The row that says that the inference's atoms do not all hold, or null.
RowRef row_of_clause(ExactRow::Inference inference, const RowDomains& domains);

}  // namespace putlog::solver

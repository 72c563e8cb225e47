// An integer program as FlatZinc. Each row is scaled to integers, and so is a continuous column that an equation makes
// a sum of integer ones.
#pragma once

#include "model/conversion/linear_program.hpp"

namespace putlog::conversion {

struct FlatProgram {
  std::string text;
  IdVector<ColumnId, std::string> names;       // Of the flat variables.
  IdVector<ColumnId, mpz_class> denominators;  // A column is its variable over this.
  /// Each continuous column that is not fixed with the number of its equation, after those that it depends on.
  std::vector<std::pair<ColumnId, std::size_t>> definitions;
};

FlatProgram flatzinc_of(const LinearProgram& program, const Source& source);

}  // namespace putlog::conversion

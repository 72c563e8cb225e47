// The files in which HiGHS and SCIP write their answers.
#pragma once

#include "model/conversion/linear_program.hpp"

namespace putlog {

struct SolutionFile {
  enum class Status { none, optimal, infeasible };

  Status status = Status::none;
  std::optional<Rational> objective;
  /// A column that the file leaves out is zero. Nothing, if the file holds no solution.
  std::optional<IdVector<conversion::ColumnId, Rational>> values;
};

/// Nothing, if it is no such file.
std::optional<SolutionFile> read_solution_file(const Source& source, const conversion::LinearProgram& program);

}  // namespace putlog

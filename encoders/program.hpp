// A 0-1 program needs no encoding: its variables and literals have the same numbers in a formula.
#pragma once

#include "encoders/pb/formula.hpp"
#include "model/model.hpp"
#include "model/opb/program.hpp"

namespace putlog {

enum class FormulaForm {
  published,          // For whoever runs VeriPB. A 0-1 program is the user's own text, if VeriPB reads that right.
  rewritten,          // For the checker. A 0-1 program is its rows, as they were read.
  without_objective,  // For a refutation of a better objective. Likewise, but without the line that states the
                      // objective.
};

constexpr pb::Literal as_pb(opb::Literal literal) {
  return pb::literal_of(pb::Variable{index_of(var_of(literal))}, !is_negated(literal));
}
pb::Inequality as_pb(const opb::Row& row);

/// A formula with the program's variables, and no rows yet.
pb::Formula formula_for(const opb::Program& program, OutputFile* file);
/// What VeriPB reads for the user's file: its own text, or else its rows. The formula has the program's variables.
void write_program(const opb::Program& program, const Source& source, pb::Formula& formula, FormulaForm form);
/// As OPB, without the rows that have been removed.
void write_program(const opb::Program& program, OutputFile& file);

}  // namespace putlog

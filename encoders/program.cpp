#include "encoders/program.hpp"

#include <fmt/core.h>

namespace putlog {

pb::Inequality as_pb(const opb::Row& row) {
  pb::Inequality inequality{{}, row.degree};
  inequality.terms.reserve(row.terms.size());
  for (const auto& [weight, literal] : row.terms) inequality.terms.push_back({weight, as_pb(literal)});
  return inequality;
}

pb::Formula formula_for(const opb::Program& program, OutputFile* file) {
  pb::Formula formula(file);
  for (const std::string& name : program.names) formula.add_variable(name);
  return formula;
}

void write_program(const opb::Program& program, const Source& source, pb::Formula& formula, FormulaForm form) {
  if (form == FormulaForm::published && program.reason_for_copy.empty()) {
    formula.copy(source.text);
    return formula.set_row_count(program.rows.size());
  }
  if (form != FormulaForm::without_objective && program.objective)
    formula.set_objective(as_pb(*program.objective), program.is_maximised);
  // A row that always holds still takes a number.
  for (const opb::Row& row : program.rows)
    formula.add([&] { return row.is_trivial() ? pb::Inequality{} : as_pb(row); });
}

void write_program(const opb::Program& program, OutputFile& file) {
  pb::Formula formula = formula_for(program, &file);
  // The names are not renumbered, and a solver that reads x1 to xN needs room for the highest.
  std::string variables;
  std::max(program.highest_number(), Integer(program.names.size())).append_to(variables);
  formula.add_comment(fmt::format("#variable= {} #constraint= {}", variables, program.count_rows()));
  if (program.objective) formula.set_objective(as_pb(*program.objective), program.is_maximised);
  for (const opb::Row& row : program.rows) {
    if (!row.is_trivial()) formula.add([&] { return as_pb(row); });
  }
}

}  // namespace putlog

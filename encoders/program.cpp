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

void write_program(const opb::Program& program, OutputFile& file) {
  pb::Formula formula = formula_for(program, &file);
  // The names are not renumbered, and a solver that reads x1 to xN needs room for the highest.
  formula.add_comment(fmt::format("#variable= {} #constraint= {}", program.names.size(), program.count_rows()));
  if (program.objective) formula.set_objective(as_pb(*program.objective), program.is_maximised);
  for (const opb::Row& row : program.rows) formula.add(as_pb(row));
}

}  // namespace putlog

// Collects a 0-1 program, and makes products and soft constraints linear. VeriPB cannot see a mistake here. Each
// added variable is defined in both directions, so the solutions and their costs are exactly those of the file.
#pragma once

#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "model/model.hpp"
#include "model/opb/program.hpp"

namespace putlog::opb {

class ProgramBuilder {
 public:
  /// The file's line that the next rows come from.
  void set_line(std::uint32_t line) { line_ = line; }

  VarId variable(std::string_view name);
  /// A literal that is true exactly if all of these are.
  Literal product(std::vector<Literal> factors);

  void require(Row row) { program_.add(std::move(row), line_); }
  bool has_objective() const { return program_.objective.has_value(); }
  void set_objective(Row minimised, bool is_maximised = false);
  /// Adds the cost to the objective, which must be set, wherever the row does not hold.
  void prefer(Row row, const Integer& cost);
  /// The objective so far is less than this.
  void require_cost_below(const Integer& top);

  Program finish() &&;

 private:
  Literal added_variable();
  void name_added_variables();

  Program program_;
  NameMap<VarId> vars_;
  std::map<std::vector<Literal>, Literal> products_;
  std::uint32_t line_ = 0;
};

}  // namespace putlog::opb

#include "model/opb/program_builder.hpp"

#include <algorithm>

#include "support/sort.hpp"

namespace putlog::opb {
namespace {

/// Holds exactly where the row does not.
Row negation_of(const Row& row) {
  Row negation = row.opposite_sense();
  negation.degree += 1;
  return negation;
}

/// Holds where the row does, or the literal.
Row unless(Literal excuse, Row row) {
  row.normalise();
  if (!row.is_trivial()) row.terms.push_back({row.degree, excuse});
  return row;
}

}  // namespace

VarId ProgramBuilder::variable(std::string_view name) {
  auto known = vars_.find(name);
  if (known == vars_.end()) known = vars_.emplace(name, program_.names.add(std::string(name))).first;
  return known->second;
}

Literal ProgramBuilder::added_variable() {
  program_.added.push_back(program_.names.add({}));
  return literal_of(program_.added.back());
}

Literal ProgramBuilder::product(std::vector<Literal> factors) {
  sort_unique(factors);
  if (factors.size() == 1) return factors.front();
  if (const auto known = products_.find(factors); known != products_.end()) return known->second;
  const Literal all = products_[factors] = added_variable();
  std::vector<Literal> all_or_one_is_false = {all};
  for (const Literal factor : factors) {
    program_.product_definitions.push_back(program_.rows.next_id());
    require(Row::clause({~all, factor}));
    all_or_one_is_false.push_back(~factor);
  }
  program_.product_definitions.push_back(program_.rows.next_id());
  require(Row::clause(all_or_one_is_false));
  return all;
}

void ProgramBuilder::set_objective(Row minimised, bool is_maximised) {
  program_.objective = std::move(minimised);
  program_.is_maximised = is_maximised;
}

void ProgramBuilder::prefer(Row row, const Integer& cost) {
  row.normalise();
  const bool is_one_literal = row.terms.size() == 1 && !row.is_trivial() && !row.slack().is_negative();
  const Literal is_violated = is_one_literal ? ~row.terms.front().literal : added_variable();
  if (!is_one_literal) {
    require(unless(is_violated, row));
    require(unless(~is_violated, negation_of(row)));
  }
  program_.objective->terms.push_back({cost, is_violated});
  program_.penalties.push_back({{cost, is_violated}, line_});
}

void ProgramBuilder::require_cost_below(const Integer& top) {
  require(negation_of({program_.objective->terms, top}));
  program_.top_cost = top;
}

/// They go on from the file's last `xN`, so that other solvers can read what we write of the program.
void ProgramBuilder::name_added_variables() {
  if (program_.added.empty()) return;
  Integer number = program_.highest_number();
  for (const VarId var : program_.added) (number += 1).append_to(program_.names[var] = "x");
}

Program ProgramBuilder::finish() && {
  if (program_.objective) program_.objective->normalise();
  name_added_variables();
  program_.unused_prefix = "aux_";
  while (
      std::ranges::any_of(program_.names, [&](const auto& name) { return name.starts_with(program_.unused_prefix); })) {
    program_.unused_prefix += '_';
  }
  return std::move(program_);
}

}  // namespace putlog::opb

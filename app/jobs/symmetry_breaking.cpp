#include "app/jobs/symmetry_breaking.hpp"

#include <set>

#include "justifiers/reductions/formula_symmetries.hpp"
#include "justifiers/reductions/symmetry.hpp"
#include "scaffold/reductions/integer_symmetries.hpp"
#include "solver/presolver/presolve.hpp"

namespace putlog {

std::vector<opb::Reduction> find_symmetries(const Model& model) {
  using Kind = opb::Reduction::Kind;
  const FormulaSymmetries formula(model);
  const SymmetryCheck check(formula.program());
  std::vector<opb::Reduction> reductions{{Kind::order}};
  std::set<opb::Literal> moved;
  for (const std::vector<opb::Literal>& generator : symmetries_of(formula.marked_program())) {
    std::vector<opb::Literal> pairs = formula.on_variables(generator);
    try {
      check.require_symmetry(formula.on_formula(pairs));
    } catch (const NotCertified&) {
      continue;  // The elaborator could not tell the formula's own variables apart either.
    }
    for (const opb::Literal literal : pairs) moved.insert(opb::literal_of(var_of(literal)));
    reductions.push_back({Kind::symmetry, std::move(pairs)});
  }
  std::vector<opb::Literal> order;
  std::size_t bits = 0;
  for (const opb::Literal literal : moved) {
    if (!opb::can_be_ordered(model.domain(var_of(literal)))) continue;
    bits += formula.bits_of(var_of(literal)).size();
    if (bits > shape_of(Kind::order).most_literals) break;
    order.push_back(literal);
  }
  std::erase_if(reductions, [&](const opb::Reduction& each) {
    return each.kind == Kind::symmetry &&
           opb::IntegerLexLeader(model, opb::Permutation(each.literals), order).constraint.terms.empty();
  });
  reductions.front().literals = std::move(order);
  return reductions.size() > 1 ? reductions : std::vector<opb::Reduction>();
}

}  // namespace putlog

#include "solver/engine/value_readers.hpp"

#include "model/evaluate.hpp"
#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

template <typename... Families>
bool is_one_of(const Part& part) {
  return (std::holds_alternative<Families>(part) || ...);
}

bool reads_values(const Linear& linear, const Store& store) {
  return linear.relation == Relation::equal ? becomes_clauses(linear, store) : linear.relation == Relation::not_equal;
}

}  // namespace

IdVector<VarId, std::uint32_t> count_value_readers(const Model& model, const Store& store) {
  IdVector<VarId, std::uint32_t> readers(model.variables.size(), 0);
  const auto count_atoms = [&](std::span<const Atom> atoms) {
    for (const Atom& atom : atoms) readers[atom.var] += atom.is_bound() ? 0 : 1;
  };
  for (const Constraint& constraint : model.constraints) {
    for (const Part& part : constraint.parts) {
      if (const auto* const clause = std::get_if<Clause>(&part)) {
        count_atoms(clause->atoms);
      } else if (const auto* const linear = std::get_if<Linear>(&part); linear && !reads_values(*linear, store)) {
        count_atoms(linear->conditions);
      } else if (!is_one_of<Maximum, Product, Cumulative, Disjunctive>(part)) {
        for (const VarId var : scope_of(part)) ++readers[var];
      }
    }
  }
  return readers;
}

}  // namespace putlog::solver

#include "scaffold/reductions/row_algebra.hpp"

#include <algorithm>

namespace putlog::opb {
namespace {

bool refutes_negation(const Row& premise, const Row& conclusion, const Implication& times) {
  Row sum{{}, times.premise_times * premise.degree + times.negation_times * (1 - conclusion.degree)};
  for (const auto& [weight, literal] : premise.terms) sum.terms.push_back({times.premise_times * weight, literal});
  for (const auto& [weight, literal] : conclusion.terms) sum.terms.push_back({-times.negation_times * weight, literal});
  sum.normalise();
  return sum.slack().is_negative();
}

}  // namespace

Integer gain(const Row& row, Literal literal) {
  const auto found = std::ranges::lower_bound(row.terms, literal_of(var_of(literal)), {}, &Term::literal);
  if (found == row.terms.end() || var_of(found->literal) != var_of(literal)) return 0;
  return found->literal == literal ? found->weight : -found->weight;
}

Integer common_divisor(const Row& row) {
  Integer divisor = row.terms.empty() ? 1 : 0;
  for (auto term = row.terms.begin(); term != row.terms.end() && divisor != 1; ++term) {
    divisor = divisor.common_divisor(term->weight);
  }
  return divisor;
}

Row saturated(Row row) {
  for (Term& term : row.terms) term.weight = std::min(term.weight, row.degree);
  return row;
}

Row tightened(Row row) {
  row = saturated(std::move(row));
  const Integer divisor = common_divisor(row);
  for (Term& term : row.terms) term.weight = term.weight.divided_up(divisor);
  row.degree = row.degree.divided_up(divisor);
  return row;
}

std::uint64_t hash_of_literals(const Row& row) {
  std::uint64_t hash = 0;
  for (const Term& term : row.terms) hash = mix_hash(hash, index_of(term.literal));
  return hash;
}

std::optional<Implication> find_implication(const Row& premise, const Row& conclusion) {
  if (premise.slack().is_negative()) return Implication{1, 0};
  for (const Implication& times : {Implication{1, 1}, {common_divisor(conclusion), common_divisor(premise)}}) {
    if (refutes_negation(premise, conclusion, times)) return times;
  }
  return std::nullopt;
}

IdVector<VarId, bool> used_variables(const Program& program) {
  IdVector<VarId, bool> is_used(program.names.size(), false);
  const auto mark = [&](const Row& row) {
    for (const Term& term : row.terms) is_used[var_of(term.literal)] = true;
  };
  std::ranges::for_each(program.rows, mark);
  if (program.objective) mark(*program.objective);
  return is_used;
}

}  // namespace putlog::opb

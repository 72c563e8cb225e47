#include "model/opb/program.hpp"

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

Row Row::clause(const std::vector<Literal>& literals) {
  Row row{{}, 1};
  for (const Literal literal : literals) row.terms.push_back({1, literal});
  row.normalise();
  return row;
}

void Row::normalise() {
  if (!std::ranges::is_sorted(terms, {}, &Term::literal)) std::ranges::sort(terms, {}, &Term::literal);
  auto kept = terms.begin();
  for (auto term = terms.begin(); term != terms.end();) {
    const VarId var = var_of(term->literal);
    Integer weight;  // Of the variable itself.
    for (; term != terms.end() && var_of(term->literal) == var; ++term) {
      if (is_negated(term->literal)) {
        degree -= term->weight;
        weight -= term->weight;
      } else {
        weight += term->weight;
      }
    }
    if (weight.is_negative()) {
      degree -= weight;
      *kept++ = {-weight, ~literal_of(var)};
    } else if (weight.is_positive()) {
      *kept++ = {std::move(weight), literal_of(var)};
    }
  }
  terms.erase(kept, terms.end());
}

Integer Row::slack() const {
  Integer slack = -degree;
  for (const Term& term : terms) slack += term.weight;
  return slack;
}

Integer Row::gain(Literal literal) const {
  const auto found = std::ranges::lower_bound(terms, literal_of(var_of(literal)), {}, &Term::literal);
  if (found == terms.end() || var_of(found->literal) != var_of(literal)) return 0;
  return found->literal == literal ? found->weight : -found->weight;
}

Integer Row::common_divisor() const {
  Integer divisor = terms.empty() ? 1 : 0;
  for (auto term = terms.begin(); term != terms.end() && divisor != 1; ++term) {
    divisor = divisor.common_divisor(term->weight);
  }
  return divisor;
}

Row Row::saturated() const {
  Row row = *this;
  for (Term& term : row.terms) term.weight = std::min(term.weight, degree);
  return row;
}

Row Row::tightened() const {
  Row row = saturated();
  const Integer divisor = row.common_divisor();
  for (Term& term : row.terms) term.weight = term.weight.divided_up(divisor);
  row.degree = degree.divided_up(divisor);
  return row;
}

std::uint64_t Row::hash() const {
  std::uint64_t hash = 0;
  for (const Term& term : terms) hash = mix_hash(hash, index_of(term.literal));
  return hash;
}

std::optional<Implication> find_implication(const Row& premise, const Row& conclusion) {
  if (premise.slack().is_negative()) return Implication{1, 0};
  for (const Implication& times : {Implication{1, 1}, {conclusion.common_divisor(), premise.common_divisor()}}) {
    if (refutes_negation(premise, conclusion, times)) return times;
  }
  return std::nullopt;
}

void Program::add(Row row, std::uint32_t line) {
  row.normalise();
  rows.push_back(row.is_trivial() ? Row{} : std::move(row));
  lines.push_back(line);
}

IdVector<VarId, bool> Program::used_variables() const {
  IdVector<VarId, bool> is_used(names.size(), false);
  const auto mark = [&](const Row& row) {
    for (const Term& term : row.terms) is_used[var_of(term.literal)] = true;
  };
  std::ranges::for_each(rows, mark);
  if (objective) mark(*objective);
  return is_used;
}

std::size_t Program::count_variables() const {
  return static_cast<std::size_t>(std::ranges::count(used_variables(), true));
}

std::size_t Program::count_rows() const {
  return rows.size() - static_cast<std::size_t>(std::ranges::count_if(rows, &Row::is_trivial));
}

}  // namespace putlog::opb

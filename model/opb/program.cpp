#include "model/opb/program.hpp"

#include <algorithm>

namespace putlog::opb {

Row Row::clause(const std::vector<Literal>& literals) {
  Row row{{}, 1};
  for (const Literal literal : literals) row.terms.push_back({1, literal});
  row.normalise();
  return row;
}

Row Row::opposite_sense() const {
  Row row{terms, -degree};
  for (Term& term : row.terms) term.weight = -term.weight;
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

void Program::add(Row row, std::uint32_t line) {
  row.normalise();
  rows.push_back(row.is_trivial() ? Row{} : std::move(row));
  lines.push_back(line);
}

Integer Program::highest_number() const {
  Integer highest;
  for (const std::string_view name : names) {
    if (name.size() > 1 && name[0] == 'x' && name.find_first_not_of("0123456789", 1) == std::string_view::npos)
      highest = std::max(highest, Integer::parse(name.substr(1)));
  }
  return highest;
}

std::size_t Program::count_rows() const {
  return rows.size() - static_cast<std::size_t>(std::ranges::count_if(rows, &Row::is_trivial));
}

}  // namespace putlog::opb

#include "scaffold/reductions/lex_leader.hpp"

#include <algorithm>

namespace putlog::opb {
namespace {

/// Later links seldom prune, and the proof is quadratic in their number. Part of the scaffold format.
constexpr std::size_t most_links = 100;

}  // namespace

Permutation::Permutation(std::span<const Literal> pairs) {
  for (std::size_t i = 0; i + 1 < pairs.size(); i += 2) {
    images_[var_of(pairs[i])] = is_negated(pairs[i]) ? ~pairs[i + 1] : pairs[i + 1];
  }
}

Literal Permutation::operator()(Literal literal) const {
  const auto found = images_.find(var_of(literal));
  return found == images_.end() ? literal : is_negated(literal) ? ~found->second : found->second;
}

Row Permutation::operator()(Row row) const {
  for (Term& term : row.terms) term.literal = (*this)(term.literal);
  row.normalise();
  return row;
}

LexLeader::LexLeader(const Permutation& permutation, std::span<const Literal> order, VarId first_guard)
    : first_guard_(first_guard) {
  for (const Literal own : order) {
    const Literal image = permutation(own);
    const bool is_swap = !is_negated(image) && permutation(image) == own;
    if (image == own || (is_swap && std::ranges::count(links_, image, &Link::own) > 0)) continue;
    links_.push_back({own, image, is_swap});
    if (image == ~own || links_.size() == most_links) break;  // A variable never ties with its negation.
  }
}

std::vector<Row> LexLeader::definition(std::size_t link) const {
  if (link == 0) return {};
  const Link& before = links_[link - 1];
  std::vector<Row> clauses{guarded(link, {before.own, ~before.image})};
  if (link > 1) clauses.push_back(guarded(link, {guard(link - 1)}));
  clauses.push_back(guarded(link - 1, {~before.own, guard(link)}));
  clauses.push_back(guarded(link - 1, {before.image, guard(link)}));
  return clauses;
}

Row LexLeader::guarded(std::size_t link, std::vector<Literal> literals) const {
  if (link > 0) literals.push_back(~guard(link));
  return Row::clause(literals);
}

}  // namespace putlog::opb

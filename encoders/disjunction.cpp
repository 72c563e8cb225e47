// A flag for each conjunction, and for each piece of one, which is true exactly when that holds. Some conjunction does.
#include "encoders/families.hpp"

namespace putlog {

namespace {

Atom at_least_so_many(Wide count, const std::vector<Atom>& atoms, Encoder& encoder) {
  Row row{.at_least = count};
  for (const Atom& atom : atoms) row.indicators.push_back({1, atom});
  return encoder.reify(row).flag;
}

void add_pieces(const Linear& relation, std::vector<Atom>& pieces, Encoder& encoder) {
  const Row row = at_least_constant(relation);
  const Atom is_at_most = encoder.reify(row.mirrored()).flag;
  if (relation.relation == Relation::at_most) return pieces.push_back(is_at_most);
  const Atom is_equal = at_least_so_many(2, {is_at_most, encoder.reify(row).flag}, encoder);
  pieces.push_back(relation.relation == Relation::equal ? is_equal : ~is_equal);
}

void add_pieces(const Disjunction::Membership& membership, std::vector<Atom>& pieces, Encoder& encoder) {
  const VarId var = membership.var;
  const Domain excluded = encoder.model().domain(var).without(membership.allowed);
  for (const auto& [first, last] : excluded.intervals()) {
    pieces.push_back(at_least_so_many(1, {at_most(var, first - 1), at_least(var, last + 1)}, encoder));
  }
}

}  // namespace

Layout encode(const Disjunction& disjunction, Encoder& encoder) {
  DisjunctionLayout layout;
  std::vector<Atom> none_holds;
  for (const auto& [memberships, relations] : disjunction.conjunctions) {
    const RowId first_row = encoder.next_row();
    std::vector<Atom> pieces;
    for (const Disjunction::Membership& membership : memberships) add_pieces(membership, pieces, encoder);
    for (const Linear& relation : relations) add_pieces(relation, pieces, encoder);
    const Atom holds = at_least_so_many(pieces.size(), pieces, encoder);
    layout.cases.push_back({holds, first_row, encoder.next_row()});
    none_holds.push_back(~holds);
  }
  layout.some_case = encoder.forbid(std::move(none_holds));
  return layout;
}

}  // namespace putlog

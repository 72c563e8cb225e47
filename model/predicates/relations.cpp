#include "model/predicates/relations.hpp"

namespace putlog::flatzinc {

Sense Sense::also(Atom condition) const {
  Sense narrower = *this;
  narrower.conditions.push_back(condition);
  return narrower;
}

std::vector<Atom> negated(std::vector<Atom> atoms) {
  for (Atom& atom : atoms) atom = ~atom;
  return atoms;
}

void Relations::any_of(const Sense& sense, std::vector<Atom> atoms) {
  if (!sense.holds) return all_of(sense.opposite(), negated(std::move(atoms)));
  for (const Atom& condition : sense.conditions) atoms.push_back(~condition);
  clause(std::move(atoms));
}

void Relations::all_of(const Sense& sense, std::vector<Atom> atoms) {
  if (!sense.holds) return any_of(sense.opposite(), negated(std::move(atoms)));
  for (const Atom& atom : atoms) any_of(sense, {atom});
}

void Relations::equate(const Sense& sense, VarId left, VarId right) {
  linear(sense, {{1, left}, {-1, right}}, Relation::equal, 0);
}

}  // namespace putlog::flatzinc

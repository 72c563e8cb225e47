#include "encoders/families.hpp"

namespace putlog {

Layout encode(const Clause& clause, Encoding& encoding) {
  std::vector<Atom> negations = clause.atoms;
  for (Atom& atom : negations) atom = ~atom;
  encoding.forbid(std::move(negations));
  return {};
}

}  // namespace putlog

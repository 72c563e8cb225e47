#include "encoders/families.hpp"

namespace putlog {

Layout encode(const Clause& clause, Encoder& encoder) {
  std::vector<Atom> negations = clause.atoms;
  for (Atom& atom : negations) atom = ~atom;
  encoder.forbid(std::move(negations));
  return {};
}

}  // namespace putlog

#include "solver/propagators/families.hpp"

namespace putlog::solver {

void post(const Clause& clause, Engine& engine) {
  std::vector<Atom> negations = clause.atoms;
  for (Atom& atom : negations) atom = ~atom;
  engine.forbid(negations, "clause");
}

}  // namespace putlog::solver

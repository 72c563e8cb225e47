#include "solver/search/implications.hpp"

#include <set>

namespace putlog::solver {

bool assume(Searcher& searcher, std::span<const Atom> atoms) {
  return searcher.search({.assumptions = atoms, .pauses_after_assumptions = true}) == Searcher::Outcome::paused;
}

StepId log_implication(Searcher& searcher, Atom decision, Atom implied) {
  const Store& store = searcher.store();
  Reasons& reasons = searcher.reasons();
  if (reasons.sink() == nullptr) return StepId::none;
  std::vector<StepId> antecedents;
  for (std::set<Position> open{store.premise(implied).position}; !open.empty();) {
    const Position position = open.extract(std::prev(open.end())).value();
    if (position == Position::declared || position == store.end_of(Level::root)) continue;
    const bool is_fact = position < store.end_of(Level::root);
    if (!is_fact)
      reasons.all_premises(position, [&](const Premise& premise) { return open.insert(premise.position), true; });
    if (const StepId step = is_fact ? reasons.root_step(position) : reasons.step_of(position); step != StepId::none)
      antecedents.push_back(step);
  }
  std::ranges::reverse(antecedents);
  const std::array atoms{decision, ~implied};
  return reasons.sink()->add({.kind = StepKind::nogood, .atoms = atoms, .antecedents = antecedents});
}

}  // namespace putlog::solver

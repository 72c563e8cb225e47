#include "elaborator/arguments.hpp"

#include "scaffold/linear_text.hpp"

namespace putlog {

Argument argument_of(const Step& step) {
  switch (step.kind) {
    case StepKind::inference: return step.antecedents.empty() ? Argument::constraint : Argument::replay;
    case StepKind::nogood: return Argument::replay;
    case StepKind::linear: return Argument::sum;
    case StepKind::solution: return Argument::solution;
    case StepKind::definition: return Argument::definition;
    case StepKind::conclusion: break;
  }
  return Argument::conclusion;
}

Citation citation_in_replay(StepKind cited) {
  if (cited == StepKind::definition) return Citation::equation;
  return cited == StepKind::linear ? Citation::row : Citation::clause;
}

Citation citation_in_sum(StepKind cited, Value multiplier) {
  if (multiplier != 0 || cited == StepKind::definition) return citation_in_replay(cited);
  return cited == StepKind::linear ? Citation::premise : Citation::narrowing;
}

bool cites_a_cycle(const Step& step, const Model& model, FunctionRef<const Step&(StepId)> step_of) {
  const auto moves_a_bound = [&](const Step& link) {
    return link.constraint && link.concludes_atom && link.atoms.back().is_bound() &&
           !mentions_defined(model, link.atoms);
  };
  if (step.antecedents.empty() || !moves_a_bound(step_of(step.antecedents.back()))) return false;
  VarId pusher = step_of(step.antecedents.back()).atoms.back().var;
  return std::ranges::all_of(step.antecedents, [&](StepId id) {
    const Step& link = step_of(id);
    return moves_a_bound(link) &&
           std::ranges::count(link.reason(), std::exchange(pusher, link.atoms.back().var), &Atom::var) > 0;
  });
}

}  // namespace putlog

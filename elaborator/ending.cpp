#include "elaborator/ending.hpp"

namespace putlog {
namespace {

Ending ending_at(pb::Line evidence, pb::Fragment& fragment, Linker& linker) {
  LinkedFragment linked = linker.link(fragment, {.checked = {}, .lasting = {evidence}, .retiring = {}});
  const pb::ProofId id = linked.placement.ids[fragment.place_of(evidence)];
  return {std::move(fragment), std::move(linked), id};
}

}  // namespace

pb::Line bound_evidence(Prover& prover, Value bound, pb::Line nothing_is_better) {
  const Encoding& encoding = prover.encoding();
  const Atom reached = ~encoding.model().better_than(bound);
  // A bound past the whole domain can come only from a contradiction, which is its own evidence.
  if (prover.variables().is_always_false(prover.variables().canonical(reached))) return nothing_is_better;
  pb::Cut meaning(prover.bound_line(reached.var, reached.comparison, reached.value));
  const pb::Inequality claim = prover.expand(encoding.objective_at_least(encoding.as_minimised(bound)));
  return prover.fragment().by_contradiction(claim, {&meaning, 1}, {&nothing_is_better, 1});
}

Ending declared_bound(const Encoding& encoding, Value bound, Linker& linker) {
  pb::Fragment fragment(encoding.formula());
  DeductionPool pool(encoding.variables());
  Prover prover(encoding, fragment, pool);
  return ending_at(bound_evidence(prover, bound, pb::Line::none), fragment, linker);
}

Ending contradict_bound(const Encoding& encoding, Value bound, pb::Line better, pb::ProofId evidence, Linker& linker) {
  const EncodedVariables& variables = encoding.variables();
  const pb::Key key{index_of(Shared::evidence)};
  linker.share_line(key, evidence);
  pb::Fragment fragment(encoding.formula());
  const pb::Line shown = fragment.import(key);
  const bool is_contradiction = variables.is_always_true(variables.canonical(encoding.model().better_than(bound)));
  return ending_at(is_contradiction ? shown : fragment.derive(pb::Cut(shown).add(better)), fragment, linker);
}

}  // namespace putlog

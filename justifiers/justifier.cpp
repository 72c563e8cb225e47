#include "justifiers/justifier.hpp"

#include "justifiers/families.hpp"
#include "justifiers/positive_cycle.hpp"

namespace putlog {

std::span<const Atom> Justifier::canonical(std::span<const Atom> atoms) {
  const std::span<Atom> copy = copy_into(arena_, atoms);
  for (Atom& atom : copy) atom = prover_.variables().canonical(atom);
  return copy;
}

std::optional<Lemma> Justifier::inference(const Step& step) {
  const SequenceMap<Atom, Lemma>::Key key(step.atoms, step.constraint ? index_of(*step.constraint) : UINT32_MAX);
  if (const Lemma* known = inferences_.find(key)) return *known;
  std::optional<Lemma> lemma;
  prover_.deduce([&](Deduction& deduction) {
    for (const Atom& atom : step.atoms) deduction.assume(atom);
    if (!deduction.is_refuted() && step.constraint) refute_constraint(*step.constraint, step.hint, deduction);
    if (deduction.is_refuted()) lemma = {canonical(step.atoms), deduction.conclude()};
  });
  if (lemma) inferences_.insert(key, *lemma);
  return lemma;
}

void Justifier::refute_constraint(ConstraintId id, std::size_t hint, Deduction& deduction) {
  const Encoding& encoding = prover_.encoding();
  const std::vector<Part>& parts = encoding.model().constraints[id].parts;
  const auto try_part = [&](std::size_t number) {
    if (deduction.is_refuted()) return;
    std::visit([&](const auto& family) { refute(family, encoding.part(id, number), deduction); }, parts[number]);
  };
  if (parts.size() == 1) return try_part(0);
  if (hint < parts.size()) try_part(hint);

  // Another solver sees the constraint whole, so its event may need several parts, each building on the others.
  constexpr int most_rounds = 100;
  std::size_t before = 0;
  for (int round = 0; round < most_rounds && !deduction.is_refuted() && before != deduction.progress(); ++round) {
    before = deduction.progress();
    for (std::size_t number = 0; number < parts.size(); ++number) try_part(number);
  }
  if (!deduction.is_refuted()) refute_by_stacks(id, deduction);
}

std::optional<Lemma> Justifier::refute_afresh(std::span<const Atom> atoms, FunctionRef<void(Deduction&)> argue) {
  std::optional<Lemma> lemma;
  prover_.deduce([&](Deduction& deduction) {
    for (const Atom& atom : atoms) deduction.assume(atom);
    argue(deduction);
    if (deduction.is_refuted()) lemma = {canonical(atoms), deduction.conclude_afresh()};
  });
  return lemma;
}

std::optional<Lemma> Justifier::nogood(std::span<const Atom> atoms, std::span<const Lemma> antecedents) {
  return refute_afresh(atoms, [&](Deduction& deduction) {
    // One sweep is enough when the antecedents are in order.
    for (std::size_t before = 0; !deduction.is_refuted() && before != deduction.progress();) {
      before = deduction.progress();
      for (const Lemma& antecedent : antecedents) deduction.apply(antecedent);
    }
  });
}

std::optional<Lemma> Justifier::nogood(std::span<const Atom> atoms, std::span<const Lemma> antecedents,
                                       std::span<const Row* const> rows) {
  return refute_afresh(atoms, [&](Deduction& deduction) {
    // Rows can converge slowly, so the sweeps are limited.
    std::size_t sweeps_left = antecedents.size() + rows.size();
    for (std::size_t before = 0; !deduction.is_refuted() && before != deduction.progress() && sweeps_left-- > 0;) {
      before = deduction.progress();
      for (const Lemma& antecedent : antecedents) deduction.apply(antecedent);
      for (const Row* row : rows) deduction.settle({row, 1});
    }
  });
}

std::optional<Lemma> Justifier::positive_cycle(std::span<const Atom> atoms, std::span<const Step* const> antecedents) {
  return refute_afresh(atoms, [&](Deduction& deduction) { refute_positive_cycle(antecedents, deduction); });
}

Lemma Justifier::from_row(const Row& row, std::span<const Atom> atoms) {
  Lemma lemma{canonical(atoms)};
  prover_.deduce([&](Deduction& deduction) {
    for (const Atom& atom : atoms) deduction.assume(atom);
    if (!deduction.settle({&row, 1})) throw std::logic_error("a row does not imply its own lemma");
    lemma.line = deduction.conclude();
  });
  return lemma;
}

}  // namespace putlog

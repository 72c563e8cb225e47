// Turns the steps of a scaffold into lemmas.
#pragma once

#include <optional>

#include "justifiers/prover/prover.hpp"

namespace putlog {

class Justifier {
 public:
  explicit Justifier(Prover& prover) : prover_(prover) {}

  /// Nothing, if the constraint's justifiers find no argument. An inference that repeats is derived once.
  std::optional<Lemma> inference(const Step& step);
  /// Nothing, if the antecedents do not propagate to a conflict. The lemma's line is new.
  std::optional<Lemma> nogood(std::span<const Atom> atoms, std::span<const Lemma> antecedents);
  /// The same, where some of the antecedents are rows.
  std::optional<Lemma> nogood(std::span<const Atom> atoms, std::span<const Lemma> antecedents,
                              std::span<const Row* const> rows);
  /// The same, for antecedents that are a cycle of inferred bounds.
  std::optional<Lemma> positive_cycle(std::span<const Atom> atoms, std::span<const Step* const> antecedents);
  /// A lemma that a row implies by itself.
  Lemma from_row(const Row& row, std::span<const Atom> atoms);

  /// A lasting copy, in canonical form.
  std::span<const Atom> canonical(std::span<const Atom> atoms);

 private:
  std::optional<Lemma> refute_afresh(std::span<const Atom> atoms, FunctionRef<void(Deduction&)> argue);
  void refute_constraint(ConstraintId id, std::size_t hint, Deduction& deduction);

  Prover& prover_;
  SequenceMap<Atom, Lemma> inferences_;
  std::pmr::monotonic_buffer_resource arena_;
};

}  // namespace putlog

// Writes lemmas about atoms into a fragment of the proof, each at most once.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "justifiers/encoding.hpp"
#include "justifiers/proof/fragment.hpp"
#include "justifiers/prover/sequence_map.hpp"
#include "justifiers/prover/value_map.hpp"
#include "scaffold/step.hpp"

namespace putlog {

class Deduction;

/// Canonical atoms that cannot all hold, and a line that is violated when they do. So the line propagates at least what
/// the clause would, although it need not be that clause.
struct Lemma {
  std::span<const Atom> atoms;
  pb::Line line = pb::Line::none;
};

/// The kinds of line that outlive their fragment.
enum class Shared : std::uint32_t {
  step,
  definition,
  link,
  passing,
  at_most_one,
  product_bound,
  table_support,
  table_block,
  evidence,
  transitivity,
  spacing,
  order_of_starts,
  one_leaves,
  one_enters,
  flow,
  flow_needs_arc,
  flow_needs_bit,
  flow_limit,
  leg,
  balance,
  clause
};

inline pb::Key key_of(StepId step) { return {index_of(Shared::step), index_of(step)}; }

/// Of the definition of a positive canonical atom.
inline pb::Key key_of(Atom positive) {
  return {index_of(Shared::definition), index_of(positive.var), index_of(positive.comparison), positive.value};
}

/// Scratch space whose size follows the model. A thread keeps it from one fragment to the next.
class DeductionPool {
 public:
  explicit DeductionPool(const EncodedVariables& variables);
  ~DeductionPool();

 private:
  friend class Prover;
  const EncodedVariables& variables_;
  std::vector<std::unique_ptr<Deduction>> deductions_;
  std::size_t in_use_ = 0;
};

class Prover {
 public:
  Prover(const Encoding& encoding, pb::Fragment& fragment, DeductionPool& pool);

  const Encoding& encoding() const { return encoding_; }
  const EncodedVariables& variables() const { return variables_; }
  pb::Fragment& fragment() { return fragment_; }

  /// Runs `argue` on a deduction that starts from the declared domains. Calls may nest.
  void deduce(FunctionRef<void(Deduction&)> argue);

  /// The clause that the atoms cannot all hold, or a part of it, which `argue` must show from them alone.
  Lemma lemma(std::vector<Atom> atoms, FunctionRef<void(Deduction&)> argue);
  /// A line that does not depend on any event, derived once in the whole proof. `derive` must make it last.
  pb::Line shared(const pb::Key& key, FunctionRef<pb::Line()> derive);
  /// The same for the clause that these canonical atoms cannot all hold.
  Lemma shared_clause(std::span<const Atom> atoms, FunctionRef<pb::Line()> derive);
  /// Nothing, if this fragment has yet to derive it.
  std::optional<pb::Line> find_shared(const pb::Key& key) const;
  pb::Line derive(pb::Cut& cut);
  /// The clause of the canonical atoms' negations, from the hints.
  pb::Line rup(std::span<const Atom> atoms, std::span<const pb::Line> hints);
  /// The same, unless the fragment has that clause already.
  Lemma rup_once(std::span<const Atom> atoms, std::span<const pb::Line> hints);
  /// A row, each case of which one of the cuts proves.
  pb::Line by_cases(const Row& claim, std::array<pb::Cut, 2> cases, std::span<const pb::Line> hints = {});
  pb::Inequality expand(Row row);

  /// Of an open canonical atom, which the proof defines if the formula does not.
  pb::Literal literal(Atom atom) {
    return variables_.is_bit(atom.var) ? variables_.bit_literal(atom) : definition_of(atom).literal(atom);
  }
  /// The line that says what a canonical atom means. For a bit there is none, since it is its own meaning.
  pb::Line definition(Atom atom);
  /// A new variable of the proof that is true when both literals are.
  AtomDefinition conjunction(const pb::Key& key, pb::Literal one, pb::Literal other);
  /// The line that gives the variable's declared bound, or the definition of a tighter one.
  pb::Line bound_line(VarId var, Comparison side, Value value);
  /// A line by which one canonical atom propagates another of the same variable that it implies.
  pb::Line link(Atom from, Atom to);
  /// Appends lines by which a bound or an assignment rules out these inner values of its variable, which are sorted.
  void link_to_removals(Atom from, std::span<const Value> values, std::vector<pb::Line>& lines);

 private:
  struct AtomPair {
    Atom from, to;
    bool operator==(const AtomPair&) const = default;
    std::uint64_t hash() const {
      return mix_hash(from.hash(), static_cast<std::uint64_t>(to.value) << 2 | index_of(to.comparison));
    }
  };

  AtomDefinition definition_of(Atom atom) {
    const Atom positive = AtomDefinition::positive(atom);
    const AtomDefinition known = definitions_[positive.is_bound() ? 0 : 1].get(atom.var, positive.value);
    return known.first_line != pb::Line::none ? known : define(positive);
  }
  AtomDefinition define(Atom positive);
  void link_along(Atom from, Comparison side, const auto& values, std::vector<pb::Line>& lines);
  pb::Line passing(Atom bound, Value value, Atom next_bound);
  pb::Line derive_link(Atom from, Atom to);

  const Encoding& encoding_;
  const EncodedVariables& variables_;
  pb::Fragment& fragment_;
  DeductionPool& pool_;
  std::array<ValueMap<AtomDefinition>, 2> definitions_;  // Of bounds, and of equalities.
  HashMap<AtomPair, pb::Line> links_, passings_;
  HashMap<pb::Key, pb::Line> shared_;
  HashMap<pb::Key, AtomDefinition> conjunctions_;
  SequenceMap<pb::Cut::Instruction, pb::Line> cuts_;
  SequenceMap<Atom, Lemma> lemmas_;
  std::pmr::monotonic_buffer_resource arena_;
  std::vector<pb::Literal> literals_;
};

}  // namespace putlog

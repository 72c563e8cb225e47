#include "justifiers/prover/prover.hpp"

#include <array>

#include "justifiers/prover/deduction.hpp"

namespace putlog {

DeductionPool::DeductionPool(const EncodedVariables& variables) : variables_(variables) {}
DeductionPool::~DeductionPool() = default;

Prover::Prover(const Encoding& encoding, pb::Fragment& fragment, DeductionPool& pool)
    : encoding_(encoding),
      variables_(encoding.variables()),
      fragment_(fragment),
      pool_(pool),
      definitions_{ValueMap<AtomDefinition>(variables_), ValueMap<AtomDefinition>(variables_)} {
  pool_.in_use_ = 0;
}

void Prover::deduce(FunctionRef<void(Deduction&)> argue) {
  if (pool_.in_use_ == pool_.deductions_.size())
    pool_.deductions_.push_back(std::make_unique<Deduction>(pool_.variables_));
  Deduction& deduction = *pool_.deductions_[pool_.in_use_++];
  deduction.restart(*this);
  argue(deduction);
  --pool_.in_use_;
}

Lemma Prover::lemma(std::vector<Atom> atoms, FunctionRef<void(Deduction&)> argue) {
  for (Atom& atom : atoms) atom = variables_.canonical(atom);
  const SequenceMap<Atom, Lemma>::Key key(atoms);
  if (const Lemma* known = lemmas_.find(key)) return *known;
  Lemma result;
  deduce([&](Deduction& deduction) {
    for (const Atom& atom : atoms) deduction.assume(atom);
    if (!deduction.is_refuted()) argue(deduction);
    if (!deduction.is_refuted()) throw std::logic_error("a lemma does not follow: a justifier has a bug");
    result = deduction.conclude_clause();
  });
  lemmas_.insert(key, result);
  return result;
}

pb::Line Prover::shared(const pb::Key& key, FunctionRef<pb::Line()> derive) {
  if (const auto known = shared_.find(key); known != shared_.end()) return known->second;
  const std::size_t lines_before = fragment_.lines().size();
  const pb::Line line = derive();
  const bool is_new_and_last = fragment_.is_own(line) && fragment_.place_of(line) >= lines_before &&
                               fragment_.place_of(line) + 1 == fragment_.lines().size();
  if (is_new_and_last && fragment_.lines().back().key == pb::Fragment::no_key) fragment_.share_last(key);
  return shared_[key] = line;
}

/// Two hashes name it. If they ever named two clauses, the checker would refuse the proof.
Lemma Prover::shared_clause(std::span<const Atom> atoms, FunctionRef<pb::Line()> derive) {
  const SequenceMap<Atom, Lemma>::Key key(atoms);
  if (const Lemma* known = lemmas_.find(key)) return *known;
  std::uint64_t first = 0, second = 1;
  for (const Atom& atom : atoms) {
    first = mix_hash(first, atom.hash());
    second = mix_hash(second + first, static_cast<std::uint64_t>(atom.value));
  }
  const pb::Key name{index_of(Shared::clause), size32(atoms), static_cast<std::int64_t>(first),
                     static_cast<std::int64_t>(second)};
  const Lemma lemma{copy_into(arena_, atoms), shared(name, derive)};
  lemmas_.insert(key, lemma);
  return lemma;
}

std::optional<pb::Line> Prover::find_shared(const pb::Key& key) const {
  const auto known = shared_.find(key);
  return known != shared_.end() ? std::optional(known->second) : std::nullopt;
}

pb::Line Prover::derive(pb::Cut& cut) {
  const std::span<const pb::Cut::Instruction> instructions = cut.instructions();
  if (instructions.empty()) return pb::Line::none;
  if (instructions.size() == 1 && instructions[0].number == 1) return instructions[0].line;
  const SequenceMap<pb::Cut::Instruction, pb::Line>::Key key(instructions);
  if (const pb::Line* known = cuts_.find(key)) return *known;
  const pb::Line line = fragment_.derive(cut);
  cuts_.insert(key, line);
  return line;
}

pb::Line Prover::rup(std::span<const Atom> atoms, std::span<const pb::Line> hints) {
  literals_.clear();
  for (const Atom& atom : atoms) {
    if (variables_.is_always_false(atom)) return fragment_.rup(pb::Inequality{}, {});
    literals_.push_back(~literal(atom));
  }
  return fragment_.rup(literals_, hints);
}

Lemma Prover::rup_once(std::span<const Atom> atoms, std::span<const pb::Line> hints) {
  const SequenceMap<Atom, Lemma>::Key key(atoms);
  if (const Lemma* known = lemmas_.find(key)) return *known;
  const Lemma lemma{copy_into(arena_, atoms), rup(atoms, hints)};
  lemmas_.insert(key, lemma);
  return lemma;
}

pb::Line Prover::by_cases(const Row& claim, std::array<pb::Cut, 2> cases, std::span<const pb::Line> hints) {
  const pb::Inequality inequality = expand(claim);
  return inequality.is_trivial() ? pb::Line::none : fragment_.by_contradiction(inequality, cases, hints);
}

pb::Inequality Prover::expand(Row row) {
  variables_.normalise(row);
  return variables_.expand(row, [&](Atom atom) { return literal(atom); });
}

AtomDefinition Prover::define(Atom positive) {
  const auto remembered = [&](AtomDefinition definition) {
    definitions_[positive.is_bound() ? 0 : 1].set(positive.var, positive.value, definition);
    return definition;
  };
  if (const AtomDefinition* stated = variables_.find_definition(positive)) return remembered(*stated);

  pb::Inequality if_true = expand(variables_.meaning(positive)), if_false = expand(variables_.meaning(~positive));
  const pb::Variable variable = fragment_.next_variable();
  if_true.only_if(pb::literal_of(variable, true));
  if_false.only_if(pb::literal_of(variable, false));
  return remembered({variable, fragment_.define(key_of(positive), variables().name_of(positive), if_true, if_false)});
}

AtomDefinition Prover::conjunction(const pb::Key& key, pb::Literal one, pb::Literal other) {
  if (const auto known = conjunctions_.find(key); known != conjunctions_.end()) return known->second;
  const pb::Variable variable = fragment_.next_variable();
  const pb::Literal both = pb::literal_of(variable);
  return conjunctions_[key] = {variable, fragment_.define(key, "", {{{1, one}, {1, other}, {2, ~both}}, 2},
                                                          {{{1, ~one}, {1, ~other}, {1, both}}, 1})};
}

pb::Line Prover::definition(Atom atom) {
  return variables_.is_bit(atom.var) ? pb::Line::none : definition_of(atom).line(atom);
}

pb::Line Prover::bound_line(VarId var, Comparison side, Value value) {
  const Atom bound = variables_.canonical({var, side, value});
  return variables_.is_always_true(bound) ? variables_.domain_line(var, side) : definition(bound);
}

pb::Line Prover::link(Atom from, Atom to) {
  // A link also propagates backwards, so it is kept under one of its two readings.
  const AtomPair pair =
      from.comparison < (~to).comparison || (from.comparison == (~to).comparison && from.value < to.value)
          ? AtomPair{from, to}
          : AtomPair{~to, ~from};
  if (const auto known = links_.find(pair); known != links_.end()) return known->second;
  const pb::Line line = derive_link(pair.from, pair.to);
  return links_[pair] = line;
}

void Prover::link_to_removals(Atom from, std::span<const Value> values, std::vector<pb::Line>& lines) {
  const auto above = std::ranges::partition_point(
      values, [&](Value value) { return from.comparison != Comparison::at_most && value < from.value; });
  link_along(from, Comparison::at_least, std::span(values.begin(), above) | std::views::reverse, lines);
  link_along(from, Comparison::at_most, std::span(above, values.end()), lines);
}

/// The values lie ever further from `from`. A link to each would take a lemma for every pair of a bound and a value, so
/// many are passed in a chain, whose lemmas depend only on neighbours.
void Prover::link_along(Atom from, Comparison side, const auto& values, std::vector<pb::Line>& lines) {
  constexpr std::size_t shortest_chain = 3;
  if (values.size() < shortest_chain) {
    for (const Value value : values) lines.push_back(link(from, not_equal(from.var, value)));
    return;
  }
  const auto bound_past = [&](Value value) {
    return variables_.canonical({from.var, side, side == Comparison::at_least ? value + 1 : value - 1});
  };
  Atom bound = bound_past(values.front());
  if (from != bound) lines.push_back(link(from, bound));
  for (auto value = values.begin(); std::next(value) != values.end(); ++value) {
    const Atom next_bound = bound_past(*std::next(value));
    lines.push_back(passing(std::exchange(bound, next_bound), *value, next_bound));
  }
  lines.push_back(definition(equal(from.var, values.back())));
}

/// The bound rules out the value next to it, and implies a weaker one.
pb::Line Prover::passing(Atom bound, Value value, Atom next_bound) {
  if (const auto known = passings_.find({bound, next_bound}); known != passings_.end()) return known->second;
  const std::array hints = {link(bound, next_bound), definition(equal(bound.var, value))};
  const pb::Line line =
      fragment_.rup(expand({{bound}, {}, {{1, not_equal(bound.var, value)}, {1, next_bound}}, 2}), hints);
  fragment_.share_last({index_of(Shared::passing), index_of(bound.var), bound.value, next_bound.value});
  return passings_[{bound, next_bound}] = line;
}

/// `from` is a bound unless both atoms are about single values, because `link` orders the pair so.
pb::Line Prover::derive_link(Atom from, Atom to) {
  pb::Line line{};
  if (to.is_bound()) {
    line = fragment_.derive(pb::Cut(definition(from)).add(definition(~to)).saturate());
  } else {
    const auto [lower, upper] = variables_.bounds_of(~to);
    const bool is_above = from.comparison == Comparison::at_most ? false : from.value > to.value;
    const Atom passed = is_above ? ~upper : ~lower;
    if (from == passed) return definition(~to);
    const std::array hints = {link(from, passed), definition(~to)};
    line = rup(std::array{from, ~to}, hints);
  }
  const std::int64_t comparisons = 4 * index_of(from.comparison) + index_of(to.comparison);
  fragment_.share_last({index_of(Shared::link), index_of(from.var), from.value, to.value, comparisons});
  return line;
}

}  // namespace putlog

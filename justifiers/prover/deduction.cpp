#include "justifiers/prover/deduction.hpp"

namespace putlog {
namespace {

/// Two rows can push a bound along a wide domain one step at a time, and tracing that back costs the square of the
/// steps. Justifiers settle inside loops of their own, so all rounds past the usual few share one allowance.
constexpr int usual_rounds = 8, most_extra_rounds = 1'000;
/// A wide domain has too many values to try one by one.
constexpr int most_values_tried = 100'000;

}  // namespace

Deduction::Deduction(const EncodedVariables& variables) : variables_(variables), facts_(1), removals_(variables) {
  states_.reserve(variables.size());
  for (std::size_t var = 0; var < variables.size(); ++var) {
    const auto [lower, upper] = variables.hull(id_at<VarId>(var));
    states_.push_back({{lower, upper}, {}});
  }
}

void Deduction::restart(Prover& prover) {
  prover_ = &prover;
  extra_rounds_ = 0;
  undo_to(FactId{1});
  if (!kept_rows_.empty()) kept_rows_.clear();
  arena_.release();
}

void Deduction::undo_to(FactId end) {
  for (; facts_.next_id() > end; facts_.pop_back()) {
    const Fact& fact = facts_.back();
    State& state = states_[fact.atom.var];
    state.last[index_of(fact.atom.comparison)] = fact.previous;
    if (fact.atom.is_bound()) state.bounds[index_of(fact.atom.comparison)] = fact.old_bound;
    if (fact.atom.comparison == Comparison::not_equal) removals_.clear(fact.atom.var, fact.atom.value);
  }
  is_refuted_ = false;
  contradictory_assumption_.reset();
}

Value Deduction::next_value(VarId var, Value value) const {
  for (value = std::max(value + 1, lower(var)); value < upper(var); ++value) {
    value = variables_.at_or_above(var, value);
    if (removal_of(var, value) == FactId::none) break;
  }
  return value;
}

void Deduction::describe_domain(VarId var, std::vector<Atom>& atoms) const {
  if (is_fixed(var)) return atoms.push_back(equal(var, lower(var)));
  atoms.push_back(at_least(var, lower(var)));
  atoms.push_back(at_most(var, upper(var)));
  const auto first = std::ssize(atoms);
  for (FactId id = states_[var].last[index_of(Comparison::not_equal)]; id != FactId::none; id = facts_[id].previous) {
    if (Interval{lower(var), upper(var)}.contains(facts_[id].atom.value)) atoms.push_back(facts_[id].atom);
  }
  std::sort(atoms.begin() + first, atoms.end());
}

void Deduction::push(Atom atom, const Why& why) {
  State& state = states_[atom.var];
  const FactId id = facts_.next_id();
  Value old_bound = 0;
  if (atom.comparison == Comparison::at_least) old_bound = std::exchange(state.bounds[0], atom.value);
  if (atom.comparison == Comparison::at_most) {
    old_bound = std::exchange(state.bounds[1], variables_.at_or_below(atom.var, atom.value));
  }
  if (atom.comparison == Comparison::not_equal) removals_.set(atom.var, atom.value, id);
  facts_.push_back({atom, why, old_bound, std::exchange(state.last[index_of(atom.comparison)], id), false});
}

/// The atom is canonical, and neither true nor false yet.
void Deduction::learn(Atom atom, const Why& why) {
  const VarId var = atom.var;
  push(atom, why);
  if (atom.comparison == Comparison::equal) {
    const auto [from, to] = variables_.bounds_of(atom);
    if (!holds(from)) push(from, {Source::assignment});
    if (!holds(to)) push(to, {Source::assignment});
    return;
  }
  while (removal_of(var, lower(var)) != FactId::none) {
    push(variables_.canonical(at_least(var, lower(var) + 1)), {Source::removal});
  }
  while (removal_of(var, upper(var)) != FactId::none) {
    push(variables_.canonical(at_most(var, upper(var) - 1)), {Source::removal});
  }
}

void Deduction::refute(const Why& why) {
  is_refuted_ = true;
  conflict_ = why;
  conflict_lines_.clear();
}

void Deduction::assume(Atom atom) {
  if (is_refuted_ || holds(atom)) return;
  atom = variables_.canonical(atom);
  if (!holds(~atom)) return learn(atom, {Source::assumption});
  contradictory_assumption_ = atom;
  conflict_premises_.assign(1, ~atom);
  refute({.source = Source::lemma, .atoms = conflict_premises_});
}

void Deduction::apply(const Lemma& lemma) {
  if (is_refuted_) return;
  Why why{.source = Source::lemma, .atoms = lemma.atoms, .line = lemma.line};
  for (std::uint32_t i = 0; i < lemma.atoms.size(); ++i) {
    if (holds(lemma.atoms[i])) continue;
    if (why.concluded != no_term && lemma.atoms[why.concluded] != lemma.atoms[i]) return;
    why.concluded = i;
  }
  if (why.concluded == no_term) return refute(why);
  if (const Atom conclusion = ~lemma.atoms[why.concluded]; !holds(conclusion)) learn(conclusion, why);
}

void Deduction::apply(const Row& row, bool propagates) {
  if (is_refuted_) return;
  const Atom* open = nullptr;
  for (const Atom& condition : row.conditions) {
    if (holds(condition)) continue;
    if (!propagates || (open != nullptr && *open != condition) || holds(~condition)) return;
    open = &condition;
  }
  Wide slack = -row.at_least;
  for (const auto& [coefficient, var] : row.terms) slack += coefficient * (coefficient > 0 ? upper(var) : lower(var));
  for (const auto& [coefficient, atom] : row.indicators) {
    if (coefficient > 0 ? !holds(~atom) : holds(atom)) slack += coefficient;
  }
  if (slack >= 0) {
    if (open == nullptr && propagates) propagate_terms(row, slack);
  } else if (open == nullptr) {
    refute({.source = Source::row, .row = &row});
  } else {
    learn(~*open, {.source = Source::row, .concluded = size32(row.terms) + size32(row.indicators), .row = &row});
  }
}

void Deduction::propagate_terms(const Row& row, Wide slack) {
  Why why{.source = Source::row, .concluded = 0, .row = &row};
  for (const auto& [coefficient, var] : row.terms) {
    if (magnitude(coefficient) * (Wide{upper(var)} - lower(var)) > slack) {
      const auto room = static_cast<Value>(slack / magnitude(coefficient));
      learn(variables_.canonical(coefficient > 0 ? at_least(var, upper(var) - room) : at_most(var, lower(var) + room)),
            why);
    }
    ++why.concluded;
  }
  for (const auto& [coefficient, atom] : row.indicators) {
    if (magnitude(coefficient) > slack && !holds(atom) && !holds(~atom)) learn(coefficient > 0 ? atom : ~atom, why);
    ++why.concluded;
  }
}

bool Deduction::settle(std::span<const Row> rows) {
  // A row that is violated already gives the shortest proof, and that is the common case.
  for (const Row& row : rows) apply(row, false);
  std::size_t before = 0;
  for (int round = 0; !is_refuted_ && std::exchange(before, progress()) != progress(); ++round) {
    if (round >= usual_rounds && ++extra_rounds_ > most_extra_rounds) break;
    for (const Row& row : rows) apply(row, true);
  }
  return is_refuted_;
}

void Deduction::contradict(std::span<const Atom> premises, std::span<const pb::Line> lines) {
  if (is_refuted_) return;
  conflict_premises_.clear();
  for (const Atom& premise : premises) conflict_premises_.push_back(variables_.canonical(premise));
  refute({.source = Source::lemma, .atoms = conflict_premises_});
  conflict_lines_.assign(lines.begin(), lines.end());
}

bool Deduction::rule_out(Atom atom, FunctionRef<void()> argue) {
  if (is_refuted_ || holds(~atom)) return true;
  if (holds(atom)) {
    argue();
    return is_refuted_;
  }
  const FactId start = facts_.next_id();
  assume(atom);
  argue();
  if (!is_refuted_) {
    undo_to(start);
    return false;
  }
  trace(start);
  const Lemma lemma =
      hints_.size() == 1 ? Lemma{copy_into<Atom>(arena_, used_), hints_.front()} : prover_->rup_once(used_, hints_);
  undo_to(start);
  apply(lemma);
  return true;
}

bool Deduction::refute_each_value(VarId var, FunctionRef<void(Value)> argue) {
  for (int tried = 0; !is_refuted_ && tried < most_values_tried; ++tried) {
    const Value value = lower(var);
    if (!rule_out(equal(var, value), [&] { argue(value); })) break;
  }
  return is_refuted_;
}

const Row& Deduction::keep(Row row) {
  variables_.normalise(row);
  return kept_rows_.emplace_back(std::move(row));
}

pb::Line Deduction::conclude() {
  trace(FactId{1});
  if (hints_.size() <= 1) return hints_.empty() ? pb::Line::none : hints_.front();
  return prover_->rup_once(used_, hints_).line;
}

Lemma Deduction::conclude_clause() {
  trace(FactId{1});
  return prover_->rup_once(used_, hints_);
}

pb::Line Deduction::conclude_afresh() {
  trace(FactId{1});
  return prover_->rup(used_, hints_);
}

}  // namespace putlog

// The walk back from a deduction's contradiction. Its invariant: when a hint is reached, the checker has set the very
// literals that the hint mentions, not merely ones that imply them.
#include "justifiers/prover/deduction.hpp"
#include "support/sort.hpp"

namespace putlog {
namespace {

/// A link is only ever used on one premise.
constexpr std::uint32_t as_link = 0;

std::uint32_t mark_of(Atom premise) { return static_cast<std::uint32_t>(premise.hash()); }

}  // namespace

void Deduction::trace(FactId start) {
  start_ = start;
  reversed_hints_.clear();
  wanted_removals_.resize(1);
  used_.clear();
  if (contradictory_assumption_) used_.push_back(*contradictory_assumption_);
  for (const pb::Line line : conflict_lines_ | std::views::reverse) reversed_hints_.push_back({line, 1});
  trace_why(conflict_, nullptr, facts_.next_id());

  for (std::size_t index = facts_.size(); index-- > index_of(start);) {
    Fact& fact = facts_[id_at<FactId>(index)];
    if (!std::exchange(fact.is_needed, false)) continue;
    if (fact.first_removal != 0) link_wanted_removals(fact);
    if (fact.why.source == Source::assumption) {
      used_.push_back(fact.atom);
    } else {
      trace_why(fact.why, &fact.atom, id_at<FactId>(index));
    }
  }
  sort_unique(used_);
  order_hints();
}

void Deduction::trace_why(const Why& why, const Atom* conclusion, FactId time) {
  switch (why.source) {
    case Source::lemma: {
      const std::size_t place = reversed_hints_.size();
      std::uint32_t premises = 1;
      reversed_hints_.push_back({why.line, 0});
      for (const Atom& atom : why.atoms) {
        if (conclusion != nullptr && atom == why.atoms[why.concluded]) continue;
        premises += mark_of(atom);
        require(atom);
      }
      reversed_hints_[place].premises = premises;
      break;
    }
    case Source::row: trace_row(*why.row, why.concluded, conclusion, time); break;
    case Source::removal: {
      const Atom removed = not_equal(conclusion->var, facts_[time].old_bound);
      reversed_hints_.push_back({prover_->definition(removed), mark_of(*conclusion)});
      require(removed);
      require(variables_.canonical({removed.var, conclusion->comparison, removed.value}));
      break;
    }
    case Source::assumption:
    case Source::assignment: break;  // `support_of` goes straight to the assignment itself.
  }
}

/// Adding the definition of a bound cancels the variable's bits, so the sum speaks of atoms alone.
void Deduction::trace_row(const Row& row, std::uint32_t concluded, const Atom* conclusion, FactId time) {
  row_premises_.clear();
  cut_.clear();
  std::uint32_t place = 0;
  for (const auto& [coefficient, var] : row.terms) {
    const Comparison side = coefficient > 0 ? Comparison::at_most : Comparison::at_least;
    const bool is_concluded = place++ == concluded;
    const FactId fact = is_concluded ? FactId::none : bound_before(var, side, time);
    if (fact != FactId::none) row_premises_.push_back(facts_[fact].atom);
    if (variables_.is_bit(var)) continue;
    cut_.add(is_concluded           ? prover_->definition(~*conclusion)
             : fact == FactId::none ? variables_.domain_line(var, side)
                                    : prover_->definition(facts_[fact].atom),
             magnitude(coefficient));
  }
  for (const auto& [coefficient, atom] : row.indicators) {
    const Atom adverse = coefficient > 0 ? ~atom : atom;
    if (place++ != concluded && holds(adverse) && support_of(adverse) < time) row_premises_.push_back(adverse);
  }
  for (const Atom& condition : row.conditions) {
    if (place != concluded || condition != ~*conclusion) row_premises_.push_back(condition);
  }
  std::uint32_t premises = 1;
  for (const Atom& premise : row_premises_) premises += mark_of(premise);
  reversed_hints_.push_back({cut_.empty() ? row.line : prover_->derive(cut_.add(row.line).saturate()), premises});
  for (const Atom& premise : row_premises_) require(premise);
}

Deduction::FactId Deduction::bound_before(VarId var, Comparison side, FactId time) const {
  FactId fact = states_[var].last[index_of(side)];
  while (fact >= time) fact = facts_[fact].previous;
  return fact;
}

Deduction::FactId Deduction::first_with(Atom bound) const {
  FactId fact = states_[bound.var].last[index_of(bound.comparison)];
  while (fact != FactId::none && bound.holds_for(facts_[fact].old_bound)) fact = facts_[fact].previous;
  return fact;
}

/// The first fact after which the atom held, or `none` if the declared domain says so.
Deduction::FactId Deduction::support_of(Atom atom) const {
  const auto [var, comparison, value] = atom;
  const FactId assignment = states_[var].last[index_of(Comparison::equal)];
  FactId fact{};
  if (atom.is_bound()) {
    fact = first_with(atom);
  } else if (comparison == Comparison::equal) {
    if (assignment != FactId::none) return assignment;
    return std::max(first_with(at_least(var, value)), first_with(at_most(var, value)));
  } else if (fact = removal_of(var, value); fact == FactId::none) {
    fact = first_with(value < lower(var) ? at_least(var, value + 1) : at_most(var, value - 1));
  }
  return facts_[fact].why.source == Source::assignment ? assignment : fact;
}

void Deduction::require(Atom atom) {
  const FactId support = support_of(atom);
  if (support == FactId::none) return;
  if (support < start_) return used_.push_back(atom);
  Fact& fact = facts_[support];
  if (fact.atom != atom && atom.comparison == Comparison::equal) {
    const auto [from, to] = variables_.bounds_of(atom);
    reversed_hints_.push_back({prover_->definition(~atom), as_link});
    require(from);
    return require(to);
  }
  fact.is_needed = true;
  if (fact.atom == atom) return;
  if (atom.is_bound()) return reversed_hints_.push_back({prover_->link(fact.atom, atom), as_link});
  wanted_removals_.push_back({atom.value, std::exchange(fact.first_removal, size32(wanted_removals_))});
}

void Deduction::link_wanted_removals(Fact& fact) {
  removed_values_.clear();
  for (std::uint32_t place = std::exchange(fact.first_removal, 0); place != 0; place = wanted_removals_[place].next)
    removed_values_.push_back(wanted_removals_[place].value);
  sort_unique(removed_values_);
  hints_.clear();
  prover_->link_to_removals(fact.atom, removed_values_, hints_);
  for (const pb::Line line : hints_ | std::views::reverse) reversed_hints_.push_back({line, as_link});
}

/// Leaving a repeat out is always safe, since the checker sweeps the hints again if it must.
void Deduction::order_hints() {
  if (++stamp_ == 0) cited_.assign(cited_.size(), {stamp_++, 0});
  hints_.clear();
  for (const auto& [line, premises] : reversed_hints_ | std::views::reverse) {
    if (line == pb::Line::none || (!hints_.empty() && hints_.back() == line)) continue;
    if (cited_.size() <= index_of(line)) cited_.resize(2 * std::size_t{index_of(line)});
    const Cited last = std::exchange(cited_[index_of(line)], {stamp_, premises});
    if (last.stamp != stamp_ || last.premises != premises) hints_.push_back(line);
  }
}

}  // namespace putlog

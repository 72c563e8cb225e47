#include "solver/engine/store.hpp"

namespace putlog::solver {
namespace {

constexpr Wide narrow_width = 1024;
/// Past this many slots in all, only the narrowest variables get any more.
constexpr std::size_t slot_budget = 1 << 24;
constexpr Wide always_narrow_width = 16;

Literal with_comparison(Literal first, Comparison comparison) {
  return Literal{index_of(first) + index_of(comparison)};
}

}  // namespace

Store::Store(const Model& model)
    : model_(model),
      wide_slots_(model.variables.size()),
      wide_changes_(model.variables.size()),
      trail_(1),
      truth_(4),
      set_at_(2),
      subjects_(1),
      agenda_(model.variables.size()) {
  bounds_.reserve(model.variables.size());
  variables_.reserve(model.variables.size());
  for (const Variable& variable : model.variables) {
    const Domain& domain = variable.domain;
    const Wide width = domain.hull().size();
    bounds_.push_back({domain.lower(), domain.upper()});
    State& state = variables_.emplace_back(State{domain.lower(), no_slots, 0, {}, width == 2, domain.has_holes()});
    if (width > (slots_.size() < slot_budget ? narrow_width : always_narrow_width)) continue;
    state.first_slot = size32(slots_);
    state.size = static_cast<std::uint32_t>(domain.size());
    for (Value value = domain.lower(); value <= domain.upper(); ++value) {
      slots_.push_back({!state.has_gaps || domain.contains(value) ? Position::never : Position::declared});
    }
  }
}

Position Store::wide_removal_of(VarId var, Value value) const {
  if (variables_[var].has_gaps && !declared(var).contains(value)) return Position::declared;
  const auto found = std::ranges::lower_bound(wide_slots_[var], value, {}, &WideSlot::value);
  return found != wide_slots_[var].end() && found->value == value ? found->slot.removal : Position::never;
}

Store::Slot& Store::slot(VarId var, Value value) {
  if (is_narrow(var)) return slots_[slot_index(var, value)];
  std::vector<WideSlot>& slots = wide_slots_[var];
  const auto found = std::ranges::lower_bound(slots, value, {}, &WideSlot::value);
  return (found != slots.end() && found->value == value ? found : slots.insert(found, {value, {}}))->slot;
}

Value Store::next_wide_value(VarId var, Value from) const {
  for (; from < upper(var); ++from) {
    from = declared(var).at_or_above(from);
    if (wide_removal_of(var, from) == Position::never) break;
  }
  return from;
}

Atom Store::as_bound_if_binary(Atom atom) const {
  const State& state = variables_[atom.var];
  if (atom.is_bound() || !state.is_binary) return atom;
  if (atom.value < state.first_value || atom.value > state.first_value + 1) return atom;
  const Atom is_upper = at_least(atom.var, state.first_value + 1);
  return atom.holds_for(state.first_value) ? ~is_upper : is_upper;
}

bool Store::fail(Cause cause, std::optional<Atom> atom) {
  conflict_ = {cause, atom};
  return false;
}

bool Store::change(Atom atom, Cause cause) {
  if (holds(~atom)) return fail(cause, atom);
  const auto [var, comparison, value] = as_bound_if_binary(atom);
  if (comparison == Comparison::equal) {
    mark_fixed(atom, cause);
    if (lower(var) < value) move_bound(at_least(var, value), Change::lower, value, {Cause::Kind::assignment});
    if (upper(var) > value) move_bound(at_most(var, value), Change::upper, value, {Cause::Kind::assignment});
  } else if (comparison == Comparison::not_equal) {
    Slot& removed = slot(var, value);
    removed.removal = push(atom, Change::removal, cause);
    --variables_[var].size;
    if (removed.literals != no_literals) set_literal(with_comparison(removed.literals, comparison), removed.removal);
    if (value == lower(var) || value == upper(var))
      settle_bound(var, value == lower(var) ? Change::lower : Change::upper);
  } else {
    move_bound(atom, static_cast<Change>(comparison), value, cause);
    settle_bound(var, static_cast<Change>(comparison));
  }
  agenda_.wake(var, Change::removal);
  if (is_fixed(var)) agenda_.wake(var, Change::fixed);
  return true;
}

Position Store::push(Atom atom, Change change, Cause cause) {
  State& state = variables_[atom.var];
  const Position position = end();
  const Value old_bound = change <= Change::upper ? bound(atom.var, change) : 0;
  const Position previous =
      change == Change::removal ? Position::declared : std::exchange(state.last_change[index_of(change)], position);
  trail_.push_back({atom, old_bound, previous, state.size, cause, level(), change});
  return position;
}

void Store::move_bound(Atom atom, Change side, Value target, Cause cause) {
  const VarId var = atom.var;
  if (variables_[var].has_gaps) {
    target = side == Change::lower ? declared(var).at_or_above(target) : declared(var).at_or_below(target);
  }
  const Position position = push(atom, side, cause);
  if (!is_narrow(var)) wide_changes_[var][index_of(side)].push_back(position);
  pass_values(var, side, std::exchange(bounds_[var][index_of(side)], target), target, position);
  agenda_.wake(var, side);
}

/// Sets the literals that a bound passes, the strongest first, so that its nogoods get the first word.
void Store::pass_values(VarId var, Change side, Value from, Value to, Position position) {
  const bool rising = side == Change::lower;
  const auto pass = [&](Value value, const Slot& passed) {
    if (value != to && passed.removal == Position::never) --variables_[var].size;
    if (passed.literals == no_literals) return;
    if (value != (rising ? from : to)) set_literal(rising ? passed.literals : ~passed.literals, position);
    if (value != to && !variables_[var].is_binary) {
      set_literal(with_comparison(passed.literals, Comparison::not_equal), position);
    }
  };
  if (is_narrow(var)) {
    const Value step = rising ? -1 : 1;
    for (Value value = to; value != from + step; value += step) pass(value, slots_[slot_index(var, value)]);
    return;
  }
  const std::vector<WideSlot>& slots = wide_slots_[var];
  auto each = std::ranges::lower_bound(slots, std::min(from, to), {}, &WideSlot::value);
  for (; each != slots.end() && each->value <= std::max(from, to); ++each) pass(each->value, each->slot);
}

void Store::settle_bound(VarId var, Change side) {
  if (variables_[var].is_binary) return;
  while (removal_of(var, bound(var, side)) != Position::never) {
    const Value next = bound(var, side) + (side == Change::lower ? 1 : -1);
    move_bound({var, static_cast<Comparison>(side), next}, side, next, {Cause::Kind::hole});
  }
  if (is_fixed(var)) mark_fixed(equal(var, lower(var)), {Cause::Kind::bounds});
}

void Store::mark_fixed(Atom atom, Cause cause) {
  const Position position = push(atom, Change::fixed, cause);
  const Literal literals = slot(atom.var, atom.value).literals;
  if (literals != no_literals) set_literal(with_comparison(literals, Comparison::equal), position);
}

void Store::set_literal(Literal literal, Position position) {
  if (truth_[literal] != 0) return;
  truth_[literal] = 1;
  truth_[~literal] = -1;
  set_at_[index_of(literal) >> 1] = position;
  true_literals_.push_back(literal);
}

Premise Store::premise(Atom atom) const {
  atom = as_bound_if_binary(atom);
  const State& state = variables_[atom.var];
  if (atom.comparison == Comparison::equal) return {atom, state.last_change[index_of(Change::fixed)]};
  Atom bound = atom;
  if (atom.comparison == Comparison::not_equal) {
    if (!declared(atom.var).hull().contains(atom.value)) return {atom, Position::declared};
    if (const Position removal = removal_of(atom.var, atom.value); removal != Position::never) return {atom, removal};
    bound = atom.value < lower(atom.var) ? at_least(atom.var, atom.value + 1) : at_most(atom.var, atom.value - 1);
  }
  Position position = state.last_change[index_of(bound.comparison)];
  if (position != Position::declared && !is_narrow(atom.var) && bound.holds_for(trail_[position].old_bound)) {
    position = search_wide_changes(atom.var, static_cast<Change>(bound.comparison),
                                   [&](Position change) { return !bound.holds_for(trail_[change].old_bound); });
  }
  while (position != Position::declared && bound.holds_for(trail_[position].old_bound)) {
    position = trail_[position].previous;
  }
  return {atom, position};
}

Domain Store::domain_before(VarId var, Position time) const {
  const Interval range{bound_before(var, Change::lower, time).atom.value,
                       bound_before(var, Change::upper, time).atom.value};
  std::vector<Value> removed;
  for_each_removal(var, range, [&](Value value, Position removal) {
    if (removal < time) removed.push_back(value);
  });
  return declared(var).intersection({range.lower, range.upper}).without(Domain::of_values(removed));
}

/// The declared domain must leave the atom open.
Literal Store::literal(Atom atom) {
  atom = as_bound_if_binary(atom);
  const Value value = atom.comparison == Comparison::at_most ? atom.value + 1 : atom.value;
  Literal& first = slot(atom.var, value).literals;
  if (first == no_literals) {
    first = truth_.next_id();
    truth_.resize(truth_.size() + 4);
    set_at_.resize(set_at_.size() + 2);
    subjects_.emplace_back(atom.var, value);
    set_late_literal(first);
    if (!variables_[atom.var].is_binary) set_late_literal(with_comparison(first, Comparison::equal));
  }
  return with_comparison(first, atom.comparison);
}

void Store::set_late_literal(Literal literal) {
  if (holds(atom_of(~literal))) literal = ~literal;
  if (!holds(atom_of(literal))) return;
  const Position position = premise(atom_of(literal)).position;
  truth_[literal] = 1;
  truth_[~literal] = -1;
  set_at_[index_of(literal) >> 1] = position;
  if (const Level at = trail_[position].level; at != Level::root)
    levels_[index_of(at) - 1].late_literals.push_back(literal);
}

void Store::set_reversibly(std::uint64_t& word, std::uint64_t value) {
  if (level() != Level::root) saved_words_.emplace_back(&word, word);
  word = value;
}

void Store::decide(Atom atom) {
  levels_.push_back({end(), true_literals_.size(), saved_words_.size(), {}});
  change(atom, {Cause::Kind::decision});
}

void Store::backtrack(Level level) {
  agenda_.clear();
  if (level >= this->level()) return;
  const LevelStart& start = levels_[index_of(level)];
  for (; end() > start.trail; trail_.pop_back()) {
    const Entry& entry = trail_.back();
    State& state = variables_[entry.atom.var];
    state.size = entry.old_size;
    if (entry.change == Change::removal) {
      slot(entry.atom.var, entry.atom.value).removal = Position::never;
    } else {
      state.last_change[index_of(entry.change)] = entry.previous;
      if (entry.change == Change::fixed) continue;
      bounds_[entry.atom.var][index_of(entry.change)] = entry.old_bound;
      if (!is_narrow(entry.atom.var)) wide_changes_[entry.atom.var][index_of(entry.change)].pop_back();
    }
  }
  for (; true_literals_.size() > start.true_literals; true_literals_.pop_back()) unset_literal(true_literals_.back());
  visited_ = true_literals_.size();
  for (; saved_words_.size() > start.saved_words; saved_words_.pop_back()) {
    *saved_words_.back().first = saved_words_.back().second;
  }
  for (; this->level() > level; levels_.pop_back()) {
    for (const Literal literal : levels_.back().late_literals) unset_literal(literal);
  }
}

}  // namespace putlog::solver

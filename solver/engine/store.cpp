#include "solver/engine/store.hpp"

namespace putlog::solver {
namespace {

/// The variables whose values a constraint lists, so that a slot for each costs no more than the constraint.
IdVector<VarId, bool> listed_variables(const Model& model) {
  IdVector<VarId, bool> is_listed(model.variables.size(), false);
  const auto list = [&](VarId var, std::size_t values) {
    if (model.domain(var).hull().size() <= Wide{values} * tuning::slots_per_listed_value) is_listed[var] = true;
  };
  for (const Constraint& constraint : model.constraints) {
    for (const Part& part : constraint.parts) {
      if (const auto* const element = std::get_if<Element>(&part)) list(element->index, element->entries.size());
      if (const auto* const table = std::get_if<Table>(&part)) {
        for (const VarId var : table->vars) list(var, table->tuples->size());
      }
    }
  }
  return is_listed;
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
      agenda_(model.variables.size()),
      inequalities_(model.variables.size()) {
  truth_[Literal::always] = 1;
  bounds_.reserve(model.variables.size());
  variables_.reserve(model.variables.size());
  const IdVector<VarId, bool> is_listed = listed_variables(model);
  std::size_t slots = 0;
  for (const VarId var : model.variables.ids()) {
    const Domain& domain = model.domain(var);
    const Wide width = domain.hull().size();
    bounds_.push_back({domain.lower(), domain.upper()});
    State& state =
        variables_.emplace_back(State{domain.lower(), domain.lower(), no_slots, 0, {}, width == 2, domain.has_holes()});
    const bool is_affordable =
        slots + width <= tuning::slot_budget && (width <= tuning::narrow_width || is_listed[var]);
    if (width > tuning::few_values && !is_affordable) continue;
    state.first_slot = static_cast<std::uint32_t>(std::exchange(slots, slots + static_cast<std::size_t>(width)));
    state.size = static_cast<std::uint32_t>(domain.size());
  }
  make_slots(slots);
}

void Store::make_slots(std::size_t count) {
  slots_.reset(static_cast<Slot*>(std::calloc(count + 1, sizeof(Slot))));
  if (!slots_) throw std::bad_alloc();
  present_ = Bits(count, true);
  has_literals_ = Bits(count, false);
  for (const VarId var : model_.variables.ids()) {
    if (!is_narrow(var)) continue;
    const std::span<const Interval> intervals = declared(var).intervals();
    for (std::size_t i = 1; i < intervals.size(); ++i) {
      for (Value value = intervals[i - 1].upper + 1; value < intervals[i].lower; ++value)
        present_.clear(slot_index(var, value));
    }
  }
}

std::uint64_t Store::wide_values(VarId var, Interval range) const {
  std::uint64_t values = 0;
  for (Value value = range.upper; value >= range.lower; --value) {
    values = values << 1 | (wide_removal_of(var, value) == Position::never ? 1 : 0);
  }
  return values;
}

Position Store::wide_removal_of(VarId var, Value value) const {
  if (variables_[var].has_gaps && !declared(var).contains(value)) return Position::declared;
  const Slot* const found = find_slot(var, value);
  return found != nullptr ? found->removal : Position::never;
}

const Store::Slot* Store::find_slot(VarId var, Value value) const {
  if (is_narrow(var)) return &slots_[slot_index(var, value)];
  const auto found = std::ranges::lower_bound(wide_slots_[var], value, {}, &WideSlot::value);
  return found != wide_slots_[var].end() && found->value == value ? &found->slot : nullptr;
}

Store::Slot& Store::slot(VarId var, Value value) {
  if (is_narrow(var)) return slots_[slot_index(var, value)];
  std::vector<WideSlot>& slots = wide_slots_[var];
  const auto found = std::ranges::lower_bound(slots, value, {}, &WideSlot::value);
  return (found != slots.end() && found->value == value ? found
                                                        : slots.insert(found, {value, {Position::never, 0, 0, 0}}))
      ->slot;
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
  apply(atom, cause);
  return true;
}

void Store::assign(Literal literal, Cause cause) {
  if (!subjects_[index_of(literal) >> 2].is_binary) return apply(atom_of(literal), cause);
  fix_binary(atom_of(literal), static_cast<Change>(index_of(literal) & 1), Literal{index_of(literal) & ~3U}, cause);
}

/// Most changes are of this kind, so it has a short way of its own.
void Store::fix_binary(Atom atom, Change side, Literal literals, Cause cause) {
  const VarId var = atom.var;
  State& state = variables_[var];
  const Position position = end();
  const bool rises = side == Change::lower;
  state.last_value = state.first_value + (rises ? 1 : 0);
  const Value old_bound = std::exchange(bounds_[var][index_of(side)], state.last_value);
  trail_.push_back({atom, old_bound, Position::declared, 2, cause, level(), side});
  state.last_change[index_of(side)] = position;
  state.size = 1;
  if (literals != no_literals) set_literal(rises ? literals : ~literals, position);
  if ((state.summed & bit_of(side)) != 0) update_sums(var, side, rises ? 1 : -1);
  if (state.awaited == 0) return;
  for (const Change change : {side, Change::removal, Change::fixed}) wake(var, change);
}

void Store::subscribe(Agenda::Waiter waiter, VarId var, Change change) {
  pin(waiter.guard);
  agenda_.subscribe(waiter, var, change);
  variables_[var].awaited |= bit_of(change);
}

inline void Store::wake(VarId var, Change change) {
  if ((variables_[var].awaited & bit_of(change)) == 0) return;
  for (const auto [id, guard] : agenda_.waiting(var, change)) {
    if (!is_false(guard)) agenda_.schedule(id);
  }
}

/// The atom is neither true nor false.
void Store::apply(Atom atom, Cause cause) {
  const auto [var, comparison, value] = as_bound_if_binary(atom);
  if (const State& state = variables_[var]; state.is_binary) {
    return fix_binary(atom, static_cast<Change>(comparison), slots_[state.first_slot + 1].literal(Comparison::at_least),
                      cause);
  }
  if (comparison == Comparison::equal) {
    mark_fixed(atom, cause);
    if (lower(var) < value) move_bound(at_least(var, value), Change::lower, value, {Cause::Kind::assignment});
    if (upper(var) > value) move_bound(at_most(var, value), Change::upper, value, {Cause::Kind::assignment});
  } else if (comparison == Comparison::not_equal) {
    Slot& removed = slot(var, value);
    removed.removal = push(atom, Change::removal, cause);
    --variables_[var].size;
    if (is_narrow(var)) present_.clear(slot_index(var, value));
    if (removed.has_equality) set_literal(removed.literal(comparison), removed.removal);
    if (value == lower(var) || value == upper(var))
      settle_bound(var, value == lower(var) ? Change::lower : Change::upper);
  } else {
    move_bound(atom, static_cast<Change>(comparison), value, cause);
    settle_bound(var, static_cast<Change>(comparison));
  }
  wake(var, Change::removal);
  if (is_fixed(var)) wake(var, Change::fixed);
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
  const Value old_bound = std::exchange(bounds_[var][index_of(side)], target);
  pass_values(var, side, old_bound, target, position);
  State& state = variables_[var];
  state.last_value = side == Change::lower ? std::max(state.last_value, target) : std::min(state.last_value, target);
  if ((state.summed & bit_of(side)) != 0) update_sums(var, side, target - old_bound);
  wake(var, side);
}

inline void Store::pass_value(const Slot& slot, Value value, Change side, Value to, Position position) {
  // A literal that the old bound had already decided keeps its truth.
  if (slot.has_bound && (side == Change::lower || value != to)) {
    set_literal(slot.literal(static_cast<Comparison>(side)), position);
  }
  if (slot.has_equality && value != to) set_literal(slot.literal(Comparison::not_equal), position);
}

/// Sets the literals that a bound passes, the strongest first, so that its nogoods get the first word.
void Store::pass_values(VarId var, Change side, Value from, Value to, Position position) {
  const bool rising = side == Change::lower;
  if (!is_narrow(var)) {
    const std::vector<WideSlot>& slots = wide_slots_[var];
    auto each = std::ranges::lower_bound(slots, rising ? to + 1 : to, {}, &WideSlot::value);
    if (rising) {
      for (auto back = std::make_reverse_iterator(each); back != slots.rend() && back->value >= from; ++back) {
        pass_value(back->slot, back->value, side, to, position);
      }
    } else {
      for (; each != slots.end() && each->value <= from; ++each)
        pass_value(each->slot, each->value, side, to, position);
    }
    return;
  }
  std::uint32_t& size = variables_[var].size;
  size += present_[slot_index(var, to)] ? 1 : 0;
  for (Value left = (rising ? to - from : from - to) + 1; left > 0; left -= 64) {
    const Value count = std::min<Value>(left, 64), first = rising ? from + left - count : from - left + 1;
    const std::size_t index = slot_index(var, first);
    const std::uint64_t range = low_bits(static_cast<std::uint64_t>(count));
    size -= static_cast<std::uint32_t>(count);
    if (const std::uint64_t holes = ~present_.from(index) & range)
      size += static_cast<std::uint32_t>(std::popcount(holes));
    for (std::uint64_t bits = has_literals_.from(index) & range; bits != 0;) {
      const int bit = rising ? 63 - std::countl_zero(bits) : std::countr_zero(bits);
      bits ^= std::uint64_t{1} << bit;
      pass_value(slots_[index + static_cast<std::size_t>(bit)], first + bit, side, to, position);
    }
  }
}

void Store::settle_bound(VarId var, Change side) {
  while (removal_of(var, bound(var, side)) != Position::never) {
    const Value next = bound(var, side) + (side == Change::lower ? 1 : -1);
    move_bound({var, static_cast<Comparison>(side), next}, side, next, {Cause::Kind::hole});
  }
  if (is_fixed(var)) mark_fixed(equal(var, lower(var)), {Cause::Kind::bounds});
}

void Store::mark_fixed(Atom atom, Cause cause) {
  const Position position = push(atom, Change::fixed, cause);
  const Slot* const fixed = find_slot(atom.var, atom.value);
  if (fixed != nullptr && fixed->has_equality) set_literal(fixed->literal(Comparison::equal), position);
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
  past_work_ += index_of(end()) - index_of(start.trail);
  for (; end() > start.trail; trail_.pop_back()) {
    const Entry& entry = trail_.back();
    State& state = variables_[entry.atom.var];
    state.size = entry.old_size;
    if (entry.change == Change::removal) {
      if (state.first_slot != no_slots) {
        present_.set(slot_index(entry.atom.var, entry.atom.value));
      } else {
        slot(entry.atom.var, entry.atom.value).removal = Position::never;
      }
    } else {
      state.last_change[index_of(entry.change)] = entry.previous;
      if (entry.change == Change::fixed) continue;
      const Value undone = std::exchange(bounds_[entry.atom.var][index_of(entry.change)], entry.old_bound);
      if ((state.summed & bit_of(entry.change)) != 0) {
        for (const auto [id, weight] : inequalities_[entry.atom.var][index_of(entry.change)].shares) {
          sums_[id].slack += weight * (undone - entry.old_bound);
        }
      }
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

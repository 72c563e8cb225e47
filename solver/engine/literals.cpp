// The store's literals: made when a nogood first mentions an atom, and released when none does any more.
#include "solver/engine/store.hpp"
#include "support/sort.hpp"

namespace putlog::solver {

Literal Store::literal(Atom atom) {
  atom = as_bound_if_binary(atom);
  const Value value = atom.comparison == Comparison::at_most ? atom.value + 1 : atom.value;
  Slot& own = slot(atom.var, value);
  if (own.four == 0) {
    if (released_.empty()) {
      released_.push_back(size32(subjects_));
      truth_.resize(truth_.size() + 4);
      set_at_.resize(set_at_.size() + 2);
      subjects_.emplace_back();
    }
    own.four = released_.back() & (UINT32_MAX >> 2);
    released_.pop_back();
    subjects_[own.four] = {value, atom.var, variables_[atom.var].is_binary};
    if (is_narrow(atom.var)) has_literals_.set(slot_index(atom.var, value));
  }
  if (atom.is_bound() ? !own.has_bound : !own.has_equality) {
    if (atom.is_bound()) {
      own.has_bound = 1;
    } else {
      own.has_equality = 1;
    }
    set_late_literal(own.literal(atom.comparison));
  }
  return own.literal(atom.comparison);
}

std::optional<Literal> Store::find_literal(Atom atom) const {
  atom = as_bound_if_binary(atom);
  const Slot* const found = find_slot(atom.var, atom.comparison == Comparison::at_most ? atom.value + 1 : atom.value);
  return found != nullptr && found->four != 0 ? std::optional(found->literal(atom.comparison)) : std::nullopt;
}

void Store::release_literals(const std::vector<bool>& is_used) {
  std::vector<VarId> wide;
  for (std::uint32_t four = 1; four < subjects_.size(); ++four) {
    const auto [value, var, is_binary, is_pinned] = subjects_[four];
    if (is_used[four] || is_pinned || declared(var).hull().size() <= tuning::moderate_width) continue;
    Slot& own = slot(var, value);
    own = {own.removal, 0, 0, 0};
    is_narrow(var) ? has_literals_.clear(slot_index(var, value)) : wide.push_back(var);
    unset_literal(Literal{four << 2});
    unset_literal(Literal{four << 2 | index_of(Comparison::equal)});
    subjects_[four].is_pinned = true;  // So that it is not released twice.
    released_.push_back(four);
  }
  sort_unique(wide);
  for (const VarId var : wide) {
    std::erase_if(wide_slots_[var],
                  [](const WideSlot& each) { return each.slot.four == 0 && each.slot.removal == Position::never; });
  }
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

}  // namespace putlog::solver

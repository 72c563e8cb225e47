#include "recovery/live_steps.hpp"

namespace putlog::recovery {
namespace {

constexpr std::size_t retired_steps_tolerated = 2000;

}  // namespace

void LiveSteps::add(StepKind kind, std::span<const Atom> atoms, StepId step) {
  Stack& stack = kind == StepKind::solution ? solutions_ : derived_;
  stack.entries.push_back({stack.atoms.size(), atoms.size(), step, kind});
  const auto added = stack.atoms.insert(stack.atoms.end(), atoms.begin(), atoms.end());
  if (kind == StepKind::nogood) std::sort(added, stack.atoms.end());
}

void LiveSteps::close_branch(std::span<const Atom> atoms) {
  sorted_.assign(atoms.begin(), atoms.end());
  std::ranges::sort(sorted_);
  std::vector<Entry>& entries = derived_.entries;
  std::size_t kept = entries.size();
  for (std::size_t place = entries.size(); place-- > 0;) {
    if (entries[place].kind != StepKind::nogood) continue;
    if (!std::ranges::includes(derived_.atoms_of(entries[place]), sorted_)) break;
    kept = place;
  }
  if (kept == entries.size()) return;
  derived_.atoms.resize(entries[kept].begin);
  entries.resize(kept);
  if (derived_.loaded > kept) retired_in_refuter_ += std::exchange(derived_.loaded, kept) - kept;
}

Refuter& LiveSteps::refuter() {
  // A refuter forgets nothing that it was told, so it is replaced once the retired steps outweigh the cost of that.
  const std::size_t cost = model_.variables.size() + model_.constraints.size() + solutions_.loaded + derived_.loaded;
  if (!refuter_ || retired_in_refuter_ > retired_steps_tolerated + 2 * cost) {
    refuter_ = std::make_unique<Refuter>(model_, std::nullopt, sink_);
    retired_in_refuter_ = solutions_.loaded = derived_.loaded = 0;
  }
  for (Stack* stack : {&solutions_, &derived_}) {
    for (const Entry& entry : std::span(stack->entries).subspan(stack->loaded)) {
      refuter_->add(stack->atoms_of(entry), entry.step);
    }
    stack->loaded = stack->entries.size();
  }
  return *refuter_;
}

}  // namespace putlog::recovery

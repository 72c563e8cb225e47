#include "recovery/live_steps.hpp"

namespace putlog::recovery {
namespace {

constexpr std::size_t retired_steps_tolerated = 500;

}  // namespace

void LiveSteps::add(StepKind kind, std::span<const Atom> atoms, StepId step) {
  if (kind == StepKind::inference && unconstrained_.variables.empty()) unconstrained_.variables = model_.variables;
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
  for (Follower* follower : {&without_model_, &with_model_}) {
    if (follower->derived > kept) follower->retired += std::exchange(follower->derived, kept) - kept;
  }
}

Attempt LiveSteps::refute(std::span<const Atom> atoms, std::uint64_t conflict_limit) {
  if (!unconstrained_.variables.empty()) {
    Attempt attempt = catch_up(without_model_, unconstrained_).refute(atoms, std::nullopt);
    if (attempt.outcome == Attempt::Outcome::refuted) return attempt;
  }
  return catch_up(with_model_, model_).refute(atoms, conflict_limit);
}

Refuter& LiveSteps::catch_up(Follower& follower, const Model& model) {
  // A refuter forgets nothing that it was told, so it is replaced once the retired steps outweigh the cost of that.
  const std::size_t cost = model.variables.size() + model.constraints.size() + follower.solutions + follower.derived;
  if (!follower.refuter || follower.retired > retired_steps_tolerated + cost) {
    follower = {std::make_unique<Refuter>(model, std::nullopt, sink_)};
  }
  const auto tell = [&](const Stack& stack, std::size_t& told) {
    for (; told < stack.entries.size(); ++told) {
      follower.refuter->add(stack.atoms_of(stack.entries[told]), stack.entries[told].step);
    }
  };
  tell(solutions_, follower.solutions);
  tell(derived_, follower.derived);
  return *follower.refuter;
}

}  // namespace putlog::recovery

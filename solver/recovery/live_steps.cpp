#include "solver/recovery/live_steps.hpp"

#include <bit>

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
    Attempt attempt = catch_up(without_model_, unconstrained_).propagate(atoms);
    if (attempt.outcome == Attempt::Outcome::refuted) return attempt;
  }
  Refuter& refuter = catch_up(with_model_, model_);
  std::uint64_t units = 0;
  Attempt attempt = refuter.propagate(atoms);
  while (attempt.outcome != Attempt::Outcome::refuted) {
    const std::uint64_t found = find_missing_units(refuter);
    if (found == 0) break;
    units += found;
    attempt = refuter.propagate(atoms);
  }
  if (attempt.outcome != Attempt::Outcome::refuted) attempt = refuter.search(atoms, conflict_limit);
  attempt.conflicts += units;
  return attempt;
}

/// A log may leave out the nogoods of one atom, as Chuffed's does, and every later step would then search for them
/// again. Such an atom was the solver's first decision. Probing happens ever less often while it finds nothing.
std::uint64_t LiveSteps::find_missing_units(Refuter& refuter) {
  if (derived_.entries.empty() || !std::has_single_bit(++gaps_since_unit_)) return 0;
  const std::uint64_t found = refuter.probe(take_recent_atoms());
  if (found > 0) gaps_since_unit_ = 0;
  return found;
}

std::vector<Atom> LiveSteps::take_recent_atoms() {
  std::vector<Atom> atoms;
  HashMap<Atom, bool> is_taken;
  for (std::size_t place = derived_.atoms.size();
       place-- > probed_atoms_ && atoms.size() < solver::tuning::most_probed_atoms;) {
    if (is_taken.try_emplace(derived_.atoms[place]).second) atoms.push_back(derived_.atoms[place]);
  }
  probed_atoms_ = derived_.atoms.size();
  return atoms;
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

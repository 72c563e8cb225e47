#include "solver/search/cycle_detector.hpp"

#include <bit>

#include "support/sort.hpp"

namespace putlog::solver {

Engine::Outcome CycleDetector::propagate(FunctionRef<bool()> should_stop) {
  std::uint64_t checks = 0;
  std::vector<Link> cycle;
  bool is_endless = false;
  const Engine::Outcome outcome = engine_.propagate([&] {
    ++checks;
    if (checks > 1 && std::has_single_bit(checks)) {
      cycle = latest_cycle();
      is_endless = is_positive(cycle);
    }
    if (is_endless || should_stop()) return true;
    has_postponed_ = may_postpone_ && checks >= tuning::checks_before_postponing && !cycle.empty();
    return has_postponed_;
  });
  if (!is_endless) return outcome;
  fail(cycle);
  return Engine::Outcome::conflict;
}

/// Walks back from the last change until a bound comes round again. Empty if none does; else in the trail's order.
std::vector<CycleDetector::Link> CycleDetector::latest_cycle() {
  std::vector<Link> walk;
  HashMap<Atom, std::ptrdiff_t> places;
  for (auto change = id_at<Position>(index_of(store_.end()) - 1);; change = walk.back().pushed_by.position) {
    const Entry& entry = store_[change];
    // A narrow domain ends the matter soon enough.
    if (entry.cause.kind != Cause::Kind::propagator || !entry.atom.is_bound() || store_.is_narrow(entry.atom.var)) {
      return {};
    }
    const auto [seen, is_new] = places.try_emplace({entry.atom.var, entry.atom.comparison, 0}, std::ssize(walk));
    if (!is_new) return {walk.rbegin(), walk.rend() - seen->second};
    Premise latest{{}, Position::declared};
    reasons_.all_premises(change, [&](const Premise& premise) {
      if (premise.position > latest.position) latest = premise;
      return true;
    });
    walk.push_back({change, latest});
  }
}

bool CycleDetector::is_positive(std::span<const Link> cycle) {
  Wide gain = 0;
  std::vector<Premise> unused;
  for (const auto& [change, pushed_by] : cycle) {
    const Entry& entry = store_[change];
    const Propagator& source = engine_.propagator(PropagatorId{entry.cause.source});
    if (engine_.origin(PropagatorId{entry.cause.source}).derivation != StepId::none) return false;
    if (!pushed_by.atom.is_bound() || pushed_by.atom.var == entry.atom.var ||
        !source.is_difference_constraint(Explanation(store_, change, entry.atom, entry.cause.detail, unused),
                                         pushed_by.atom.var)) {
      return false;
    }
    gain += Wide{entry.atom.sign()} * entry.atom.value - Wide{pushed_by.atom.sign()} * pushed_by.atom.value;
  }
  return gain > 0;
}

void CycleDetector::fail(std::span<const Link> cycle) {
  std::vector<Literal> literals;
  for (const Link& link : cycle) {
    reasons_.all_premises(link.change, [&](const Premise& premise) {
      if (premise.atom != link.pushed_by.atom) literals.push_back(store_.literal(premise.atom));
      return true;
    });
  }
  sort_unique(literals);
  StepId step = StepId::none;
  if (StepSink* const sink = reasons_.sink()) {
    std::vector<StepId> links;
    for (const Link& link : cycle) links.push_back(reasons_.step_of(link.change));
    std::vector<Atom> atoms(literals.size());
    std::ranges::transform(literals, atoms.begin(), [&](Literal literal) { return store_.atom_of(literal); });
    step = sink->add({.kind = StepKind::nogood, .atoms = atoms, .antecedents = links});
  }
  engine_.nogoods().fail_with(literals, {.step = step, .glue = size32(literals)});
}

}  // namespace putlog::solver

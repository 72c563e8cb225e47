#include "solver/lp/branching.hpp"

#include <cmath>

#include "solver/rows/tuning.hpp"

namespace putlog::solver {

Value value_in(const Assignment& solution, VarId var, const RowDomains& domains) {
  if (!domains.is_indicator(var)) return solution[var];
  const Atom equality = domains.equality_of(var);
  return equality.holds_for(solution[equality.var]) ? 1 : 0;
}

std::vector<FractionalBranching::Branch> FractionalBranching::candidates() const {
  std::vector<Branch> branches;
  for (const VarId var : relaxation_.variables()) {
    const double value = relaxation_.value(var), fraction = value - std::floor(value);
    if (std::min(fraction, 1 - fraction) < tuning::tolerance || domains_.is_fixed(var)) continue;
    const Value below = clamp_to_value(static_cast<Wide>(std::floor(value)));
    branches.push_back(
        {var, std::clamp(below, domains_.lower(var), domains_.upper(var) - 1), fraction, fraction > 0.5});
  }
  return branches;
}

void FractionalBranching::note(const Branch& branch, double rise) {
  if (!(rise < static_cast<double>(tuning::spare_magnitude))) return;
  for (Mean* const mean : {&costs_[branch.var][branch.is_up ? 1 : 0], &overall_}) {
    mean->total += std::max(rise, 0.0) / std::max(branch.distance(), tuning::least_efficacy);
    ++mean->count;
  }
}

void FractionalBranching::note_outcome(std::optional<double> cost) {
  const auto last = std::exchange(last_, {});
  if (last && domains_.store().holds(domains_.in_store(last->first.atom())))
    note(last->first, cost ? *cost - last->second : 1);
}

double FractionalBranching::expected_rise(Branch branch, bool is_up) const {
  branch.is_up = is_up;
  const double usual = overall_.count > 0 ? overall_.total / overall_.count + tuning::tolerance : 1;
  const Mean& own = costs_[branch.var][is_up ? 1 : 0];
  return (own.total + tuning::weight_of_usual_cost * usual) / (own.count + tuning::weight_of_usual_cost) *
         branch.distance();
}

std::optional<Atom> FractionalBranching::for_proof(bool may_try, std::optional<double> cutoff) {
  std::vector<Branch> branches = candidates();
  if (branches.empty()) return std::nullopt;
  const double cost = relaxation_.cost();
  const auto score = [&](const Branch& branch) { return expected_rise(branch, false) * expected_rise(branch, true); };
  if (may_try && branches.size() > 1) {
    std::ranges::stable_sort(branches, std::greater(), score);
    const auto is_unknown = [&](const Branch& branch) {
      return std::min(costs_[branch.var][0].count, costs_[branch.var][1].count) < tuning::reliable_count;
    };
    for (Branch branch : branches | std::views::filter(is_unknown) | std::views::take(tuning::most_tried_branches)) {
      for (const bool is_up : {false, true}) {
        branch.is_up = is_up;
        const std::optional<double> reached = relaxation_.try_bound(branch.atom());
        note(branch, reached.value_or(cutoff.value_or(cost + 1)) - cost);
        // The side that fails gives a nogood at once.
        if (!reached) return domains_.in_store(branch.atom());
      }
    }
  }
  last_ = {*std::ranges::max_element(branches, {}, score), cost};
  return domains_.in_store(last_->first.atom());
}

std::optional<Atom> FractionalBranching::for_dive(const Assignment* guide) const {
  std::vector<Branch> branches = candidates();
  if (branches.empty()) return std::nullopt;
  for (Branch& branch : branches)
    branch.is_up = guide == nullptr || value_in(*guide, branch.var, domains_) > branch.below;
  const auto order = [&](const Branch& branch) {
    return std::pair(!domains_.is_zero_one(branch.var), branch.distance());
  };
  return domains_.in_store(std::ranges::min(branches, {}, order).atom());
}

std::vector<Atom> whole_values(const Relaxation& relaxation, const RowDomains& domains) {
  std::vector<Atom> raised, held;
  for (const VarId var : relaxation.variables()) {
    if (domains.is_fixed(var) || std::abs(std::remainder(relaxation.value(var), 1.0)) >= tuning::tolerance) continue;
    const Value lower = domains.lower(var), upper = domains.upper(var);
    const Value value = std::clamp(clamp_to_value(static_cast<Wide>(std::round(relaxation.value(var)))), lower, upper);
    if (value > lower) raised.push_back(domains.in_store(at_least(var, value)));
    if (value < upper) held.push_back(domains.in_store(at_most(var, value)));
  }
  raised.insert(raised.end(), held.begin(), held.end());
  return raised;
}

}  // namespace putlog::solver

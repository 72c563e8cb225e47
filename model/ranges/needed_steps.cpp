#include "model/ranges/needed_steps.hpp"

#include <algorithm>
#include <ranges>
#include <unordered_set>

namespace putlog::flatzinc {
namespace {

using Step = ImpliedRanges::Step;

/// What the steps that were kept so far depend on.
class Needs {
 public:
  void add(VarId var) { vars_.insert(var); }
  void add(const Needs& others) { vars_.insert(others.vars_.begin(), others.vars_.end()); }
  void add(const ImpliedRanges::Rule& rule) {
    if (!rules_.insert(&rule).second) return;
    for (const VarId var : rule.reads) add(var);
  }
  bool has(VarId var) const { return vars_.contains(var); }

 private:
  std::unordered_set<VarId> vars_;
  std::unordered_set<const ImpliedRanges::Rule*> rules_;
};

/// A contradiction that has no step of its own is an empty domain, which the last step left.
std::vector<RangeStep> trimmed(std::span<const Step> steps, bool ends_in_contradiction, Needs& needs,
                               const Call* first_call) {
  if (ends_in_contradiction && !steps.empty() && steps.back().bound) needs.add(steps.back().bound->var);
  std::vector<RangeStep> kept;
  for (const auto& [bound, rule, cases] : steps | std::views::reverse) {
    if (bound && !needs.has(bound->var)) continue;
    if (cases.empty()) {
      needs.add(*rule);
      kept.push_back({bound, id_at<ConstraintId>(static_cast<std::size_t>(rule->call - first_call))});
      continue;
    }
    Needs of_cases;
    kept.push_back({bound, {}, trimmed(cases, true, of_cases, first_call)});
    needs.add(of_cases);
  }
  std::ranges::reverse(kept);
  return kept;
}

}  // namespace

std::vector<RangeStep> needed_steps(const ImpliedRanges& ranges, std::span<const VarId> open,
                                    std::span<const Call> calls) {
  Needs needs;
  for (const VarId var : open) needs.add(var);
  return trimmed(ranges.steps(), ranges.is_contradictory(), needs, calls.data());
}

}  // namespace putlog::flatzinc

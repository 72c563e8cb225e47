#include "app/jobs/explain/core_finder.hpp"

#include <algorithm>

namespace putlog {
namespace {

/// Longer nogoods cost a later search more than they save.
constexpr std::size_t longest_kept_nogood = 12;
constexpr std::uint64_t conflicts_between_polls = 500;

}  // namespace

CoreFinder::CoreFinder(const Model& model, IdVector<ConstraintId, std::optional<GroupId>> groups,
                       std::vector<Atom> given)
    : whole_(model), part_(model), groups_(std::move(groups)), given_(std::move(given)) {}

StepId CoreFinder::add(const Step& step) {
  Record record{groups_under(step.antecedents), {}};
  if (step.constraint && groups_[*step.constraint]) record.rests_on = {*groups_[*step.constraint]};
  if (step.kind == StepKind::nogood && step.atoms.size() <= longest_kept_nogood)
    record.nogood.emplace(step.atoms.begin(), step.atoms.end());
  return records_.add(std::move(record));
}

std::vector<GroupId> CoreFinder::groups_under(std::span<const StepId> antecedents) const {
  std::vector<GroupId> groups, joined;
  for (const StepId antecedent : antecedents) {
    joined.clear();
    std::ranges::set_union(groups, records_[antecedent].rests_on, std::back_inserter(joined));
    std::swap(groups, joined);
  }
  return groups;
}

std::optional<std::vector<GroupId>> CoreFinder::core_of(std::span<const GroupId> groups,
                                                        FunctionRef<bool()> should_stop) {
  for (const ConstraintId id : groups_.ids()) {
    const bool is_kept = !groups_[id] || std::ranges::binary_search(groups, *groups_[id]);
    std::vector<Part>& parts = part_.constraints[id].parts;
    if (!is_kept) parts.clear();
    if (is_kept && parts.empty()) parts = whole_.constraints[id].parts;
  }
  // The refuter before is gone, so only the nogoods can be cited again.
  std::erase_if(records_, [&](const Record& record) { return !record.nogood && &record != &records_.front(); });
  const std::size_t learnt = records_.size();
  recovery::Refuter refuter(part_, std::nullopt, *this);
  for (std::size_t number = 1; number < learnt; ++number) {
    const Record record = records_[id_at<StepId>(number)];
    if (std::ranges::includes(groups, record.rests_on)) refuter.add(*record.nogood, id_at<StepId>(number));
  }
  while (!should_stop()) {
    const recovery::Attempt attempt = refuter.refute(given_, conflicts_between_polls);
    if (attempt.outcome == recovery::Attempt::Outcome::satisfied) break;
    if (attempt.outcome == recovery::Attempt::Outcome::refuted) return groups_under(attempt.antecedents);
  }
  return std::nullopt;
}

std::vector<GroupId> CoreFinder::shrink(std::vector<GroupId> core, FunctionRef<bool(std::size_t)> should_stop) {
  for (std::size_t tried = 0; tried < core.size() && !should_stop(core.size());) {
    const GroupId dropped = core[tried];
    std::vector<GroupId> rest = core;
    std::erase(rest, dropped);
    if (auto smaller = core_of(rest, [&] { return should_stop(core.size()); })) core = std::move(*smaller);
    tried = static_cast<std::size_t>(std::ranges::upper_bound(core, dropped) - core.begin());
  }
  return core;
}

}  // namespace putlog

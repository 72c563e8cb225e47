#include "app/jobs/explain/core_finder.hpp"

#include <algorithm>

#include "model/evaluate.hpp"
#include "solver/solve.hpp"

namespace putlog {
namespace {

/// Longer nogoods cost a later search more than they save.
constexpr std::size_t longest_kept_nogood = 12;
constexpr std::uint64_t brief_conflicts = 200;
/// To see whether a group can go gets so many conflicts, and so many times those of the first refutation.
constexpr std::uint64_t least_patience = 1000, patience = 2;

bool is_global(const Constraint& constraint) {
  return std::ranges::any_of(constraint.parts, [](const Part& part) {
    return std::holds_alternative<AllDifferent>(part) || std::holds_alternative<Cardinality>(part) ||
           std::holds_alternative<Cumulative>(part) || std::holds_alternative<Disjunctive>(part) ||
           std::holds_alternative<Circuit>(part) || std::holds_alternative<Mdd>(part) ||
           std::holds_alternative<Table>(part);
  });
}

}  // namespace

/// Of each step, only what it cites.
class CoreFinder::Citations final : public StepSink {
 public:
  /// With `keeps_variables`, also those that each step mentions.
  explicit Citations(bool keeps_variables) : keeps_variables_(keeps_variables) {}

  StepId add(const Step& step) override {
    antecedents_.insert(antecedents_.end(), step.antecedents.begin(), step.antecedents.end());
    if (step.constraint) constraints_.push_back(*step.constraint);
    if (step.linear != nullptr)
      std::ranges::transform(step.linear->constraints, std::back_inserter(constraints_),
                             &ConstraintMultiple::constraint);
    if (keeps_variables_ && step.constraint)
      std::ranges::transform(step.atoms, std::back_inserter(variables_), &Atom::var);
    return ends_.add({antecedents_.size(), constraints_.size(), variables_.size()});
  }

  /// Visits each citation of a constraint that the last step rests on. A linear step's has no variables.
  void for_each_needed(FunctionRef<void(ConstraintId, std::span<const VarId>)> visit) const {
    IdVector<StepId, bool> is_needed(ends_.size(), false);
    is_needed.back() = true;
    for (const StepId step : ends_.ids() | std::views::drop(1) | std::views::reverse) {
      if (!is_needed[step]) continue;
      const Ends &begin = ends_[id_at<StepId>(index_of(step) - 1)], &end = ends_[step];
      for (std::size_t place = begin.antecedents; place < end.antecedents; ++place)
        is_needed[antecedents_[place]] = true;
      for (std::size_t place = begin.constraints; place < end.constraints; ++place)
        visit(constraints_[place], std::span(variables_).subspan(begin.variables, end.variables - begin.variables));
    }
  }

 private:
  struct Ends {
    std::size_t antecedents = 0, constraints = 0, variables = 0;
  };

  bool keeps_variables_;
  IdVector<StepId, Ends> ends_ = IdVector<StepId, Ends>(1);
  std::vector<StepId> antecedents_;
  std::vector<ConstraintId> constraints_;
  std::vector<VarId> variables_;
};

CoreFinder::CoreFinder(const Model& model, IdVector<ConstraintId, std::optional<GroupId>> groups,
                       const std::vector<Atom>& given)
    : whole_(model), part_(model), groups_(std::move(groups)) {
  for (const Atom& atom : given) part_.constraints.push_back({"given", "", 0, {Clause{{atom}}}});
  groups_.resize(part_.constraints.size());
}

StepId CoreFinder::add(const Step& step) {
  Record record{groups_under(step.antecedents), {}};
  if (step.constraint && groups_[*step.constraint]) record.rests_on = {*groups_[*step.constraint]};
  if (step.kind == StepKind::nogood && step.atoms.size() <= longest_kept_nogood)
    record.nogood.emplace(step.atoms.begin(), step.atoms.end());
  return records_.add(std::move(record));
}

Groups CoreFinder::groups_under(std::span<const StepId> antecedents) const {
  Groups groups, joined;
  for (const StepId antecedent : antecedents) {
    joined.clear();
    std::ranges::set_union(groups, records_[antecedent].rests_on, std::back_inserter(joined));
    std::swap(groups, joined);
  }
  return groups;
}

void CoreFinder::keep_only(std::span<const GroupId> groups) {
  for (const ConstraintId id : whole_.constraints.ids()) {
    const bool is_kept = !groups_[id] || std::ranges::binary_search(groups, *groups_[id]);
    std::vector<Part>& parts = part_.constraints[id].parts;
    if (!is_kept) parts.clear();
    if (is_kept && parts.empty()) parts = whole_.constraints[id].parts;
  }
}

recovery::Attempt CoreFinder::try_briefly(std::span<const GroupId> groups) {
  // The refuter before is gone, so only the nogoods can be cited again.
  std::erase_if(records_, [&](const Record& record) { return !record.nogood && &record != &records_.front(); });
  const std::size_t learnt = records_.size();
  recovery::Refuter refuter(part_, std::nullopt, *this);
  for (std::size_t number = 1; number < learnt; ++number) {
    const Record record = records_[id_at<StepId>(number)];
    if (std::ranges::includes(groups, record.rests_on)) refuter.add(*record.nogood, id_at<StepId>(number));
  }
  return refuter.refute({}, brief_conflicts);
}

bool CoreFinder::refute(Citations& citations, FunctionRef<bool()> should_stop) {
  const auto is_over = [&](const SolveStatistics& so_far) {
    return so_far.conflicts > conflict_limit || should_stop();
  };
  const SolveResult result =
      solve(part_, {.solution_limit = 1, .free_search = true, .should_stop = is_over}, &citations);
  const bool is_refuted = result.is_complete && !result.last_solution;
  if (is_refuted && conflict_limit == UINT64_MAX) hardest_ = std::max(hardest_, result.statistics.conflicts);
  return is_refuted;
}

std::optional<Groups> CoreFinder::core_of(std::span<const GroupId> groups, FunctionRef<bool()> should_stop) {
  if (should_stop()) return std::nullopt;
  keep_only(groups);
  const recovery::Attempt attempt = try_briefly(groups);
  if (attempt.outcome == recovery::Attempt::Outcome::refuted) return groups_under(attempt.antecedents);
  Citations citations(false);
  if (attempt.outcome == recovery::Attempt::Outcome::satisfied || !refute(citations, should_stop)) return std::nullopt;
  std::set<GroupId> cited;
  citations.for_each_needed([&](ConstraintId id, std::span<const VarId> /*variables*/) {
    if (groups_[id]) cited.insert(*groups_[id]);
  });
  return Groups(cited.begin(), cited.end());
}

Groups CoreFinder::shrink(Groups core, FunctionRef<bool(std::size_t)> should_stop) {
  conflict_limit = least_patience + patience * hardest_;
  for (std::size_t tried = 0; tried < core.size() && !should_stop(core.size());) {
    const GroupId dropped = core[tried];
    Groups rest = core;
    std::erase(rest, dropped);
    if (auto smaller = core_of(rest, [&] { return should_stop(core.size()); })) core = std::move(*smaller);
    tried = static_cast<std::size_t>(std::ranges::upper_bound(core, dropped) - core.begin());
  }
  conflict_limit = UINT64_MAX;
  return core;
}

std::map<GroupId, std::set<VarId>> CoreFinder::variables_of_globals(std::span<const GroupId> core,
                                                                    FunctionRef<bool()> should_stop) {
  keep_only(core);
  const auto is_shown = [&](ConstraintId id) { return groups_[id] && is_global(part_.constraints[id]); };
  std::map<GroupId, std::set<VarId>> involved;
  Citations citations(true);
  if (std::ranges::none_of(groups_.ids(), is_shown) || !refute(citations, should_stop)) return involved;
  citations.for_each_needed([&](ConstraintId id, std::span<const VarId> variables) {
    if (!is_shown(id)) return;
    const std::vector<VarId> own =
        variables.empty() ? scope_of(part_.constraints[id]) : std::vector(variables.begin(), variables.end());
    involved[*groups_[id]].insert(own.begin(), own.end());
  });
  return involved;
}

}  // namespace putlog

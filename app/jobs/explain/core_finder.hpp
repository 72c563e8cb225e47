// Shrinks a set of groups of constraints that has no solution, by dropping one group at a time.
//
// Each refutation is trimmed, so one that succeeds drops every group that it did not use. A short search comes first,
// whose nogoods serve each later one that keeps the groups they rest on. Then the whole solver tries. Nothing here is
// certified.
#pragma once

#include <map>
#include <set>

#include "solver/recovery/refuter.hpp"
#include "support/function_ref.hpp"

namespace putlog {

enum class GroupId : std::uint32_t {};
/// Sorted.
using Groups = std::vector<GroupId>;

struct Grouped {
  std::shared_ptr<const Model> model;
  /// A constraint without a group always holds.
  IdVector<ConstraintId, std::optional<GroupId>> groups;
};

class CoreFinder final : StepSink {
 public:
  /// The `given` atoms always hold.
  CoreFinder(const Model& model, IdVector<ConstraintId, std::optional<GroupId>> groups, const std::vector<Atom>& given);

  /// The groups that a refutation of these uses. Nothing, if they have a solution or `should_stop` said so.
  std::optional<Groups> core_of(std::span<const GroupId> groups, FunctionRef<bool()> should_stop);
  /// It is told the size of the core before each search. A group stays if it takes too long to tell whether it must.
  Groups shrink(Groups core, FunctionRef<bool(std::size_t)> should_stop);
  /// For each group that has a global, the variables about which a refutation of the core cites that.
  std::map<GroupId, std::set<VarId>> variables_of_globals(std::span<const GroupId> core,
                                                          FunctionRef<bool()> should_stop);

  /// Of each search.
  std::uint64_t conflict_limit = UINT64_MAX;

 private:
  class Citations;
  struct Record {
    Groups rests_on;
    std::optional<std::vector<Atom>> nogood;  // If it is worth keeping.
  };

  StepId add(const Step& step) override;
  Groups groups_under(std::span<const StepId> antecedents) const;
  void keep_only(std::span<const GroupId> groups);
  recovery::Attempt try_briefly(std::span<const GroupId> groups);
  bool refute(Citations& citations, FunctionRef<bool()> should_stop);

  const Model& whole_;
  Model part_;  // The given atoms follow its own constraints.
  IdVector<ConstraintId, std::optional<GroupId>> groups_;
  IdVector<StepId, Record> records_{Record{}};
  std::uint64_t hardest_ = 0;
};

}  // namespace putlog

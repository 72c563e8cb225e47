// Shrinks a set of groups of constraints that has no solution, by dropping one group at a time.
//
// Each refutation is trimmed, so one that succeeds drops every group that it did not use. The nogoods that are learnt
// on the way serve each later search that keeps the groups they rest on. Nothing here is certified.
#pragma once

#include "solver/recovery/refuter.hpp"
#include "support/function_ref.hpp"

namespace putlog {

enum class GroupId : std::uint32_t {};

class CoreFinder final : StepSink {
 public:
  /// A constraint without a group always holds, and so do the `given` atoms.
  CoreFinder(const Model& model, IdVector<ConstraintId, std::optional<GroupId>> groups, std::vector<Atom> given);

  /// The groups that a refutation of these uses, sorted. Nothing, if they have a solution or `should_stop` said so.
  std::optional<std::vector<GroupId>> core_of(std::span<const GroupId> groups, FunctionRef<bool()> should_stop);
  /// It is told the size of the core before each search.
  std::vector<GroupId> shrink(std::vector<GroupId> core, FunctionRef<bool(std::size_t)> should_stop);

 private:
  struct Record {
    std::vector<GroupId> rests_on;
    std::optional<std::vector<Atom>> nogood;  // If it is worth keeping.
  };

  StepId add(const Step& step) override;
  std::vector<GroupId> groups_under(std::span<const StepId> antecedents) const;

  const Model& whole_;
  Model part_;
  IdVector<ConstraintId, std::optional<GroupId>> groups_;
  std::vector<Atom> given_;
  IdVector<StepId, Record> records_{Record{}};
};

}  // namespace putlog

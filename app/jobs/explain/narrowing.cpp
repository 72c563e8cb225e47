#include "app/jobs/explain/narrowing.hpp"

#include <algorithm>

#include "app/jobs/explain/declarations.hpp"
#include "model/evaluate.hpp"

namespace putlog {
namespace {

class Narrowing {
 public:
  Narrowing(const Items& items, std::span<const ItemId> conflict, Trials& trials, Explanation& result)
      : items_(items), conflict_(conflict), trials_(trials), result_(result) {}

  /// False if the parts give no guess.
  bool by_parts(Parts& parts) {
    const Grouped* const traced = parts.traced();
    const Pieces* const pieces = parts.pieces();
    if (traced == nullptr || (pieces == nullptr && items_.whole().flattening)) return false;
    const auto describe = [&](GroupId id) { return parts[id]; };
    if (!find(*traced, parts.of(conflict_), describe, pieces)) return false;
    if (pieces == nullptr) return true;
    // Nothing is certified twice.
    const bool is_finer = core_ != parts.of(conflict_) || core_.size() > conflict_.size();
    std::optional<Certification> proof =
        is_finer ? trials_.certify_if_readable([&] { return parts.subject_of(core_); }) : result_.proof;
    if (proof && trials_.is_conflict(*proof)) result_.proof_of_turns = std::move(proof);
    result_.declarations = needed_declarations(*pieces, result_.proof_of_turns ? core_ : parts.of(conflict_), trials_);
    return true;
  }

  /// By the paths that MiniZinc gives its flat constraints.
  void by_paths() try {
    const TracedModel traced = items_.traced(conflict_, trials_.stopper());
    const Turns turns(traced);
    Groups all = turns.all();
    std::erase_if(all, [&](GroupId turn) { return !std::ranges::binary_search(conflict_, *turns.origins[turn].item); });
    const auto describe = [&](GroupId id) {
      const auto& [item, loop_values] = turns.origins[id];
      return Piece{*item, items_[*item], true,
                   loop_values.empty() ? std::vector<std::string>() : std::vector{loop_values}};
    };
    find({traced.model, turns.of_constraints}, all, describe, nullptr);
  } catch (const InputError&) {
    return;
  }

 private:
  bool find(const Grouped& traced, const Groups& all, FunctionRef<Piece(GroupId)> describe, const Pieces* pieces) {
    const auto should_stop = [&] { return trials_.should_stop(); };
    CoreFinder finder(*traced.model, traced.groups, trials_.given_in(*traced.model));
    const std::optional<Groups> core = all.size() == conflict_.size() && pieces == nullptr && !items_.whole().flattening
                                           ? all
                                           : finder.core_of(all, should_stop);
    if (!core) return false;
    core_ = core->size() > conflict_.size() ? finder.shrink(*core, [&](std::size_t /*size*/) { return should_stop(); })
                                            : *core;
    std::map<GroupId, std::set<VarId>> involved = finder.variables_of_globals(core_, should_stop);
    const HashMap<VarId, std::string> names = names_for_user(*traced.model);
    for (const GroupId id : core_) {
      Explanation::Turn turn{describe(id), {}};
      for (const VarId var : involved[id]) {
        if (names.contains(var))
          turn.variables.push_back(pieces != nullptr ? pieces->with_enums(names.at(var)) : names.at(var));
      }
      Explanation::Member& member = result_.conflict[static_cast<std::size_t>(
          std::ranges::lower_bound(conflict_, turn.piece.item) - conflict_.begin())];
      const std::string values = fmt::format("{}", fmt::join(turn.piece.loop_values, ", "));
      if (!values.empty() && std::ranges::count(member.loop_values, values) == 0) member.loop_values.push_back(values);
      member.turns.push_back(std::move(turn));
    }
    add_domains(traced, names);
    return true;
  }

  /// A switched piece reaches its variables through the constraints that have no group.
  std::set<VarId> mentioned_in(const Grouped& traced, const HashMap<VarId, std::string>& names) const {
    const Model& model = *traced.model;
    HashMap<VarId, std::vector<ConstraintId>> users;
    std::vector<ConstraintId> open;
    for (const ConstraintId id : model.constraints.ids()) {
      if (traced.groups[id] && std::ranges::binary_search(core_, *traced.groups[id])) open.push_back(id);
      for (const VarId var :
           traced.groups[id] || !items_.whole().flattening ? std::vector<VarId>() : scope_of(model.constraints[id]))
        users[var].push_back(id);
    }
    std::set<VarId> mentioned;
    while (!open.empty()) {
      const ConstraintId id = open.back();
      open.pop_back();
      for (const VarId var : scope_of(model.constraints[id])) {
        if (!mentioned.insert(var).second || names.contains(var) || model.domain(var).is_fixed()) continue;
        // MiniZinc defines a variable in a constraint whose last variable it is, or else in the first that has it.
        const std::vector<ConstraintId>& own = users[var];
        const auto defines = [&](ConstraintId each) {
          return std::ranges::max(scope_of(model.constraints[each])) == var;
        };
        const auto definition = std::ranges::find_if(own, defines);
        if (!own.empty()) open.push_back(definition != own.end() ? *definition : own.front());
      }
    }
    return mentioned;
  }

  /// MiniZinc narrows a domain by the constraints, so the declared ones are read from a model without any.
  void add_domains(const Grouped& traced, const HashMap<VarId, std::string>& names) try {
    if (traced.model->zero_one) return;
    std::set<std::string> mentioned;
    for (const VarId var : mentioned_in(traced, names)) {
      if (names.contains(var)) mentioned.insert(names.at(var));
    }
    const std::shared_ptr<const Model> bare = items_.subject_of({}, trials_.stopper()).model;
    const HashMap<VarId, std::string> declared = names_for_user(*bare);
    for (const VarId var : bare->variables.ids()) {
      if (!declared.contains(var) || !mentioned.contains(declared.at(var)) ||
          std::ranges::count(bare->assumed_ranges, var, &AssumedRange::var) > 0)
        continue;
      std::string set;
      for (const auto& [lower, upper] : bare->domain(var).intervals())
        set += fmt::format("{}{}..{}", set.empty() ? "" : " union ", lower, upper);
      result_.domains.push_back(fmt::format("{} in {}", declared.at(var), set));
    }
  } catch (const InputError&) {
    return;
  }

  const Items& items_;
  std::span<const ItemId> conflict_;
  Trials& trials_;
  Explanation& result_;
  Groups core_;
};

}  // namespace

void narrow(const Items& items, std::span<const ItemId> conflict, Parts& parts, Trials& trials, Explanation& result) {
  Narrowing narrowing(items, conflict, trials, result);
  if (!narrowing.by_parts(parts)) narrowing.by_paths();
}

}  // namespace putlog

#include "app/jobs/explain/narrowing.hpp"

#include <algorithm>

#include "app/jobs/explain/declarations.hpp"
#include "app/jobs/explain/drop_runs.hpp"
#include "model/evaluate.hpp"

namespace putlog {
namespace {

/// Without a guess, each try at leaving pieces out is a run of MiniZinc.
constexpr std::size_t most_tries = 100;
/// The rest of the time is for certifying what was found.
constexpr double share_of_search = 0.4;

class Narrowing {
 public:
  Narrowing(const Items& items, std::span<const ItemId> conflict, Trials& trials, Explanation& result)
      : items_(items), conflict_(conflict), trials_(trials), result_(result) {}

  void by_pieces(Parts& parts) {
    const Pieces& pieces = *parts.pieces();
    const Groups all = parts.of(conflict_);
    const Grouped* traced = parts.traced();
    if (traced == nullptr || !guess(*traced, all) || !(certify_core(parts) || trials_.is_stopped())) {
      if (trials_.is_stopped()) return;
      traced = nullptr;
      involved_.clear();
      trials_.within_share(share_of_search, [&] { shrink_by_flattening(pieces, all); });
      certify_core(parts);
    }
    add_turns([&](GroupId id) { return parts[id]; }, &pieces);
    if (traced != nullptr) add_domains(*traced);
    result_.declarations = needed_declarations(pieces, result_.proof_of_turns ? core_ : all, trials_);
  }

  /// By the paths that MiniZinc gives its flat constraints. An item of any other model has one turn.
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
    const Grouped grouped{traced.model, turns.of_constraints};
    if (!guess(grouped, all)) return;
    add_turns(describe, nullptr);
    add_domains(grouped);
  } catch (const InputError&) {
    return;
  }

 private:
  bool guess(const Grouped& traced, const Groups& all) {
    const auto should_stop = [&] { return trials_.should_stop(); };
    CoreFinder finder(*traced.model, traced.groups, trials_.given_in(*traced.model));
    core_ = all;
    if (all.size() > conflict_.size()) {
      const std::optional<Groups> core = finder.core_of(all, should_stop);
      if (!core) return false;
      trials_.within_share(share_of_search,
                           [&] { core_ = finder.shrink(*core, [&](std::size_t /*size*/) { return should_stop(); }); });
    }
    involved_ = finder.variables_of_globals(core_, should_stop);
    names_ = names_for_user(*traced.model);
    return true;
  }

  void shrink_by_flattening(const Pieces& pieces, const Groups& all) {
    core_ = all;
    const auto adopt = [&](const Groups& rest) {
      if (!trials_.seems_to_clash(pieces.files_with(rest))) return false;
      core_ = rest;
      return true;
    };
    drop_runs(all, 1, adopt,
              [&, tries = std::size_t{0}]() mutable { return ++tries > most_tries || trials_.should_stop(); });
  }

  /// Whole items are not certified twice.
  bool certify_core(const Parts& parts) {
    trials_.until_stopped([&] {
      std::optional<Certification> proof = core_ == parts.of(conflict_)
                                               ? result_.proof
                                               : trials_.certify_if_readable([&] { return parts.subject_of(core_); });
      if (proof && trials_.is_conflict(*proof)) result_.proof_of_turns = std::move(proof);
    });
    return result_.proof_of_turns.has_value();
  }

  void add_turns(FunctionRef<Piece(GroupId)> describe, const Pieces* pieces) {
    for (const GroupId id : core_) {
      Explanation::Turn turn{describe(id), {}};
      for (const VarId var : involved_[id]) {
        if (names_.contains(var))
          turn.variables.push_back(pieces != nullptr ? pieces->with_enums(names_.at(var)) : names_.at(var));
      }
      Explanation::Member& member = result_.conflict[static_cast<std::size_t>(
          std::ranges::lower_bound(conflict_, turn.piece.item) - conflict_.begin())];
      const std::string values = fmt::format("{}", fmt::join(turn.piece.loop_values, ", "));
      if (!values.empty() && std::ranges::count(member.loop_values, values) == 0) member.loop_values.push_back(values);
      member.turns.push_back(std::move(turn));
    }
  }

  /// A switched piece reaches its variables through the constraints that have no group.
  std::set<VarId> mentioned_in(const Grouped& traced) const {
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
        if (!mentioned.insert(var).second || names_.contains(var) || model.domain(var).is_fixed()) continue;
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
  void add_domains(const Grouped& traced) try {
    if (traced.model->zero_one) return;
    std::set<std::string> mentioned;
    for (const VarId var : mentioned_in(traced)) {
      if (names_.contains(var)) mentioned.insert(names_.at(var));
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
  // Both of the model on which that was guessed.
  std::map<GroupId, std::set<VarId>> involved_;
  HashMap<VarId, std::string> names_;
};

}  // namespace

void narrow(const Items& items, std::span<const ItemId> conflict, Parts& parts, Trials& trials, Explanation& result) {
  Narrowing narrowing(items, conflict, trials, result);
  parts.pieces() != nullptr ? narrowing.by_pieces(parts) : narrowing.by_paths();
}

}  // namespace putlog

// A fast guess and an exact check take turns. `CoreFinder` guesses on one flat model. A set counts only once the model
// has been read again with the other items deleted, and that has been certified.
#include "app/jobs/explain/explain.hpp"

#include <algorithm>

#include "app/jobs/explain/drop_runs.hpp"
#include "app/jobs/explain/narrowing.hpp"

namespace putlog {
namespace {

using ItemSet = std::vector<ItemId>;

class Explainer {
 public:
  Explainer(const Items& items, Trials& trials) : items_(items), trials_(trials) {}

  Explanation run() {
    trials_.until_stopped([&] {
      parts_.emplace(items_, trials_);
      find_conflict();
    });
    if (!conflict_) return std::move(result_);
    // The turns say most, so they get time even if the items are not yet minimal.
    constexpr double share_of_items = 0.6;
    bool is_shrunk = trials_.within_share(share_of_items, [&] {
      shrink_by_guess();
      shrink_exactly();
    });
    for (describe_conflict(); !is_shrunk && !trials_.is_stopped();) {
      is_shrunk = trials_.within_share(share_of_items, [&] { shrink_exactly(); });
      if (conflict_->items.size() < result_.conflict.size()) describe_conflict();
    }
    add_witnesses();
    trials_.keep(*result_.proof, "");
    if (result_.proof_of_turns) trials_.keep(*result_.proof_of_turns, ".turns");
    return std::move(result_);
  }

 private:
  /// The model with some items alone, solved and certified.
  struct Trial {
    ItemSet items;
    Certification certification;
  };

  void describe_conflict() {
    result_ = {
        .whole = std::move(result_.whole), .solved = std::move(result_.solved), .proof = conflict_->certification};
    for (const ItemId id : conflict_->items) result_.conflict.push_back({items_[id]});
    if (!trials_.is_stopped())
      trials_.until_stopped([&] { narrow(items_, conflict_->items, *parts_, trials_, result_); });
  }

  void add_witnesses() {
    for (std::size_t place = 0; place < conflict_->items.size(); ++place) {
      const ItemId id = conflict_->items[place];
      if (has_witness(id))
        trials_.keep(result_.conflict[place].witness.emplace(witnesses_.at(id).certification),
                     fmt::format(".without-{}", place + 1));
    }
    result_.is_minimal = std::ranges::all_of(conflict_->items, [&](ItemId id) { return has_witness(id); });
  }

  std::optional<Trial> try_items(ItemSet items) {
    std::optional<Certification> certification =
        trials_.certify_if_readable([&] { return items_.subject_of(items, trials_.stopper()); });
    return certification ? std::optional(Trial{std::move(items), std::move(*certification)}) : std::nullopt;
  }

  bool adopt_if_conflict(ItemSet items) {
    if (conflict_ && conflict_->items == items) return true;
    std::optional<Trial> trial = try_items(std::move(items));
    if (!trial || !trials_.is_conflict(trial->certification)) return false;
    conflict_ = std::move(trial);
    trials_.should_stop(conflict_->items.size());
    return true;
  }

  bool adopt_if_conflict(const Groups& core) {
    ItemSet items(core.size());
    std::ranges::transform(core, items.begin(), [](GroupId group) { return ItemId{index_of(group)}; });
    return adopt_if_conflict(std::move(items));
  }

  /// Certifies the items that a refutation of these cites.
  bool adopt_guess(const Grouped& traced, const ItemSet& items) {
    Groups all(items.size());
    std::ranges::transform(items, all.begin(), [](ItemId item) { return GroupId{index_of(item)}; });
    finder_.emplace(*(guessed_ = traced.model), traced.groups, trials_.given_in(*traced.model));
    const std::optional<Groups> core = finder_->core_of(all, [&] { return trials_.should_stop(); });
    core_ = core && adopt_if_conflict(*core) ? core : std::nullopt;
    return core_.has_value();
  }

  bool adopt_guess_from_parts() {
    const Grouped* const traced = parts_->traced();
    if (traced == nullptr) return false;
    Grouped by_item = *traced;
    for (std::optional<GroupId>& group : by_item.groups)
      group = group ? GroupId{index_of((*parts_)[*group].item)} : group;
    return adopt_guess(by_item, items_.all());
  }

  /// Where there is no solution, the guess spares the proof of the whole model.
  void find_conflict() {
    if (adopt_guess_from_parts() && (!trials_.job().holds_parts || trials_.assumes)) return;
    const Certification& whole = result_.whole.emplace(trials_.certify_best(items_.whole()));
    if (whole.verdict.answer.solution) result_.solved = whole;
    if (whole.verdict.answer.status == Status::optimal && !trials_.assumes)
      trials_.optimum = whole.verdict.answer.objective;
    if (!conflict_ && trials_.is_conflict(whole)) conflict_ = {items_.all(), whole};
    if (trials_.optimum) adopt_guess_from_parts();
  }

  void shrink_by_guess() {
    if (!core_ && parts_->pieces() != nullptr) {
      if (const std::optional<Grouped> traced = traced_by_item(items_, conflict_->items, trials_.stopper()))
        adopt_guess(*traced, conflict_->items);
    }
    has_good_guess_ = core_ && adopt_if_conflict(finder_->shrink(
                                   *core_, [&](std::size_t size) { return trials_.should_stop(size); }));
  }

  /// After a good guess, it tries only single items.
  void shrink_exactly() {
    if (!has_good_guess_)
      drop_runs(
          conflict_->items, 2, [&](const ItemSet& rest) { return adopt_if_conflict(rest); },
          [&] { return trials_.is_stopped(); });
    // A witness is a solution of exactly the rest, so a pass that drops an item is followed by another.
    for (std::size_t size = SIZE_MAX; std::exchange(size, conflict_->items.size()) > conflict_->items.size();) {
      for (const ItemId id : ItemSet(conflict_->items)) {
        if (trials_.is_stopped()) return;
        std::optional<Trial> trial = has_witness(id) ? std::nullopt : try_items(without(id));
        if (trial && trials_.is_conflict(trial->certification)) {
          conflict_ = std::move(trial);
        } else if (trial && trials_.has_solution(trial->certification)) {
          witnesses_.insert_or_assign(id, std::move(*trial));
        }
      }
    }
  }

  ItemSet without(ItemId id) const {
    ItemSet rest = conflict_->items;
    std::erase(rest, id);
    return rest;
  }

  bool has_witness(ItemId id) const { return witnesses_.contains(id) && witnesses_.at(id).items == without(id); }

  const Items& items_;
  Trials& trials_;
  std::optional<Parts> parts_;
  std::shared_ptr<const Model> guessed_;
  std::optional<CoreFinder> finder_;
  std::optional<Groups> core_;  // The finder's first, if that is a conflict.
  std::optional<Trial> conflict_;
  std::map<ItemId, Trial> witnesses_;
  bool has_good_guess_ = false;
  Explanation result_;
};

}  // namespace

Explanation explain(const ExplainJob& job, Observer& observer) {
  const Items items(job.files, load_model(job.files, observer, job.limit));
  Trials trials(job, items, observer);
  return Explainer(items, trials).run();
}

WhyNot why_not(const ExplainJob& job, const std::string& expression, Observer& observer) {
  const Subject whole = load_model(job.files, observer, job.limit);
  Items items(job.files, whole);
  Trials trials(job, items, observer);
  observer.on_warning(items.assume(expression, trials.stopper()));
  trials.assumes = true;
  WhyNot result{Explainer(items, trials).run(), {}};
  if (result.with.solved) trials.keep(*result.with.solved, "");
  if (job.holds_parts || (result.with.solved && whole.model->goal != Goal::satisfy))
    trials.until_stopped([&] { result.without = trials.certify_best(whole); });
  if (result.without && result.without->is_verified()) trials.keep(*result.without, ".without");
  return result;
}

}  // namespace putlog

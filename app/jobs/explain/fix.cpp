// Where every piece can be reified, that is one model with an optimum. Otherwise each correction must hit every
// conflict (Davies and Bacchus, CP 2011): the fewest parts that hit those found so far are dropped, until that is
// enough.
#include "app/jobs/explain/fix.hpp"

#include <algorithm>

#include "model/read_model.hpp"

namespace putlog {
namespace {

bool is_meant_by(const Item& item, const std::string& mark) {
  const std::string place = fmt::format("{}:{}", item.file, item.line);
  return mark == item.name || mark == std::to_string(item.line) || place == mark || place.ends_with("/" + mark);
}

class Fixer {
 public:
  Fixer(const Items& items, Trials& trials) : items_(items), trials_(trials) {}

  Correction run(std::span<const std::string> hard) {
    trials_.until_stopped([&] {
      mark(parts_.emplace(items_, trials_), hard);
      const Certification& whole = result_.whole.emplace(trials_.certify_any(items_.whole()));
      if (trials_.has_solution(whole)) result_.rest = whole;
      if (!trials_.is_conflict(whole)) return;
      result_.at_least = 1;
      if (!by_relaxing()) by_hitting_sets();
    });
    if (result_.rest) trials_.keep(*result_.rest, "");
    for (const auto& [name, proof] : result_.proofs) trials_.keep(proof, "." + name);
    return std::move(result_);
  }

 private:
  void mark(const Parts& parts, std::span<const std::string> hard) {
    all_ = parts.of(items_.all());
    may_go_.assign(all_.size(), true);
    std::set<ItemId> seen;
    result_.has_cut_items = !std::ranges::all_of(all_, [&](GroupId id) { return seen.insert(parts[id].item).second; });
    for (const std::string& each : hard) {
      bool is_found = std::ranges::any_of(items_.all(), [&](ItemId id) { return is_meant_by(items_[id], each); });
      for (const GroupId id : all_) {
        if (!is_meant_by(items_[parts[id].item], each) && !is_meant_by(parts[id].site, each)) continue;
        may_go_[id] = false;
        is_found = true;
      }
      if (!is_found) throw InputError("--hard: no constraint has the name or the line '{}'", printable(each));
    }
  }

  void drop(GroupId id) { result_.dropped.emplace_back(items_[(*parts_)[id].item], (*parts_)[id]); }

  bool by_relaxing() {
    std::optional<Subject> relaxed;
    try {
      if (parts_->pieces() == nullptr || all_.empty()) return false;
      relaxed = load_subject(parts_->pieces()->relaxed(may_go_), Edition::latest, trials_.stopper());
    } catch (const InputError&) {
      return false;
    }
    Certification best = trials_.certify_best(*relaxed);
    const Answer& answer = best.verdict.answer;
    result_.is_impossible = answer.status == Status::unsat;
    if (result_.is_impossible) result_.proofs.emplace_back("hard", best);
    if (!answer.solution) return true;
    const std::vector<VarId>& switches = std::ranges::find(relaxed->model->outputs, dropped_array, &Output::name)->vars;
    for (const GroupId id : all_) {
      if ((*answer.solution)[switches[index_of(id)]] != 0) drop(id);
    }
    result_.at_least = std::max(result_.at_least, static_cast<std::size_t>(answer.bound.value_or(0)));
    result_.rest = std::move(best);
    return true;
  }

  /// The conflicts, as clauses over the parts that they have.
  Subject hitting_set_model() const {
    std::set<GroupId> members;
    std::string clauses;
    const auto names = std::views::transform([](GroupId id) { return fmt::format("part{}", index_of(id)); });
    for (const Groups& conflict : conflicts_) {
      members.insert(conflict.begin(), conflict.end());
      clauses += fmt::format("constraint int_lin_le([{}], [{}], -1);\n",
                             fmt::join(std::vector(conflict.size(), -1), ", "), fmt::join(conflict | names, ", "));
    }
    return {std::make_shared<const Model>(
        parse_model({"conflicts",
                     fmt::format("var 0..1: {};\nvar 0..{}: dropped;\n{}constraint int_lin_eq([{}, -1], [{}, dropped], "
                                 "0);\nsolve minimize dropped;\n",
                                 fmt::join(members | names, ";\nvar 0..1: "), members.size(), clauses,
                                 fmt::join(std::vector(members.size(), 1), ", "), fmt::join(members | names, ", "))}))};
  }

  /// Of parts that are known to clash.
  void add_conflict(Groups parts, Certification proof) {
    const auto core = finder_ ? finder_->core_of(parts, [&] { return trials_.should_stop(); }) : std::nullopt;
    if (const Groups guess =
            core ? finder_->shrink(*core, [&](std::size_t size) { return trials_.should_stop(size); }) : parts;
        guess != parts) {
      std::optional<Certification> smaller = trials_.certify_if_readable([&] { return parts_->subject_of(guess); });
      if (smaller && trials_.is_conflict(*smaller)) std::tie(parts, proof) = std::pair(guess, std::move(*smaller));
    }
    std::erase_if(parts, [&](GroupId id) { return !may_go_[id]; });
    result_.is_impossible = parts.empty();
    conflicts_.push_back(std::move(parts));
    result_.proofs.emplace_back(fmt::format("conflict-{}", conflicts_.size()), std::move(proof));
  }

  void by_hitting_sets() {
    if (const Grouped* const traced = parts_->traced())
      finder_.emplace(*traced->model, traced->groups, std::vector<Atom>());
    for (add_conflict(all_, *result_.whole); !result_.is_impossible;) {
      Certification fewest = trials_.certify_best(hitting_set_model());
      if (fewest.verdict.answer.status != Status::optimal) return;
      Groups dropped, rest;
      for (const GroupId id : all_) {
        const std::optional<VarId> var = fewest.subject.model->find_variable(fmt::format("part{}", index_of(id)));
        (var && (*fewest.verdict.answer.solution)[*var] != 0 ? dropped : rest).push_back(id);
      }
      Certification trial = trials_.certify_any(parts_->subject_of(rest));
      if (trials_.is_conflict(trial)) {
        add_conflict(std::move(rest), std::move(trial));
        continue;
      }
      if (!trials_.has_solution(trial)) return;
      std::ranges::for_each(dropped, [&](GroupId id) { drop(id); });
      std::tie(result_.rest, result_.at_least) = std::pair(std::move(trial), dropped.size());
      result_.proofs.emplace_back("fewest", std::move(fewest));
      return;
    }
  }

  const Items& items_;
  Trials& trials_;
  std::optional<Parts> parts_;
  Groups all_;
  IdVector<GroupId, bool> may_go_;
  std::optional<CoreFinder> finder_;
  std::vector<Groups> conflicts_;
  Correction result_;
};

}  // namespace

Correction fix(const ExplainJob& job, std::span<const std::string> hard, Observer& observer) {
  const Items items(job.files, load_model(job.files, observer, job.limit));
  Trials trials(job, items, observer);
  return Fixer(items, trials).run(hard);
}

}  // namespace putlog

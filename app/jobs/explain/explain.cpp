// A fast guess and an exact check take turns. `CoreFinder` guesses on one flat model. A set counts only once the model
// has been read again with the other items deleted, and that has been certified.
#include "app/jobs/explain/explain.hpp"

#include <algorithm>
#include <set>

#include "app/jobs/explain/core_finder.hpp"
#include "model/evaluate.hpp"
#include "support/runtime/progress.hpp"

namespace putlog {
namespace {

using ItemSet = std::vector<ItemId>;

class Explainer final : Observer {
 public:
  Explainer(const ExplainJob& job, Observer& observer)
      : job_(job), observer_(observer), items_(job.files, load_model(job.files, observer, job.limit)) {}

  Explanation run() {
    try {
      if (find_conflict()) {
        shrink_by_guess();
        shrink_exactly();
      }
    } catch (const Error& error) {
      // Ctrl-C reaches MiniZinc and VeriPB too.
      if (error.status() == ExitStatus::not_certified || !is_stopped()) throw;
    }
    if (!conflict_) return std::move(result_);
    result_.proof = conflict_->certification;
    for (const ItemId id : conflict_->items) {
      result_.conflict.push_back({items_[id]});
      if (has_witness(id)) result_.conflict.back().witness = witnesses_.at(id).certification;
    }
    result_.is_minimal = std::ranges::all_of(conflict_->items, [&](ItemId id) { return has_witness(id); });
    if (!is_stopped()) add_details();
    if (job_.base) keep_files();
    return std::move(result_);
  }

 private:
  /// The model with some items alone, solved and certified.
  struct Trial {
    ItemSet items;
    Certification certification;
  };

  bool is_stopped() { return job_.limit.has_passed() || observer_.should_stop_search({}); }
  void poll() override { observer_.poll(); }
  void on_solution(const Assignment& values) override {
    has_enough_ = !seeks_optimum_ && is_witness(*searched_, values);
  }
  bool should_stop_search(const SolveStatistics& /*statistics*/) override { return has_enough_ || show_progress(); }

  Poll stopper() {
    return [this] {
      poll();
      if (show_progress()) throw OutOfTime("stopped");
    };
  }

  /// Also says whether to stop.
  bool show_progress(std::size_t guessed = 0) {
    progress_.show_detail(
        conflict_ ? fmt::format("{} constraints clash", guessed > 0 ? guessed : conflict_->items.size()) : "solving");
    return is_stopped();
  }

  bool is_witness(const Model& model, const Assignment& values) const {
    return !optimum_ || model.better_than(*optimum_).holds_for(values[model.objective]);
  }

  bool is_conflict(const Trial& trial) const {
    const Answer& answer = trial.certification.verdict.answer;
    return answer.status == Status::unsat || (optimum_ && answer.bound == optimum_);
  }

  Trial try_items(ItemSet items) {
    const Subject subject = items_.subject_of(items, stopper());
    const auto files = std::make_shared<const ScratchFolder>();
    searched_ = subject.model.get();
    has_enough_ = false;
    search(*subject.model, {.free_search = true}, TimeLimit(), *files / "scaffold", *this);
    const GivenScaffold scaffold(*files / "scaffold", Scaffold::Reading::strict, subject.model);
    Certification certification = certify(subject, scaffold,
                                          {.veripb = job_.veripb,
                                           .base = job_.base ? std::optional(*files / "run") : std::nullopt,
                                           .holds_parts = job_.holds_parts},
                                          *this);
    if (job_.base && certification.files) certification.files->scratch = files;
    if (certification.rejection) throw NotCertified("{}", *certification.rejection);
    return {std::move(items), std::move(certification)};
  }

  /// A part of a model can be beyond putlog's limits, or MiniZinc's, where the whole is not.
  std::optional<Trial> try_if_readable(ItemSet items) {
    try {
      return try_items(std::move(items));
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  bool adopt_if_conflict(ItemSet items) {
    std::optional<Trial> trial = try_if_readable(std::move(items));
    if (!trial || !is_conflict(*trial)) return false;
    conflict_ = std::move(trial);
    return true;
  }

  bool find_conflict() {
    seeks_optimum_ = true;
    Trial whole = try_items(items_.all());
    seeks_optimum_ = false;
    const Answer& answer = whole.certification.verdict.answer;
    result_.whole = whole.certification;
    if (answer.solution) result_.solved = whole.certification;
    if (answer.status == Status::optimal) optimum_ = answer.objective;
    if (is_conflict(whole)) conflict_ = std::move(whole);
    return conflict_.has_value();
  }

  std::vector<Atom> given_in(const Model& model) const {
    return optimum_ ? std::vector{model.better_than(*optimum_)} : std::vector<Atom>();
  }

  std::optional<TracedModel> trace_conflict() {
    try {
      return items_.traced(conflict_->items, stopper());
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  void shrink_by_guess() {
    const std::optional<TracedModel> traced = trace_conflict();
    if (!traced) return;
    IdVector<ConstraintId, std::optional<GroupId>> groups;
    for (const Origin& origin : traced->origins)
      groups.push_back(origin.item ? std::optional(GroupId{index_of(*origin.item)}) : std::nullopt);
    CoreFinder finder(*traced->model, std::move(groups), given_in(*traced->model));
    const auto adopt = [&](const std::vector<GroupId>& core) {
      ItemSet items(core.size());
      std::ranges::transform(core, items.begin(), [](GroupId group) { return ItemId{index_of(group)}; });
      return items.size() < conflict_->items.size() ? adopt_if_conflict(std::move(items)) : true;
    };
    std::vector<GroupId> all;
    for (const ItemId id : conflict_->items) all.push_back(GroupId{index_of(id)});
    const auto core = finder.core_of(all, [&] { return show_progress(); });
    // The first core is certified before it is shrunk, so that an early stop has something to show.
    has_good_guess_ =
        core && adopt(*core) && adopt(finder.shrink(*core, [&](std::size_t size) { return show_progress(size); }));
  }

  /// Drops runs of items, of half the length each time, down to single ones. After a good guess, only those.
  void shrink_exactly() {
    for (std::size_t run = has_good_guess_ ? 1 : conflict_->items.size() / 2; run > 1; run /= 2) {
      for (std::size_t first = 0; first < conflict_->items.size() && !is_stopped();) {
        ItemSet rest = conflict_->items;
        rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(first),
                   rest.begin() + static_cast<std::ptrdiff_t>(std::min(first + run, rest.size())));
        if (!adopt_if_conflict(std::move(rest))) first += run;
      }
    }
    // A witness is a solution of exactly the rest, so a pass that drops an item is followed by another.
    for (std::size_t size = SIZE_MAX; std::exchange(size, conflict_->items.size()) > conflict_->items.size();) {
      for (const ItemId id : ItemSet(conflict_->items)) {
        if (is_stopped()) return;
        if (has_witness(id)) continue;
        std::optional<Trial> trial = try_if_readable(without(id));
        if (!trial) continue;
        const std::optional<Assignment>& solution = trial->certification.verdict.answer.solution;
        if (is_conflict(*trial)) {
          conflict_ = std::move(trial);
        } else if (solution && is_witness(*trial->certification.subject.model, *solution)) {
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

  void add_details() try {
    const std::optional<TracedModel> traced = trace_conflict();
    if (!traced) return;
    const Turns turns(*traced);
    const IdVector<ConstraintId, std::optional<GroupId>>& groups = turns.of_constraints;
    std::vector<GroupId> all = turns.all();
    std::erase_if(
        all, [&](GroupId turn) { return !std::ranges::binary_search(conflict_->items, *turns.origins[turn].item); });
    CoreFinder finder(*traced->model, groups, given_in(*traced->model));
    std::optional<std::vector<GroupId>> core = finder.core_of(all, [&] { return show_progress(); });
    if (!core) return;
    core = finder.shrink(*core, [&](std::size_t /*size*/) { return show_progress(); });
    std::set<VarId> mentioned;
    std::set<GroupId> shown;
    for (const ConstraintId id : groups.ids()) {
      if (!groups[id] || !std::ranges::binary_search(*core, *groups[id])) continue;
      std::ranges::copy(scope_of(traced->model->constraints[id]), std::inserter(mentioned, mentioned.end()));
      const auto& [item, loop_values] = traced->origins[id];
      const auto place =
          static_cast<std::size_t>(std::ranges::lower_bound(conflict_->items, *item) - conflict_->items.begin());
      if (!loop_values.empty() && shown.insert(*groups[id]).second)
        result_.conflict[place].loop_values.push_back(loop_values);
    }
    add_domains(*traced->model, mentioned);
  } catch (const Error&) {
    if (!is_stopped()) throw;
  }

  /// MiniZinc narrows a domain by the constraints, so the declared ones are read from a model without any.
  void add_domains(const Model& traced, const std::set<VarId>& mentioned) {
    if (traced.zero_one) return;
    const std::optional<Subject> bare = bare_subject();
    if (!bare) return;
    std::set<std::string> names;
    for (const auto& [var, name] : names_for_user(traced)) {
      if (mentioned.contains(var)) names.insert(name);
    }
    const Model& model = *bare->model;
    const HashMap<VarId, std::string> declared = names_for_user(model);
    for (const VarId var : model.variables.ids()) {
      if (!declared.contains(var) || !names.contains(declared.at(var)) ||
          std::ranges::count(model.assumed_ranges, var, &AssumedRange::var) > 0)
        continue;
      std::string set;
      for (const auto& [lower, upper] : model.domain(var).intervals())
        set += fmt::format("{}{}..{}", set.empty() ? "" : " union ", lower, upper);
      result_.domains.push_back(fmt::format("{} in {}", declared.at(var), set));
    }
  }

  std::optional<Subject> bare_subject() {
    try {
      return items_.subject_of({}, stopper());
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  void keep_files() const {
    const auto keep = [&](const Trial& trial, const std::filesystem::path& base) {
      const Model& model = *trial.certification.subject.model;
      const auto write = [&](const std::string& suffix, std::string_view bytes) {
        refuse_to_overwrite(with_suffix(base, suffix), job_.files.all());
        write_file(with_suffix(base, suffix), bytes);
      };
      write(std::string(flat_model_suffix(model)), model.source.text);
      for (const char* const suffix : {".opb", ".pbp", ".claim"})
        write(suffix, InputFile(with_suffix(trial.certification.files->base, suffix)).bytes());
    };
    keep(*conflict_, *job_.base);
    for (std::size_t number = 1; const ItemId id : conflict_->items) {
      if (has_witness(id)) keep(witnesses_.at(id), with_suffix(*job_.base, fmt::format(".without-{}", number)));
      ++number;
    }
  }

  const ExplainJob& job_;
  Observer& observer_;
  Items items_;
  Progress progress_{"explaining"};
  std::optional<Value> optimum_;
  std::optional<Trial> conflict_;
  std::map<ItemId, Trial> witnesses_;
  bool has_good_guess_ = false;
  Explanation result_;

  // Of the search that is running.
  const Model* searched_ = nullptr;
  bool seeks_optimum_ = false, has_enough_ = false;
};

}  // namespace

Explanation explain(const ExplainJob& job, Observer& observer) { return Explainer(job, observer).run(); }

}  // namespace putlog

// The strategies that search the whole tree: by the annotation or by activity, under a probe of the objective.
#include "solver/search/annotated.hpp"
#include "solver/search/objective.hpp"
#include "solver/search/preferences.hpp"
#include "solver/strategies/strategy.hpp"

namespace putlog::solver {
namespace {

class TreeSearch final : public Strategy, Brancher {
 public:
  struct Settings {
    std::unique_ptr<Brancher> brancher = {};
    Branching branching = {};
    RestartSchedule restarts;
    std::uint64_t solutions_before_probing = 0;
  };

  TreeSearch(Searcher& searcher, Settings settings)
      : searcher_(searcher),
        settings_(std::move(settings)),
        probe_(searcher.model(), searcher.store(), settings_.solutions_before_probing),
        warm_start_(searcher.store()) {
    std::vector<Atom> values;
    for (const auto& [var, value] : search_annotation_of(searcher.model()).warm_start)
      values.push_back(equal(var, searcher.model().domain(value).lower()));
    warm_start_.prefer(std::move(values));
  }

  Searcher::Outcome advance(std::uint64_t work_limit) override {
    const Searcher::Outcome outcome = searcher_.search({.brancher = this,
                                                        .branching = settings_.branching,
                                                        .restarts = &settings_.restarts,
                                                        .conflict_limit = probe_.is_active() ? probe_end_ : UINT64_MAX,
                                                        .work_limit = work_limit});
    if (outcome == Searcher::Outcome::paused && probe_.is_active() && searcher_.conflicts() >= probe_end_) {
      probe_.retreat();
      searcher_.restart();
      begin_turn();
    }
    return outcome;
  }

  void begin_turn() override { probe_end_ = searcher_.conflicts() + tuning::short_search; }

  void note_best(const Assignment& solution, bool is_own) override {
    const Value objective = solution[searcher_.model().objective];
    if (is_own) probe_.count_solution(magnitude(Wide{objective} - best_.value_or(objective)));
    best_ = objective;
    begin_turn();
  }

 private:
  std::optional<Atom> choose() override {
    if (searcher_.store().level() == Level::root) {
      if (const std::optional<Atom> bound = probe_.choose()) return bound;
    }
    if (!best_ && searcher_.conflicts() < tuning::long_search) {
      if (const std::optional<Atom> value = warm_start_.choose()) return value;
    }
    return settings_.brancher ? settings_.brancher->choose() : std::nullopt;
  }

  void bump(VarId var) override {
    if (settings_.brancher) settings_.brancher->bump(var);
  }

  Searcher& searcher_;
  Settings settings_;
  ObjectiveProbe probe_;
  std::uint64_t probe_end_ = 0;  // In conflicts.
  Preferences warm_start_;
  std::optional<Value> best_;
};

}  // namespace

std::unique_ptr<Strategy> annotated_strategy(Searcher& searcher, std::uint64_t seed, bool is_alone) {
  const Model& model = searcher.model();
  return std::make_unique<TreeSearch>(
      searcher,
      TreeSearch::Settings{.brancher = std::make_unique<AnnotatedBrancher>(model, searcher.store(), seed),
                           .restarts = RestartSchedule(search_annotation_of(model).restarts.value_or(Restarts{})),
                           .solutions_before_probing = is_alone ? tuning::annotated_solutions_before_probing : 0});
}

std::unique_ptr<Strategy> activity_strategy(Searcher& searcher, Branching branching, RestartSchedule restarts) {
  return std::make_unique<TreeSearch>(searcher, TreeSearch::Settings{.branching = branching, .restarts = restarts});
}

}  // namespace putlog::solver

// The search loop. A solution is treated as a conflict: with the improving bound when optimising, and with the values
// of the output variables when enumerating. So every complete search ends in the empty nogood.
#include "solver/solve.hpp"

#include "model/solutions.hpp"
#include "solver/search/activity.hpp"
#include "solver/search/analysis.hpp"
#include "solver/search/annotated.hpp"
#include "solver/search/creep.hpp"
#include "solver/search/restarts.hpp"
#include "support/stopwatch.hpp"

namespace putlog::solver {
namespace {

constexpr Restarts free_restarts{.schedule = Restarts::Schedule::luby, .scale = 100};
constexpr std::size_t first_nogood_limit = 1500;
constexpr std::size_t nogood_limit_growth = 30;
constexpr std::uint64_t steps_between_checks = 64;
constexpr double seconds_between_checkpoints = 0.25;

class Search {
 public:
  Search(const Model& model, const SolveOptions& options, StepSink* sink)
      : model_(model),
        options_(options),
        sink_(sink),
        is_free_(options.free_search || model.search.phases.empty()),
        engine_(model),
        store_(engine_.store()),
        reasons_(engine_, sink),
        analysis_(engine_, reasons_),
        annotated_(model, store_, options.seed),
        activity_(model, store_, options.seed),
        restarts_(model.search.restarts.value_or(is_free_ ? free_restarts : Restarts{})),
        outputs_(model.output_variables()),
        enumerated_(model) {}

  SolveResult run() {
    for (std::uint64_t steps = 1; steps % steps_between_checks != 0 || !check_in(); ++steps) {
      const Engine::Outcome outcome = Creep(engine_, reasons_).propagate([&] { return check_in(); });
      if (options_.log_all) log_every_propagation();
      if (outcome == Engine::Outcome::interrupted) break;
      if (outcome == Engine::Outcome::fixpoint) {
        if (branch()) continue;
        if (!exclude_solution()) break;
      }
      if (!learn()) break;
    }
    conclude();
    return std::move(result_);
  }

 private:
  bool is_optimising() const { return model_.goal != Goal::satisfy; }

  const SolveStatistics& statistics() {
    result_.statistics.propagations = engine_.propagations();
    result_.statistics.restarts = restarts_.restarts();
    return result_.statistics;
  }

  /// Makes a new solution safe from a kill, and says whether to stop.
  bool check_in() {
    if (has_unsaved_solution_ && stopwatch_.seconds() >= next_checkpoint_) {
      sink_->checkpoint();
      has_unsaved_solution_ = false;
      next_checkpoint_ = stopwatch_.seconds() + seconds_between_checkpoints;
    }
    return options_.should_stop && options_.should_stop(statistics());
  }

  void log_every_propagation() {
    for (; sink_ != nullptr && logged_ < index_of(store_.end()); ++logged_) reasons_.step_of(id_at<Position>(logged_));
  }

  void backtrack(Level level) {
    activity_.prepare_backtrack(level);
    store_.backtrack(level);
    reasons_.forget_undone();
    logged_ = std::min<std::size_t>(logged_, index_of(store_.end()));
  }

  /// False if every variable is fixed.
  bool branch() {
    if (restarts_.take_restart()) {
      backtrack(Level::root);
      stride_ = 0;
    }
    if (engine_.nogoods().learned() >= nogood_limit_) {
      engine_.nogoods().forget(now());
      nogood_limit_ = std::max(nogood_limit_, engine_.nogoods().learned() * 3 / 2) + nogood_limit_growth;
    }
    std::optional<Atom> decision = is_free_ ? bold_bound() : annotated_.choose();
    if (!decision) decision = activity_.choose();
    if (!decision) return false;
    ++result_.statistics.decisions;
    store_.decide(*decision);
    return true;
  }

  /// While solutions come easily, ask for twice the improvement each time, so that a wide objective is not walked.
  std::optional<Atom> bold_bound() {
    if (stride_ < 2 || store_.level() != Level::root) return std::nullopt;
    const Wide step = model_.goal == Goal::minimize ? -stride_ : stride_;
    const Atom bold = model_.better_than(clamp_to_value((*result_.last_solution)[model_.objective] + step));
    if (!store_.holds(bold) && !store_.holds(~bold)) return bold;
    stride_ = 0;
    return std::nullopt;
  }

  /// Reports the solution and turns it into a conflict. False if no more are wanted.
  bool exclude_solution() {
    Assignment values;
    values.reserve(model_.variables.size());
    for (const VarId var : model_.variables.ids()) values.push_back(store_.lower(var));
    if (const std::optional<std::size_t> earlier = enumerated_.find(values))
      return exclude_outputs(solution_steps_[*earlier]);

    const StepId step = record_solution(std::move(values));
    if (result_.statistics.solutions == options_.solution_limit) return false;
    if (is_optimising()) {
      stride_ = std::min<Wide>(2 * stride_ + 1, limits::magnitude);
      activity_.follow(*result_.last_solution);
      const Atom better = model_.better_than(store_.lower(model_.objective));
      return !store_.fail({Cause::Kind::step, index_of(step)}, better);
    }
    if (!options_.all_solutions && !options_.solution_limit) return false;
    enumerated_.add(*result_.last_solution);
    solution_steps_.push_back(step);
    return exclude_outputs(step);
  }

  /// Keeping a nogood for every solution makes a long enumeration quadratic. A search that never restarts seldom meets
  /// one again, so there it may be forgotten like any other, and the list catches the repeat.
  bool exclude_outputs(StepId step) {
    literals_.clear();
    for (const VarId var : outputs_) literals_.push_back(store_.literal(equal(var, store_.lower(var))));
    const std::uint32_t glue = restarts_.is_enabled() ? 0 : size32(literals_);
    engine_.nogoods().fail_with(literals_, {.step = step, .glue = glue, .last_used = now()});
    return true;
  }

  StepId record_solution(Assignment found) {
    const Assignment& values = result_.last_solution.emplace(std::move(found));
    ++result_.statistics.solutions;
    if (options_.on_solution) options_.on_solution(values);
    if (sink_ == nullptr) return StepId::none;
    std::vector<Atom> atoms;
    for (const VarId var : model_.variables.ids()) {
      if (!model_.domain(var).is_fixed()) atoms.push_back(equal(var, values[var]));
    }
    has_unsaved_solution_ = true;
    return sink_->add({.kind = StepKind::solution, .atoms = atoms});
  }

  std::uint32_t now() const { return static_cast<std::uint32_t>(result_.statistics.conflicts); }

  /// False if the conflict is at the root, which completes the search.
  bool learn() {
    ++result_.statistics.conflicts;
    restarts_.count_conflict();
    const Learned& learned = analysis_.analyse(now());
    if (learned.premises.empty()) {
      result_.is_complete = true;
      refutation_ = learned.step;
      return false;
    }
    for (const Position position : analysis_.involved()) {
      if (store_[position].level == Level::root) continue;
      activity_.bump(store_[position].atom.var);
      annotated_.bump(store_[position].atom.var);
    }
    activity_.decay();

    backtrack(learned.backjump);
    if (learned.premises.size() == 1) {
      return store_.post(~learned.premises[0].atom, {Cause::Kind::step, index_of(learned.step)});
    }
    literals_.clear();
    for (const Premise& premise : learned.premises) literals_.push_back(store_.literal(premise.atom));
    const NogoodId id =
        engine_.nogoods().add(literals_, {.step = learned.step, .glue = learned.glue, .last_used = now()});
    return engine_.nogoods().refute(id, literals_.front());
  }

  void conclude() {
    Step conclusion{.kind = StepKind::conclusion};
    const std::uint64_t solutions = statistics().solutions;
    if (solutions == 0) {
      conclusion.claim = result_.is_complete ? Claim::unsatisfiable : Claim::unknown;
    } else if (!is_optimising()) {
      conclusion.claim = result_.is_complete ? Claim::all_solutions : Claim::satisfiable;
      conclusion.number = result_.is_complete ? static_cast<Value>(solutions) : 0;
    } else {
      conclusion.claim = Claim::bound;
      conclusion.number = result_.is_complete ? (*result_.last_solution)[model_.objective] : bound_at_root();
      result_.bound = conclusion.number;
    }
    if (refutation_ != StepId::none) conclusion.antecedents = {&refutation_, 1};
    if (sink_ != nullptr) sink_->add(conclusion);
  }

  Value bound_at_root() {
    const Change side = model_.goal == Goal::minimize ? Change::lower : Change::upper;
    const auto [atom, position] = store_.bound_before(model_.objective, side, store_.end_of(Level::root));
    if (sink_ != nullptr && position != Position::declared) refutation_ = reasons_.root_step(position);
    return atom.value;
  }

  const Model& model_;
  const SolveOptions& options_;
  StepSink* sink_;
  bool is_free_;
  Engine engine_;
  Store& store_;
  Reasons reasons_;
  Analysis analysis_;
  AnnotatedBrancher annotated_;
  ActivityBrancher activity_;
  RestartSchedule restarts_;
  std::vector<VarId> outputs_;
  SolutionList enumerated_;
  std::vector<StepId> solution_steps_;

  SolveResult result_;
  StepId refutation_ = StepId::none;  // Of whatever the conclusion rules out.
  std::size_t nogood_limit_ = first_nogood_limit;
  Wide stride_ = 0;
  std::size_t logged_ = 1;
  std::vector<Literal> literals_;
  Stopwatch stopwatch_;
  double next_checkpoint_ = seconds_between_checkpoints;
  bool has_unsaved_solution_ = false;
};

}  // namespace
}  // namespace putlog::solver

putlog::SolveResult putlog::solve(const Model& model, const SolveOptions& options, StepSink* sink) {
  return solver::Search(model, options, sink).run();
}

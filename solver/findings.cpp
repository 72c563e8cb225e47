#include "solver/findings.hpp"

#include "solver/tuning.hpp"

namespace putlog::solver {

Findings::Findings(const Model& model, const SolveOptions& options, StepSink* sink)
    : model_(model),
      options_(options),
      locked_sink_(sink),
      sink_(sink != nullptr && options.threads > 1 ? &locked_sink_ : sink),
      enumerated_(model),
      inboxes_(options.threads),
      statistics_(options.threads),
      next_checkpoint_(tuning::seconds_between_checkpoints) {}

std::optional<StepId> Findings::add_solution(Assignment values) {
  const std::scoped_lock lock(mutex_);
  if (is_stopped_) return std::nullopt;
  const bool is_optimising = model_.goal != Goal::satisfy;
  if (const std::optional<std::size_t> earlier = enumerated_.find(values)) return enumerated_steps_[*earlier];
  if (is_optimising && best_ &&
      !model_.better_than(best_->values[model_.objective]).holds_for(values[model_.objective])) {
    return best_->step;
  }

  ++solutions_;
  if (options_.on_solution) options_.on_solution(values);
  const StepId step = log_solution(values);
  best_ = std::make_shared<const Solution>(Solution{std::move(values), step});
  const bool wants_one = !is_optimising && !options_.all_solutions && !options_.solution_limit;
  if (wants_one || solutions_ == options_.solution_limit) {
    stop();
    return std::nullopt;
  }
  if (!is_optimising) {
    enumerated_.add(best_->values);
    enumerated_steps_.push_back(step);
  }
  return step;
}

StepId Findings::log_solution(const Assignment& values) {
  if (sink_ == nullptr) return StepId::none;
  std::vector<Atom> atoms;
  for (const VarId var : model_.variables.ids()) {
    if (!model_.domain(var).is_fixed()) atoms.push_back(equal(var, values[var]));
  }
  has_unsaved_solution_ = true;
  return sink_->add({.kind = StepKind::solution, .atoms = atoms});
}

std::shared_ptr<const Findings::Solution> Findings::best() const {
  const std::scoped_lock lock(mutex_);
  return best_;
}

void Findings::share(std::size_t author, const SharedNogood& nogood) {
  const std::scoped_lock lock(mutex_);
  for (std::size_t thread = 0; thread < inboxes_.size(); ++thread) {
    if (thread != author && inboxes_[thread].size() < tuning::first_nogood_limit) inboxes_[thread].push_back(nogood);
  }
}

std::vector<Findings::SharedNogood> Findings::take_shared(std::size_t thread) {
  const std::scoped_lock lock(mutex_);
  return std::exchange(inboxes_[thread], {});
}

bool Findings::check_in(std::size_t thread, const SolveStatistics& statistics) {
  const std::scoped_lock lock(mutex_);
  statistics_[thread] = statistics;
  if (has_unsaved_solution_ && stopwatch_.seconds() >= next_checkpoint_) {
    sink_->checkpoint();
    has_unsaved_solution_ = false;
    next_checkpoint_ = stopwatch_.seconds() + tuning::seconds_between_checkpoints;
  }
  if (!is_stopped_ && options_.should_stop && options_.should_stop(total())) stop();
  return is_stopped_;
}

SolveStatistics Findings::statistics() const {
  const std::scoped_lock lock(mutex_);
  return total();
}

SolveStatistics Findings::total() const {
  SolveStatistics sum{.solutions = solutions_};
  for (const SolveStatistics& each : statistics_) {
    sum.decisions += each.decisions;
    sum.conflicts += each.conflicts;
    sum.propagations += each.propagations;
    sum.restarts += each.restarts;
    if (each.bound && (!sum.bound || model_.better_than(*each.bound).holds_for(*sum.bound))) sum.bound = each.bound;
  }
  return sum;
}

}  // namespace putlog::solver

#include "app/jobs/solving.hpp"

#include <future>
#include <thread>

#include "app/jobs/symmetry_breaking.hpp"
#include "checker/goals.hpp"
#include "encoders/program.hpp"
#include "scaffold/writer.hpp"
#include "support/program.hpp"

namespace putlog {
namespace {

std::shared_ptr<const Model> reduced(const std::shared_ptr<const Model>& given, const PresolveOptions& options) {
  return given->zero_one ? opb::with_problem(*given, presolve(given->zero_one->original, options))
                         : opb::with_reductions(given, find_symmetries(*given), given->source.name);
}

std::shared_ptr<const Model> model_to_search(std::shared_ptr<const Model> given, const SolveJob& job,
                                             Observer& observer) {
  if (!job.presolving.simplify && !job.presolving.break_symmetries) return given;
  if (job.presolving.simplify && !given->zero_one) throw InputError("--presolve is for 0-1 programs, in OPB");
  if (given->goal == Goal::satisfy && (job.search.all_solutions || job.search.solution_limit > 1)) {
    throw InputError("{} removes solutions, so it would change the count of -a or -n",
                     job.presolving.simplify ? "--presolve" : "--break-symmetries");
  }
  if (!job.limit.seconds()) return reduced(given, job.presolving);
  // bliss cannot be interrupted, so the work has a thread of its own, which is left behind when time runs out.
  std::packaged_task<std::shared_ptr<const Model>()> work(
      [given, options = job.presolving] { return reduced(given, options); });
  std::future<std::shared_ptr<const Model>> model = work.get_future();
  std::thread(std::move(work)).detach();
  while (model.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) {
    observer.poll();
    job.limit.throw_if_passed("presolving");
  }
  return model.get();
}

/// Shows nothing of a search, and can still stop it.
class Quiet final : public Observer {
 public:
  explicit Quiet(Observer& observer) : observer_(observer) {}
  void poll() override { observer_.poll(); }
  bool should_stop_search(const SolveStatistics& statistics) override {
    return observer_.should_stop_search(statistics);
  }

 private:
  Observer& observer_;
};

Assignment in_names_of(const Model& model, const CheckedGoal& goal) {
  Assignment values;
  for (const Variable& variable : model.variables) {
    const std::optional<VarId> var = goal.subject.model->find_variable(variable.name);
    values.push_back(var ? (*goal.answer.solution)[*var] : variable.domain.lower());
  }
  return values;
}

/// Each search starts from the solution of the one before.
std::vector<CheckedGoal> search_goals(const Subject& subject, const SolveJob& job, Observer& observer) {
  Quiet quiet(observer);
  std::optional<CheckedGoal> last;
  return check_goals(subject, [&](std::size_t number, const Subject& goal) {
    SolveOptions options = job.search;
    if (last) options.first_solution = in_names_of(*goal.model, *last);
    Answer answer;
    if (job.search_goal) {
      answer = job.search_goal(number, goal, options, quiet);
    } else if (const SolveResult result = search(*goal.model, options, job.limit, std::nullopt, quiet);
               result.last_solution) {
      answer = {result.is_complete ? Status::optimal : Status::bounds, (*result.last_solution)[goal.model->objective],
                result.bound, 1, result.last_solution};
    }
    last = {goal, answer, {}, 0};
    return answer;
  });
}

}  // namespace

Solved solve_model(const SolveJob& job, const std::optional<std::filesystem::path>& scaffold, Observer& observer) {
  if (scaffold) refuse_to_overwrite(*scaffold, job.files.all());
  const bool follows_goals = !job.search.all_solutions && !job.search.solution_limit;
  Subject subject = load_model(job.files, observer, job.limit, Edition::latest, follows_goals);
  if (job.accept) job.accept(*subject.model);
  SolveOptions options = job.search;
  std::vector<CheckedGoal> goals;
  if (follows_goals && has_goals(*subject.model)) {
    if (scaffold && !job.search_goal)
      observer.on_warning(
          "putlog: warning: the scaffold shows only a solution; `putlog certify MODEL` certifies the goals\n");
    goals = search_goals(subject, job, observer);
    if (!goals.empty()) options.first_solution = in_names_of(*subject.model, goals.back());
  }
  std::shared_ptr<const Model> searched = goals.empty() ? model_to_search(subject.model, job, observer) : subject.model;
  opb::require_small_objective(*searched);
  observer.on_search_start(subject, *searched);
  SolveResult result = search(*searched, options, job.limit, scaffold, observer);
  observer.on_search_end(result);
  return {std::move(subject), std::move(searched), std::move(result), std::move(goals)};
}

SolveResult search(const Model& model, SolveOptions options, const TimeLimit& limit,
                   const std::optional<std::filesystem::path>& scaffold, Observer& observer) {
  options.on_solution = [&](const Assignment& values) { observer.on_solution(values); };
  options.should_stop = [&](const SolveStatistics& statistics) {
    return observer.should_stop_search(statistics) || limit.has_passed();
  };
  std::optional<ScaffoldWriter> writer;
  if (scaffold) writer.emplace(*scaffold, model, version());
  return solve(model, options, writer ? &*writer : nullptr);
}

std::shared_ptr<const Model> write_presolved(const Model& given, bool break_symmetries,
                                             const std::filesystem::path& reduced,
                                             const std::optional<std::filesystem::path>& scaffold) {
  if (!given.zero_one)
    throw InputError("{}: only a 0-1 program, in OPB, can be presolved", printable(given.source.name));
  const PresolveOptions options{.simplify = true, .break_symmetries = break_symmetries, .is_output = true};
  auto model = opb::with_problem(given, presolve(given.zero_one->original, options));

  OutputFile file(reduced);
  std::optional<ScaffoldWriter> writer;
  if (scaffold) writer.emplace(*scaffold, *model, version());
  write_program(model->zero_one->current(), file);
  file.flush();
  if (writer) writer->add({.kind = StepKind::conclusion});
  file.commit();
  return model;
}

}  // namespace putlog

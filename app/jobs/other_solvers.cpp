#include "app/jobs/other_solvers.hpp"

#include <algorithm>
#include <csignal>

#include "solver/recovery/glasgow_model.hpp"

namespace putlog {
namespace {

constexpr OtherSolver other_solvers[] = {
    {.name = "chuffed",
     .program = "fzn-chuffed",
     .where_to_get = "it comes with the MiniZinc bundle from minizinc.org, or from github.com/chuffed/chuffed",
     .library = Library::chuffed,
     .format = LogFormat::chuffed,
     .log = "learnt-stats.csv",
     .logging_flags = {"--learnt-stats-nogood", "--no-bin-clause-opt"},
     .empty_log = "id,length,block,nogood\n"},
    {.name = "glasgow",
     .program = "fzn-glasgow",
     .where_to_get = "build it from github.com/ciaranm/glasgow-constraint-solver",
     .library = Library::glasgow,
     .format = LogFormat::glasgow,
     .log = "run.pbp",
     .logging_flags = {"--prove", "--proof-files-basename=run"},
     .logging_setting = "GCS_ASSERTION_LEVEL=Backtracking",
     .reads_json = true},
    {.name = "pumpkin",
     .program = "pumpkin-solver",
     .where_to_get = "install it with `NO_CHECKERS=true cargo install pumpkin-solver --version 0.5.0 --locked`",
     .library = Library::pumpkin,
     .format = LogFormat::drcp,
     .log = "run.drcp",
     .logging_flags = {"--proof-path=run.drcp", "--proof-type=scaffold"}},
};

/// A solver that has not ended so long after its time limit, or after a signal, is killed.
constexpr double seconds_of_grace = 5;

/// Gives what it printed, and whether it was stopped.
std::pair<std::string, bool> run_solver(const OtherSolver& solver, const std::filesystem::path& program,
                                        const SolveJob& job, Goal goal, const ScratchFolder& folder,
                                        Observer& observer) {
  std::vector<std::string> words{absolute(program)};
  words.insert(words.end(), solver.logging_flags.begin(), solver.logging_flags.end());
  // Without this, Pumpkin prints no solution when it is stopped.
  if (goal != Goal::satisfy) words.emplace_back("-a");
  if (job.search.free_search) words.emplace_back("-f");
  if (const std::optional<double> seconds = job.limit.seconds()) {
    words.insert(words.end(),
                 {"-t", std::to_string(std::max(1L, std::lround(1000 * (*seconds - job.limit.elapsed()))))});
  }
  words.emplace_back("model.fzn");
  Surroundings surroundings{.folder = folder.path()};
  if (!solver.logging_setting.empty()) surroundings.variables.emplace_back(solver.logging_setting);
  Process process(words, {}, surroundings);
  std::optional<Stopwatch> since_stop;
  while (!process.ends_within(20)) {
    const bool is_asked = observer.should_stop_search({});
    if (!since_stop && is_asked) kill(process.id(), SIGINT);
    if (!since_stop && (is_asked || job.limit.has_passed())) since_stop.emplace();
    if (since_stop && since_stop->seconds() > seconds_of_grace) kill(process.id(), SIGKILL);
  }
  ProcessResult result = process.wait();
  const bool was_stopped = since_stop || job.limit.has_passed() || observer.should_stop_search({});
  if (!result.succeeded() && !was_stopped) {
    constexpr std::size_t shown = 1000;
    const std::string said = result.errors.empty() ? result.output : result.errors;
    throw EnvironmentError("{} {}: it ended with {}\n{}", solver.program, result.signal != 0 ? "crashed" : "failed",
                           result.ending(), said.substr(said.size() - std::min(said.size(), shown)));
  }
  return {std::move(result.output), was_stopped};
}

}  // namespace

const OtherSolver& other_solver_named(std::string_view name) {
  const auto* const found = std::ranges::find(other_solvers, name, &OtherSolver::name);
  if (found != std::end(other_solvers)) return *found;
  throw InputError(
      "putlog reads the logs of chuffed, glasgow and pumpkin, not of '{}'; --claim judges any solver's answer",
      printable(name));
}

std::string model_text_for(const OtherSolver& solver, const Model& model) {
  if (model.zero_one)
    throw InputError("{}: {} reads FlatZinc, and this is a 0-1 program", model.source.name, solver.name);
  return solver.reads_json ? as_json_flatzinc(model.source) : model.source.text;
}

CertifiedRun certify_run_of(const OtherSolver& solver, const SolveJob& job, CertifyOptions options,
                            Observer& observer) {
  const std::optional<std::filesystem::path> program = find_executable(solver.program);
  if (!program) throw EnvironmentError("cannot find {} on PATH; {}", solver.program, solver.where_to_get);
  if (job.search.all_solutions || job.search.solution_limit)
    throw InputError("{}'s log cannot show a count of solutions; --claim judges one", solver.name);
  ModelFiles files = job.files;
  files.style.library = solver.library;
  const Subject subject = load_model(files, observer, job.limit);

  const ScratchFolder folder;
  const std::filesystem::path scaffold = with_suffix(options.base.value_or(folder / "run"), ".scaffold");
  refuse_to_overwrite(scaffold, files.all());
  if (options.base) protect_inputs(*options.base, files.all());
  write_file(folder / "model.fzn", model_text_for(solver, *subject.model));
  if (!solver.empty_log.empty()) write_file(folder / solver.log, solver.empty_log);
  auto [printed, was_stopped] = run_solver(solver, *program, job, subject.model->goal, folder, observer);
  const double solve_seconds = job.limit.elapsed();

  const bool is_finished =
      printed.find("==========") != std::string::npos || printed.find("=====UNSATISFIABLE") != std::string::npos;
  if (was_stopped && !is_finished)
    printed.erase(printed.find("----------") == std::string::npos ? 0 : printed.rfind("----------") + 10);
  write_file(folder / "printed", printed);
  // A solution needs no log, and an unfinished search leaves none that concludes anything.
  ImportJob importing{is_finished && exists(folder / solver.log) ? std::optional(folder / solver.log) : std::nullopt,
                      folder / "printed", options.recovering, solver.format};
  if (is_finished && !importing.log) throw EnvironmentError("{} ended without writing its log", solver.program);
  // Pumpkin leaves the atoms of a table's own variables out of its steps.
  importing.recovering.as_hints =
      std::ranges::count(subject.model->constraints, "pumpkin_table_int", &Constraint::predicate) > 0;
  const Provenance provenance = import_log(importing, subject.model, scaffold);
  const double import_seconds = job.limit.elapsed() - solve_seconds;

  GivenScaffold given(scaffold, Scaffold::Reading::strict, subject.model);
  CertifiedRun run{certify(subject, given, options, observer), provenance};
  run.certification.recovered += provenance.recovered;
  run.certification.seconds.solve = solve_seconds;
  run.certification.seconds.elaborate += import_seconds;
  return run;
}

}  // namespace putlog

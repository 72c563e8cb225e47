#include "cli/solving.hpp"

#include <csignal>

#include "cli/console.hpp"
#include "cli/inputs.hpp"
#include "model/solutions.hpp"
#include "presolver/presolve.hpp"
#include "scaffold/writer.hpp"
#include "support/leftovers.hpp"
#include "support/runtime/progress.hpp"

namespace putlog::cli {
namespace {

constexpr Option all_option{"all-solutions", 'a', "", "Find all solutions; when optimising, print each improving one"};
constexpr Option count_option{"num-solutions", 'n', "N", "Stop after N solutions (0: all)"};
constexpr Option intermediate_option{"intermediate", 'i', "", "When optimising, print each improving solution"};
constexpr Option free_option{"free-search", 'f', "", "Search by activity, whatever the model's annotation says"};
constexpr Option seed_option{"random-seed", 'r', "N", "Seed for random choices (default: 0)", {INT64_MIN}};
constexpr Option statistics_option{"statistics", 's', "", "Print statistics"};
constexpr Option time_option{"time-limit", 't', "MS", "Stop searching after MS milliseconds (0: never)"};
constexpr Option verbose_option{"verbose", 'v', "", "Report progress on standard error"};
constexpr Option parallel_option{"parallel", 'p', "N", "Accepted for MiniZinc; the search uses one thread"};
constexpr Option log_all_option{"log-all", 0, "", "Log every propagation, not only those that conflicts use"};
constexpr Option presolve_option{"presolve", 0, "", "Simplify a 0-1 program before the search"};

volatile std::sig_atomic_t interrupted = 0;

/// While it lives, the first SIGINT or SIGTERM asks the search to stop, and a second ends the program,
/// leaving the unfinished scaffold for --salvage.
class StopOnSignal {
 public:
  StopOnSignal() {
    struct sigaction action{};
    action.sa_handler = [](int signal) {
      if (interrupted != 0) leftovers::die_keeping_partial_files(signal);
      interrupted = 1;
    };
    action.sa_flags = SA_RESTART;
    sigaction(SIGINT, &action, &previous_interrupt_);
    sigaction(SIGTERM, &action, &previous_terminate_);
  }
  StopOnSignal(const StopOnSignal&) = delete;
  StopOnSignal& operator=(const StopOnSignal&) = delete;
  ~StopOnSignal() {
    sigaction(SIGINT, &previous_interrupt_, nullptr);
    sigaction(SIGTERM, &previous_terminate_, nullptr);
  }

 private:
  struct sigaction previous_interrupt_{};
  struct sigaction previous_terminate_{};
};

SolveOptions read_options(const Invocation& invocation) {
  SolveOptions options{.all_solutions = invocation.has(all_option) || invocation.number(count_option) == 0,
                       .free_search = invocation.has(free_option),
                       .seed = static_cast<std::uint64_t>(invocation.number(seed_option).value_or(0)),
                       .log_all = invocation.has(log_all_option)};
  if (const auto count = invocation.number(count_option); count > 0) options.solution_limit = *count;
  invocation.number(parallel_option);
  return options;
}

std::string format_statistics(const Model& model, const SolveResult& result, double seconds) {
  std::string text;
  const auto add = [&](std::string_view name, const auto& value) {
    text += fmt::format("%%%mzn-stat: {}={}\n", name, value);
  };
  add("nodes", result.statistics.decisions);
  add("failures", result.statistics.conflicts);
  add("propagations", result.statistics.propagations);
  add("restarts", result.statistics.restarts);
  add("nSolutions", result.statistics.solutions);
  if (result.bound) {
    add("objective", (*result.last_solution)[model.objective]);
    add("objectiveBound", *result.bound);
  }
  add("solveTime", fmt::format("{:.3f}", seconds));
  return text + "%%%mzn-stat-end\n";
}

std::string_view final_marker(const SolveResult& result) {
  if (result.last_solution) return result.is_complete ? search_complete_line : "";
  return result.is_complete ? unsatisfiable_line : unknown_line;
}

}  // namespace

std::vector<Option> search_options() { return {all_option, count_option, free_option, seed_option, time_option}; }

std::vector<Option> solving_options() {
  return join({search_options(),
               {intermediate_option, statistics_option, verbose_option, parallel_option, log_all_option},
               {presolve_option, symmetry_option}});
}

std::shared_ptr<const Model> load_model_to_solve(const Invocation& invocation, OutputItem* output) {
  auto given = load_model(invocation.files(), output);
  const PresolveOptions options{.simplify = invocation.has(presolve_option),
                                .break_symmetries = invocation.has(symmetry_option)};
  if (!options.simplify && !options.break_symmetries) return given;
  const std::string_view flag = (options.simplify ? presolve_option : symmetry_option).name;
  if (!given->zero_one) throw invocation.usage_error(fmt::format("--{} is for 0-1 programs, in OPB", flag));
  if (const SolveOptions solving = read_options(invocation);
      given->goal == Goal::satisfy && (solving.all_solutions || solving.solution_limit > 1)) {
    throw invocation.usage_error(fmt::format("--{} removes solutions, so it would change the count of -a or -n", flag));
  }
  return opb::with_problem(*given, presolve(given->zero_one->original, options));
}

SolveResult run_solver(const Model& model, const Invocation& invocation,
                       const std::optional<std::filesystem::path>& scaffold, Printing printing,
                       const Stopwatch& since_start) {
  opb::require_small_objective(model);
  SolveOptions options = read_options(invocation);
  const double time_limit = static_cast<double>(invocation.number(time_option).value_or(0)) / 1000;
  const bool is_optimising = model.goal != Goal::satisfy, is_verbose = invocation.has(verbose_option);
  const bool prints_each =
      !is_optimising || options.all_solutions || options.solution_limit || invocation.has(intermediate_option);
  if (is_verbose)
    print_error(fmt::format("{} variables, {} constraints\n", model.variables.size(), model.constraints.size()));

  Progress progress("solving");
  std::string best;
  options.on_solution = [&](const Assignment& values) {
    progress.erase();
    if (is_optimising) best = fmt::format(", objective {}", values[model.objective]);
    if (is_verbose) print_error(fmt::format("{:.3f} s: a solution{}\n", since_start.seconds(), best));
    if (printing == Printing::solutions && prints_each) print(format_solution(model, values));
  };
  double next_report = 0;
  options.should_stop = [&](const SolveStatistics& statistics) {
    const double now = since_start.seconds();
    if (now >= next_report) {
      next_report = now + 0.05;
      flush_output();
      const std::string detail =
          fmt::format("{} conflicts, {} solutions{}", statistics.conflicts, statistics.solutions, best);
      time_limit > 0 ? progress.show(now / time_limit, detail) : progress.show_detail(detail);
    }
    return interrupted != 0 || (time_limit > 0 && now >= time_limit);
  };

  const StopOnSignal stop_on_signal;
  std::optional<ScaffoldWriter> writer;
  if (scaffold) writer.emplace(*scaffold, model, version());
  const Stopwatch stopwatch;
  SolveResult result = solve(model, options, writer ? &*writer : nullptr);
  progress.erase();

  if (printing == Printing::solutions) {
    if (result.last_solution && !prints_each) print(format_solution(model, *result.last_solution));
    print(final_marker(result));
  }
  if (invocation.has(statistics_option)) {
    (printing == Printing::solutions ? print : print_error)(format_statistics(model, result, stopwatch.seconds()));
  }
  flush_output();
  return result;
}

}  // namespace putlog::cli

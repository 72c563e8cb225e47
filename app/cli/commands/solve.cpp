#include "app/cli/commands/commands.hpp"
#include "app/cli/options.hpp"
#include "app/cli/search_console.hpp"

namespace putlog::cli {
namespace {

constexpr Option scaffold_output{"output", 'o', "FILE", "Write a scaffold, to be certified later"};

ExitStatus run_solve(const Invocation& invocation) {
  const SolveJob job = read_solve_job(invocation);
  SearchConsole console(invocation, job, Printing::flatzinc);
  try {
    solve_model(job, invocation.text(scaffold_output), console);
  } catch (const OutOfTime& stop) {
    print(fmt::format("{}% {}\n", unknown_line, stop.what()));
    return ExitStatus::unknown;
  }
  return ExitStatus::done;
}

}  // namespace

Command solve_command() {
  return {.name = "solve",
          .operands = "MODEL [DATA...]",
          .summary = "Solve a model, and print in FlatZinc's output format",
          .examples =
              "  putlog solve model.fzn -a\n"
              "  putlog solve model.mzn data.dzn -t 60000 -o run.scaffold\n",
          .options = join({{scaffold_output}, data_options(), solving_options()}),
          .run = run_solve};
}

}  // namespace putlog::cli

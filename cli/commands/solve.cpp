#include "cli/commands/commands.hpp"
#include "cli/console.hpp"
#include "cli/inputs.hpp"
#include "cli/solving.hpp"

namespace putlog::cli {
namespace {

constexpr Option scaffold_output{"output", 'o', "FILE", "Write a scaffold, to be certified later"};

ExitStatus run_solve(const Invocation& invocation) {
  const Stopwatch since_start;
  const std::optional<std::filesystem::path> scaffold = invocation.text(scaffold_output);
  if (scaffold) refuse_to_overwrite(*scaffold, invocation.files());
  const auto model = load_model_to_solve(invocation);
  print(describe_assumptions(*model));
  run_solver(*model, invocation, scaffold, Printing::solutions, since_start);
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
          .options = join({{scaffold_output}, solving_options()}),
          .run = run_solve};
}

}  // namespace putlog::cli

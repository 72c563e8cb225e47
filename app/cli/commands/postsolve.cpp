#include "solver/presolver/postsolve.hpp"

#include "app/cli/commands/commands.hpp"
#include "app/cli/console.hpp"
#include "app/cli/options.hpp"

namespace putlog::cli {
namespace {

ExitStatus run_postsolve(const Invocation& invocation) {
  const std::span files = invocation.files();
  if (files.size() != 2) throw invocation.usage_error("expected a scaffold and a solution");
  Console console;
  const auto scaffold = open_scaffold(read_scaffold_files(invocation, files.first(1)), console).given;
  const Model& model = scaffold->model();
  if (!model.zero_one || !is_output(*model.zero_one)) {
    throw InputError("{}: this scaffold is not from `putlog presolve`", files[0].string());
  }
  print(format_solution(model, postsolve(model, {files[1].string(), read_text(files[1])})));
  return ExitStatus::done;
}

}  // namespace

Command postsolve_command() {
  return {.name = "postsolve",
          .operands = "SCAFFOLD SOLUTION",
          .summary = "Map a solution of a reduced program back to the original",
          .examples = "  putlog solve out.opb > out.txt && putlog postsolve in.scaffold out.txt\n",
          .options = {model_option},
          .run = run_postsolve};
}

}  // namespace putlog::cli

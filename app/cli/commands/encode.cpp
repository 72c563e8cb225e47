#include "app/cli/commands/commands.hpp"
#include "app/cli/console.hpp"
#include "app/cli/options.hpp"
#include "encoders/encoder.hpp"
#include "solver/recovery/printed_solutions.hpp"

namespace putlog::cli {
namespace {

constexpr Option formula_output{"output", 'o', "FILE", "Where to write the formula (default: standard output)"};
constexpr Option excluding_option{"excluding", 0, "FILE", "Add a clause against each solution that FILE lists"};

ExitStatus run_encode(const Invocation& invocation) {
  Console console;
  const ModelFiles files = read_model_files(invocation, invocation.files());
  const auto model = load_model(files, console).model;
  std::vector<std::filesystem::path> inputs = files.all();
  std::optional<SolutionList> excluded;
  if (const std::optional<std::string> list = invocation.text(excluding_option)) {
    excluded = parse_solutions(*model, {*list, read_text(inputs.emplace_back(*list))});
  }
  const ScratchFolder scratch;
  const std::optional<std::string> output = invocation.text(formula_output);
  OutputFile file(output ? std::filesystem::path(*output) : scratch / "formula.opb");
  refuse_to_overwrite(file.path(), inputs);
  Encoder encoder(*model, &file, invocation.has(readable_option) ? Naming::readable : Naming::compact);
  encoder.write_model(FormulaForm::published);
  if (excluded) encoder.exclude(*excluded);
  file.commit();

  if (!output) print(InputFile(file.path()).bytes());
  print_error(describe_assumptions(*model));
  return ExitStatus::done;
}

}  // namespace

Command encode_command() {
  return {.name = "encode",
          .operands = "MODEL [DATA...]",
          .summary = "Write a model's formula alone, with the same bytes as elaborate",
          .examples =
              "  putlog encode model.fzn -o audit.opb && cmp audit.opb run.opb\n"
              "  putlog encode model.fzn --excluding run.solutions -o audit.opb\n",
          .options = join({{formula_output, excluding_option, readable_option}, data_options()}),
          .run = run_encode};
}

}  // namespace putlog::cli

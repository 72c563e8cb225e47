#include "app/cli/commands/commands.hpp"
#include "app/cli/console.hpp"
#include "app/cli/options.hpp"
#include "app/jobs/other_solvers.hpp"
#include "support/input_file.hpp"

namespace putlog::cli {
namespace {

constexpr Option solved_model{"model", 0, "MODEL", "The FlatZinc file that the solver read (required)"};
constexpr Option printed_solution{"solution", 0, "FILE", "What the solver printed; its last solution joins the proof"};
constexpr Option format_option{"format", 0, "NAME",
                               "The log's format: drcp (the default), pumpkin, which is the same, chuffed or glasgow"};
constexpr Option hints_option{"as-hints", 0, "", "Leave out the steps that cannot be shown, and search in their place"};
constexpr Option imported_output{"output", 'o', "FILE", "Write the scaffold here (default: the proof's name)"};

std::filesystem::path default_scaffold(const std::filesystem::path& proof) {
  return without_compression_suffix(proof).replace_extension(".scaffold");
}

ExitStatus run_import(const Invocation& invocation) {
  const std::filesystem::path& proof = invocation.only_file();
  const std::optional<std::string> model_file = invocation.text(solved_model);
  if (!model_file) throw invocation.usage_error("a log does not hold its model, so --model is required");
  if (has_extension(*model_file, ".mzn"))
    throw invocation.usage_error("--model takes the FlatZinc that the solver read");
  const std::filesystem::path output = invocation.text(imported_output).value_or(default_scaffold(proof));
  ImportJob job{proof, invocation.text(printed_solution), read_recovery_options(invocation)};
  const std::string format = invocation.text(format_option).value_or("drcp");
  job.format = format == "drcp" ? LogFormat::drcp : other_solver_named(format).format;
  if (job.format != LogFormat::drcp && !job.printed)
    throw invocation.usage_error("the answer is not read from this kind of log, so --solution is required");
  job.recovering.as_hints = invocation.has(hints_option);
  refuse_to_overwrite(output, std::array<std::filesystem::path, 3>{proof, *model_file, job.printed.value_or("")});
  Console console;
  const Subject subject = load_model({{*model_file}}, console);
  const Provenance provenance = import_log(job, subject.model, output);
  print(describe_subject(subject) + describe_provenance(provenance) + describe_recovery(provenance.recovered));
  print(fmt::format("% to check: putlog certify {}\n", shell_word(output)));
  return ExitStatus::done;
}

}  // namespace

Command import_command() {
  return {
      .name = "import",
      .operands = "LOG",
      .summary = "Turn another solver's log into a scaffold",
      .examples =
          "  pumpkin-solver model.fzn --proof-path run.drcp > run.solution\n"
          "  putlog import run.drcp --model model.fzn --solution run.solution -o run.scaffold\n"
          "  putlog certify run.scaffold\n",
      .options = {solved_model, format_option, printed_solution, imported_output, hints_option, search_limit_option},
      .run = run_import};
}

}  // namespace putlog::cli

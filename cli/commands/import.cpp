#include "cli/commands/commands.hpp"
#include "cli/console.hpp"
#include "cli/elaborating.hpp"
#include "cli/inputs.hpp"
#include "model/solutions.hpp"
#include "recovery/drcp.hpp"
#include "scaffold/writer.hpp"
#include "support/input_file.hpp"

namespace putlog::cli {
namespace {

constexpr Option solved_model{"model", 0, "MODEL", "The FlatZinc file that the solver read (required)"};
constexpr Option printed_solution{"solution", 0, "FILE", "What the solver printed; its last solution joins the proof"};
constexpr Option hints_option{"as-hints", 0, "", "Leave out the steps that cannot be shown, and search in their place"};
constexpr Option imported_output{"output", 'o', "FILE", "Write the scaffold here (default: the proof's name)"};

Source source_at(const std::filesystem::path& path) { return {path.string(), read_text(path)}; }

std::filesystem::path default_scaffold(std::filesystem::path proof) {
  proof = without_compression_suffix(proof);
  return proof.replace_extension(".scaffold");
}

/// The proof as it stands, with its gaps. The solution comes first, so that any step may rest on its bound.
void transcribe(const Invocation& invocation, const Model& model, StepSink& sink) {
  bool has_solution = false;
  if (const std::optional<std::string> file = invocation.text(printed_solution)) {
    const SolutionList solutions = parse_solutions(model, source_at(*file));
    has_solution = solutions.size() > 0;
    if (has_solution) sink.add({.kind = StepKind::solution, .atoms = solutions[solutions.size() - 1]});
  }
  const Source proof = source_at(invocation.only_file());
  if (read_drcp(proof, model, sink)) return;
  if (!has_solution || model.goal != Goal::satisfy) {
    throw proof.error_at(proof.text.size(), "the proof ends without a conclusion: did the solver finish?");
  }
  sink.add({.kind = StepKind::conclusion, .claim = Claim::satisfiable});
}

ExitStatus run_import(const Invocation& invocation) {
  const std::filesystem::path& proof = invocation.only_file();
  const std::optional<std::string> model_file = invocation.text(solved_model);
  if (!model_file) throw invocation.usage_error("a DRCP proof does not hold its model, so --model is required");
  if (has_extension(*model_file, ".mzn"))
    throw invocation.usage_error("--model takes the FlatZinc that the solver read");
  const std::filesystem::path output = invocation.text(imported_output).value_or(default_scaffold(proof));
  const std::string solution_file = invocation.text(printed_solution).value_or("");
  refuse_to_overwrite(output, std::array<std::filesystem::path, 3>{proof, *model_file, solution_file});
  RecoveryOptions options = read_recovery_options(invocation);
  options.as_hints = invocation.has(hints_option);
  const std::shared_ptr<const Model> model = load_model(std::array{std::filesystem::path(*model_file)});
  const std::string producer = fmt::format("{}, importing {}", version(), proof.filename().string());

  const ScratchFolder scratch;
  ScaffoldWriter transcript(scratch / "transcript", *model, producer);
  transcribe(invocation, *model, transcript);
  ScaffoldWriter writer(output, *model, producer);
  const Recovery recovery =
      recover(Scaffold(scratch / "transcript", Scaffold::Reading::strict, model), writer, options);
  if (!recovery.faults.empty()) {
    throw NotCertified("{}: its last assignment {}", solution_file, recovery.faults.front().message);
  }
  print(fmt::format("{}{}% to check: putlog certify {}\n", describe_subject(*model), describe_recovery(recovery.counts),
                    shell_word(output)));
  return ExitStatus::done;
}

}  // namespace

Command import_command() {
  return {.name = "import",
          .operands = "PROOF.drcp",
          .summary = "Turn another solver's DRCP proof into a scaffold",
          .examples =
              "  pumpkin-solver model.fzn --proof-path run.drcp > run.solution\n"
              "  putlog import run.drcp --model model.fzn --solution run.solution -o run.scaffold\n"
              "  putlog certify run.scaffold\n",
          .options = {solved_model, printed_solution, imported_output, hints_option, search_limit_option},
          .run = run_import};
}

}  // namespace putlog::cli

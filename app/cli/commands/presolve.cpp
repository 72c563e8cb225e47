#include "app/cli/commands/commands.hpp"
#include "app/cli/console.hpp"
#include "app/cli/options.hpp"

namespace putlog::cli {
namespace {

constexpr Option reduced_option{"reduced", 0, "FILE", "Where to write the reduced program"};
constexpr Option reductions_output{"output", 'o', "FILE", "Write a scaffold of the reductions, to be certified later"};

std::string describe_reductions(const opb::Problem& problem) {
  const opb::Program &before = *problem.original, &after = problem.current();
  std::string text =
      fmt::format("% variables: {} -> {}, rows: {} -> {}\n", before.names.size(),
                  std::ranges::count(used_variables(after), true), before.rows.size(), after.count_rows());
  std::map<opb::Reduction::Kind, std::size_t> counts;
  for (const opb::Reduction& reduction : reductions_of(problem)) ++counts[reduction.kind];
  for (std::string_view separator = "% reductions: "; const auto& [kind, count] : counts) {
    text += fmt::format("{}{} {}", std::exchange(separator, ", "), shape_of(kind).name, count);
  }
  return text + '\n';
}

ExitStatus run_presolve(const Invocation& invocation) {
  const std::optional<std::string> reduced = invocation.text(reduced_option),
                                   scaffold = invocation.text(reductions_output);
  if (!reduced) throw invocation.usage_error("--reduced must name the file to write");
  if (scaffold && std::filesystem::weakly_canonical(*scaffold) == std::filesystem::weakly_canonical(*reduced)) {
    throw invocation.usage_error("--reduced and -o name the same file");
  }
  for (const auto& output : {reduced, scaffold}) {
    if (output) refuse_to_overwrite(*output, invocation.files());
  }
  Console console;
  const Subject given = load_model(read_model_files(invocation, {invocation.only_file()}), console);
  const auto model = write_presolved(*given.model, invocation.has(symmetry_option), *reduced, scaffold);
  print(describe_subject(given) + describe_reductions(*model->zero_one));
  return ExitStatus::done;
}

}  // namespace

Command presolve_command() {
  return {.name = "presolve",
          .operands = "PROGRAM.opb",
          .summary = "Simplify a 0-1 program, and log each reduction",
          .examples = "  putlog presolve in.opb --reduced out.opb -o in.scaffold && putlog certify in.scaffold\n",
          .options = {reduced_option, reductions_output, symmetry_option},
          .run = run_presolve};
}

}  // namespace putlog::cli

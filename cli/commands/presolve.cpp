#include "presolver/presolve.hpp"

#include "cli/commands/commands.hpp"
#include "cli/console.hpp"
#include "cli/elaborating.hpp"
#include "cli/inputs.hpp"
#include "cli/solving.hpp"
#include "encoders/program.hpp"
#include "scaffold/writer.hpp"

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
  const auto given = load_model({&invocation.only_file(), 1});
  if (!given->zero_one)
    throw InputError("{}: only a 0-1 program, in OPB, can be presolved", printable(given->source.name));
  const PresolveOptions options{
      .simplify = true, .break_symmetries = invocation.has(symmetry_option), .is_output = true};
  const Model model = opb::model_of(given->source, presolve(given->zero_one->original, options));

  OutputFile file(*reduced);
  std::optional<ScaffoldWriter> writer;
  if (scaffold) writer.emplace(*scaffold, model, version());
  write_program(model.zero_one->current(), file);
  file.flush();
  if (writer) writer->add({.kind = StepKind::conclusion});
  file.commit();
  print(describe_subject(*given) + describe_reductions(*model.zero_one));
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

#include "cli/elaborating.hpp"

#include "cli/inputs.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"
#include "support/sha256.hpp"

namespace putlog::cli {
namespace {

constexpr Option jobs_option{
    "jobs", 'j', "N", "Elaborate on N threads (default: all); the output is the same", {1, 1024}};
constexpr Option salvage_option{"salvage", 0, "", "From an unfinished scaffold, take the best whole solution"};

}  // namespace

std::vector<Option> elaborating_options() {
  return {jobs_option,    no_trim_option,    readable_option,    model_option,
          salvage_option, keep_going_option, search_limit_option};
}

ElaborateOptions read_elaborate_options(const Invocation& invocation) {
  return {.trim = !invocation.has(no_trim_option) && !invocation.has(keep_going_option),
          .jobs = static_cast<std::size_t>(invocation.number(jobs_option).value_or(available_cores())),
          .naming = invocation.has(readable_option) ? Naming::readable : Naming::compact,
          .salvage = invocation.has(salvage_option)};
}

std::unique_ptr<const GivenScaffold> open_scaffold(const std::filesystem::path& file,
                                                   std::span<const std::filesystem::path> data,
                                                   const Invocation& invocation) {
  std::shared_ptr<const Model> wanted;
  if (const std::optional<std::string> name = invocation.text(model_option)) {
    std::vector<std::filesystem::path> files{*name};
    files.insert(files.end(), data.begin(), data.end());
    wanted = load_model(files);
  } else if (!data.empty()) {
    throw invocation.usage_error("a scaffold takes data files only for a MiniZinc model given with --model");
  }
  const auto reading = invocation.has(salvage_option) ? Scaffold::Reading::whole_frames : Scaffold::Reading::strict;
  auto scaffold = std::make_unique<const GivenScaffold>(file, reading, wanted);
  if (const Source& own = scaffold->model().source; wanted && wanted->source.text != own.text) {
    throw InputError("{}: the scaffold is for another model: it holds {} (SHA-256 {}), not {} (SHA-256 {})",
                     file.string(), own.name, sha256(own.text), wanted->source.name, sha256(wanted->source.text));
  }
  return scaffold;
}

void protect_inputs(const std::filesystem::path& base, const Invocation& invocation) {
  std::vector<std::filesystem::path> inputs = invocation.files();
  if (const std::optional<std::string> model = invocation.text(model_option)) inputs.emplace_back(*model);
  for (const char* const suffix : {".opb", ".pbp", ".reduced.opb", ".solutions", ".solutions.opb", ".solutions.pbp"}) {
    refuse_to_overwrite(with_suffix(base, suffix), inputs);
  }
}

std::string describe_subject(const Model& model) {
  return fmt::format("% model: {}, SHA-256 {}\n{}", printable(model.source.name), sha256(model.source.text),
                     describe_assumptions(model));
}

std::string describe_answer(const Answer& answer, Goal goal) {
  switch (answer.status) {
    case Status::unsat: return "there is no solution";
    case Status::optimal: return fmt::format("the optimum is {}", *answer.objective);
    case Status::sat:
      return answer.solutions == 1 ? "there is a solution"
                                   : fmt::format("there are at least {} solutions", answer.solutions);
    case Status::all_solutions:
      return answer.solutions == 1 ? "there is exactly 1 solution"
                                   : fmt::format("there are exactly {} solutions", answer.solutions);
    case Status::bounds: {
      const std::string bound =
          fmt::format("no solution has an objective {} {}", goal == Goal::minimize ? "below" : "above", *answer.bound);
      return answer.objective ? fmt::format("a solution has the objective {}, and {}", *answer.objective, bound)
                              : bound;
    }
    case Status::reduced:
      return goal == Goal::satisfy ? "the reduced program has a solution exactly if the original has"
                                   : "the reduced program has the same optimum as the original";
    default: return "the search stopped without an answer";
  }
}

}  // namespace putlog::cli

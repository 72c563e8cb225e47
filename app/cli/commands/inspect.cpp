#include <algorithm>

#include "app/cli/commands/commands.hpp"
#include "app/cli/json.hpp"
#include "app/cli/options.hpp"
#include "app/jobs/summary.hpp"
#include "scaffold/text_writer.hpp"
#include "scaffold/writer.hpp"
#include "support/sha256.hpp"

namespace putlog::cli {
namespace {

constexpr Option text_option{"text", 0, "", "Print the scaffold in its text form"};
constexpr Option binary_option{"binary", 0, "FILE", "Write the scaffold in its binary form"};
constexpr Option summary_option{"json", 0, "", "Print the summary as one JSON object"};

Json as_json(const Tallies& tallies) {
  Json json = Json::object();
  for (const auto& [name, tally] : tallies) json[name] = {{"logged", tally.logged}, {"needed", tally.needed}};
  return json;
}

void print_as_json(const GivenScaffold& given, const Summary& summary) {
  const Model& model = given.model();
  Json constraints = Json::array(), rests_on = Json::array();
  for (const auto& [id, rules] : summary.constraints) {
    const Constraint& constraint = model.constraints[id];
    const Tally total = total_of(rules);
    if (total.needed > 0) rests_on.push_back(index_of(id) + 1);
    constraints.push_back({{"number", index_of(id) + 1},
                           {"predicate", constraint.predicate},
                           {"name", constraint.label.empty() ? Json() : Json(constraint.label)},
                           {"line", constraint.line},
                           {"logged", total.logged},
                           {"needed", total.needed},
                           {"rules", as_json(rules)}});
  }
  print_json({{"format_version", given.binary().version()},
              {"edition", index_of(model.edition)},
              {"producer", given.binary().producer()},
              {"bytes", given.bytes()},
              {"model", {{"name", model.source.name}, {"sha256", sha256(model.source.text)}}},
              {"conclusion", summary.conclusion},
              {"steps", as_json(summary.steps)},
              {"rules", as_json(summary.rules)},
              {"constraints", constraints},
              {"rests_on", rests_on}});
}

void print_heading(std::string_view title) { print(fmt::format("\n{:>10}{:>10}  {}\n", "logged", "needed", title)); }

void print_row(const Tally& tally, std::string_view name) {
  print(fmt::format("{:>10}{:>10}  {}\n", tally.logged, tally.needed, printable(name)));
}

void print_table(std::string_view title, const Tallies& tallies) {
  print_heading(title);
  for (const auto& [name, tally] : tallies) print_row(tally, name);
}

void print_constraints(const Model& model, const Summary& summary) {
  std::vector<ConstraintId> needed, trimmed;
  for (const auto& [id, rules] : summary.constraints) (total_of(rules).needed > 0 ? needed : trimmed).push_back(id);
  const auto print_group = [&](std::string_view title, std::span<const ConstraintId> group) {
    if (!group.empty()) print_heading(title);
    for (const ConstraintId id : group) print_row(total_of(summary.constraints.at(id)), model.describe(id));
  };
  print_group("inferences of the constraints that the proof can do without", trimmed);
  print_group(fmt::format("inferences of the {} of {} constraints that the proof rests on", needed.size(),
                          model.constraints.size()),
              needed);
}

void print_summary(const Subject& subject, const GivenScaffold& given, const Invocation& invocation) {
  Recovering recovering(given, read_recovery_options(invocation));
  const Scaffold& scaffold = given.binary();
  const Summary summary = summarise(scaffold, scaffold.has_gaps() ? recovering.fill_gaps() : scaffold);
  if (invocation.has(summary_option)) return print_as_json(given, summary);
  print(fmt::format("% scaffold: format {}, {} bytes, written by {}\n{}{}% conclusion, not checked: {}\n",
                    scaffold.version(), given.bytes(),
                    scaffold.producer().empty() ? "an unnamed solver" : printable(scaffold.producer()),
                    describe_subject(subject), describe_recovery(recovering.counts()), summary.conclusion));
  print_table("steps", summary.steps);
  print_table("inferences by rule", summary.rules);
  print_constraints(given.model(), summary);
}

ExitStatus run_inspect(const Invocation& invocation) {
  if (std::ranges::count_if(std::array{text_option, binary_option, summary_option},
                            [&](const Option& option) { return invocation.has(option); }) > 1) {
    throw invocation.usage_error("choose --text or --json or --binary");
  }
  Console console;
  const OpenScaffold open = open_scaffold(read_scaffold_files(invocation, invocation.files()), console);
  const auto& [subject, given] = open;
  const Scaffold& scaffold = given->binary();
  if (invocation.has(text_option)) {
    print(format_header(scaffold.model(), scaffold.producer()));
    scaffold.for_each_step(
        [&](StepId id, const Step& step) { print(format_step(scaffold.model(), id, step, scaffold.definitions())); });
  } else if (const std::optional<std::string> output = invocation.text(binary_option)) {
    refuse_to_overwrite(*output, std::array<std::filesystem::path, 2>{scaffold.name(), scaffold.model().source.name});
    ScaffoldWriter writer(*output, scaffold.model(), scaffold.producer());
    scaffold.for_each_step([&](StepId /*id*/, const Step& step) { writer.add(step); });
  } else {
    print_summary(subject, *given, invocation);
  }
  return ExitStatus::done;
}

}  // namespace

Command inspect_command() {
  return {.name = "inspect",
          .operands = "SCAFFOLD",
          .summary = "Show what a scaffold's proof rests on, or convert between its two forms",
          .examples =
              "  putlog inspect run.scaffold\n"
              "  putlog inspect run.scaffold --text | less\n"
              "  putlog inspect run.txt --binary run.scaffold\n",
          .options =
              join({{text_option, binary_option, summary_option, model_option, search_limit_option}, data_options()}),
          .run = run_inspect};
}

}  // namespace putlog::cli

#include <map>

#include "cli/commands/commands.hpp"
#include "cli/elaborating.hpp"
#include "cli/json.hpp"
#include "elaborator/trim.hpp"
#include "scaffold/text_writer.hpp"
#include "support/sha256.hpp"

namespace putlog::cli {
namespace {

constexpr Option text_option{"text", 0, "", "Print the scaffold in its text form"};
constexpr Option summary_option{"json", 0, "", "Print the summary as one JSON object"};

struct Tally {
  std::uint64_t logged = 0;
  std::uint64_t needed = 0;

  void count(bool is_needed) {
    ++logged;
    if (is_needed) ++needed;
  }
};

using Tallies = std::map<std::string, Tally, std::less<>>;

struct Summary {
  std::string conclusion;
  Tallies steps{{"inference", {}}, {"nogood", {}}, {"solution", {}}};
  Tallies rules;
};

Summary summarise(const Scaffold& scaffold) {
  const Trimmed trimmed = trim(scaffold, Keeping::needed, 1);
  Summary summary;
  summary.conclusion = name_of(trimmed.claim);
  if (trimmed.claim == Claim::bound || trimmed.claim == Claim::all_solutions)
    summary.conclusion += fmt::format(" {}", trimmed.number);
  scaffold.for_each_step([&](StepId id, const Step& step) {
    const bool is_needed = trimmed.is_needed(id);
    if (step.kind == StepKind::nogood) summary.steps["nogood"].count(is_needed);
    if (step.kind == StepKind::solution) summary.steps["solution"].count(is_needed);
    if (step.kind != StepKind::inference) return;
    summary.steps["inference"].count(is_needed);
    summary.rules[step.rule.empty() ? "(unnamed)" : std::string(step.rule)].count(is_needed);
  });
  return summary;
}

Json as_json(const Tallies& tallies) {
  Json json = Json::object();
  for (const auto& [name, tally] : tallies) json[name] = {{"logged", tally.logged}, {"needed", tally.needed}};
  return json;
}

void print_table(std::string_view title, const Tallies& tallies) {
  print(fmt::format("\n{:<32}{:>12}{:>12}\n", title, "logged", "needed"));
  for (const auto& [name, tally] : tallies)
    print(fmt::format("{:<32}{:>12}{:>12}\n", printable(name), tally.logged, tally.needed));
}

void print_summary(const Scaffold& scaffold, bool wants_json) {
  const Summary summary = summarise(scaffold);
  const Model& model = scaffold.model();
  if (wants_json) {
    return print_json({{"format_version", scaffold.version()},
                       {"producer", scaffold.producer()},
                       {"bytes", scaffold.bytes()},
                       {"model", {{"name", model.source.name}, {"sha256", sha256(model.source.text)}}},
                       {"conclusion", summary.conclusion},
                       {"steps", as_json(summary.steps)},
                       {"rules", as_json(summary.rules)}});
  }
  print(fmt::format("% scaffold: format {}, {} bytes, written by {}\n{}% conclusion, not checked: {}\n",
                    scaffold.version(), scaffold.bytes(), printable(scaffold.producer()), describe_subject(model),
                    summary.conclusion));
  print_table("steps", summary.steps);
  print_table("inferences by rule", summary.rules);
}

ExitStatus run_inspect(const Invocation& invocation) {
  if (invocation.has(text_option) && invocation.has(summary_option))
    throw invocation.usage_error("choose --text or --json");
  const auto scaffold = open_scaffold(invocation.only_file(), {}, invocation);
  if (invocation.has(text_option)) {
    print(format_header(scaffold->model(), scaffold->producer()));
    scaffold->for_each_step([&](StepId id, const Step& step) { print(format_step(scaffold->model(), id, step)); });
  } else {
    print_summary(*scaffold, invocation.has(summary_option));
  }
  return ExitStatus::done;
}

}  // namespace

Command inspect_command() {
  return {.name = "inspect",
          .operands = "SCAFFOLD",
          .summary = "Summarise a scaffold, or print its text form",
          .examples =
              "  putlog inspect run.scaffold\n"
              "  putlog inspect run.scaffold --text | less\n",
          .options = {text_option, summary_option},
          .run = run_inspect};
}

}  // namespace putlog::cli

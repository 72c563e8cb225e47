#include "app/jobs/explain/explain.hpp"

#include "app/cli/commands/commands.hpp"
#include "app/cli/console.hpp"
#include "app/cli/json.hpp"
#include "app/cli/kept_files.hpp"
#include "model/solutions.hpp"

namespace putlog::cli {
namespace {

constexpr Option kept_base{"output", 'o', "BASE", "Keep the certificates, under BASE and BASE.without-K"};
constexpr Option explanation_option{"json", 0, "", "Print one JSON object"};

/// Long lists are cut in the text, but not in the JSON.
std::string abridged(const std::vector<std::string>& texts) {
  constexpr std::size_t most = 12;
  const std::string shown = fmt::format("{}", fmt::join(texts | std::views::take(most), "; "));
  return printable(texts.size() > most ? fmt::format("{}; and {} more", shown, texts.size() - most) : shown);
}

Json json_of(const Explanation& explanation) {
  Json conflict = Json::array();
  for (const auto& [item, loop_values, witness] : explanation.conflict) {
    conflict.push_back({{"file", item.file},
                        {"line", item.line},
                        {"name", item.name.empty() ? Json() : Json(item.name)},
                        {"text", item.text},
                        {"loop_values", loop_values}});
  }
  const std::optional<Certification>& main = explanation.solved ? explanation.solved : explanation.proof;
  const std::optional<Certification>& last = explanation.proof ? explanation.proof : explanation.solved;
  return {{"status", name_of(main ? main->verdict.answer.status : Status::unknown)},
          {"objective", main ? in_unit(main->subject.model->objective_unit, main->verdict.answer.objective) : Json()},
          {"conflict", conflict},
          {"minimal", explanation.is_minimal},
          {"verified", main.has_value()},
          {"domains", explanation.domains},
          {"assumptions", last ? last->subject.model->assumptions : std::vector<std::string>()}};
}

std::string describe_conflict(const Explanation& explanation) {
  std::string text;
  for (const auto& [item, loop_values, witness] : explanation.conflict) {
    text += fmt::format("{}:{}: {}\n", printable(item.file), item.line, printable_lines(item.text));
    if (!loop_values.empty()) text += fmt::format("    with {}\n", abridged(loop_values));
  }
  if (!explanation.domains.empty()) text += fmt::format("% declared domains: {}\n", abridged(explanation.domains));
  const Certification& proof = *explanation.proof;
  const std::optional<Value> optimum = explanation.solved ? explanation.solved->verdict.answer.objective : std::nullopt;
  return text + describe_translation(proof.subject, {}) + describe_assumptions(*proof.subject.model) +
         verdict_line({proof.subject, proof.verdict, optimum, explanation.conflict.size(), explanation.is_minimal});
}

void add_certificates(const Explanation& explanation, BundleWriter& bundle) {
  if (explanation.proof) bundle.add("conflict", *explanation.proof);
  for (std::size_t number = 1; const Explanation::Member& member : explanation.conflict) {
    if (member.witness) bundle.add(fmt::format("conflict.without-{}", number), *member.witness);
    ++number;
  }
}

ExitStatus run_explain(const Invocation& invocation) {
  const SolveJob solving = read_solve_job(invocation);
  const ExplainJob job{solving.files, find_veripb(invocation.text(veripb_option)), invocation.text(kept_base),
                       solving.limit, invocation.has(bundle_option)};
  KeptFiles kept(invocation, job.base, job.files.all());
  StoppableConsole console;
  Explanation explanation;
  try {
    explanation = explain(job, console);
  } catch (const OutOfTime& stop) {
    print_error(fmt::format("putlog: {}\n", stop.what()));
  }
  kept.write_bundle(explanation.whole ? &*explanation.whole : nullptr, job.veripb,
                    [&](BundleWriter& bundle) { add_certificates(explanation, bundle); });
  const ExitStatus status = explanation.solved || explanation.proof ? ExitStatus::done : ExitStatus::unknown;
  if (invocation.has(explanation_option)) {
    print_json(json_of(explanation));
    return status;
  }
  if (const std::optional<Certification>& solved = explanation.solved) {
    const Model& model = *solved->subject.model;
    print(format_solution(model, *solved->verdict.answer.solution) + verdict_line(solved->verdict, solved->subject));
  }
  if (explanation.proof) print(describe_conflict(explanation));
  if (status == ExitStatus::unknown) print("% UNKNOWN: the search stopped without an answer\n");
  return status;
}

}  // namespace

Command explain_command() {
  return {.name = "explain",
          .operands = "MODEL [DATA...]",
          .summary = "Show which constraints clash, or keep the optimum from being better",
          .examples = "  putlog explain model.mzn data.dzn\n  putlog explain model.mzn -D n=8 -t 60000 --json\n",
          .options = join({{kept_base, bundle_option, explanation_option, time_option, veripb_option}, data_options()}),
          .run = run_explain};
}

}  // namespace putlog::cli

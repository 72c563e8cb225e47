#include "app/cli/commands/commands.hpp"
#include "app/cli/console.hpp"
#include "app/cli/explanation_report.hpp"
#include "app/cli/kept_files.hpp"
#include "app/jobs/verified_checker.hpp"
#include "checker/explanations.hpp"

namespace putlog::cli {
namespace {

constexpr Option kept_base{"output", 'o', "BASE", "Keep the certificates, under BASE and BASE.without-K"};
constexpr Option explanation_option{"json", 0, "", "Print one JSON object"};
constexpr Option fix_option{"fix", 0, "", "Show the fewest constraints to drop, and a solution of the rest"};
constexpr Option hard_option{"hard", 0, "NAME", "For --fix: the constraint of this name or line must stay"};
constexpr Option why_not_option{"why-not", 0, "EXPRESSION", "Show what rules this out, or what it costs"};

constexpr std::string_view no_answer = "% UNKNOWN: the search stopped without an answer\n";

struct Explaining {
  const Invocation& invocation;
  const ExplainJob& job;
  KeptFiles& kept;
  StoppableConsole console = {};

  /// A run that ends before there is a model has no result.
  template <typename Result>
  Result unless_out_of_time(FunctionRef<Result()> run) const try {
    return run();
  } catch (const OutOfTime& stop) {
    print_error(fmt::format("putlog: {}\n", stop.what()));
    return {};
  }

  void write_bundle(const std::optional<Certification>& whole, FunctionRef<void(BundleWriter&)> add_others) const {
    kept.write_bundle(whole ? &*whole : nullptr, job.veripb, add_others);
  }

  ExitStatus conclude(bool has_answer, const Json& json, FunctionRef<std::string()> describe) const {
    invocation.has(explanation_option) ? print_json(json)
                                       : print(has_answer ? with_second_check(describe()) : std::string(no_answer));
    return has_answer ? ExitStatus::done : ExitStatus::unknown;
  }

  /// The verdict stays the last line.
  std::string with_second_check(std::string text) const {
    if (!job.verified_checker) return text;
    return text.insert(text.rfind('\n', text.size() - 2) + 1,
                       "% checked twice: putlog-verified confirms each certificate too\n");
  }
};

void add_certificates(const Explanation& explanation, BundleWriter& bundle) {
  if (explanation.proof) bundle.add("conflict", *explanation.proof);
  if (explanation.proof_of_turns) bundle.add("conflict.turns", *explanation.proof_of_turns);
  for (std::size_t number = 1; const Explanation::Member& member : explanation.conflict) {
    if (member.witness) bundle.add(fmt::format("conflict.without-{}", number), *member.witness);
    ++number;
  }
}

ExitStatus show_conflict(Explaining& run) {
  const auto found = run.unless_out_of_time<Explanation>([&] { return explain(run.job, run.console); });
  run.write_bundle(found.whole, [&](BundleWriter& bundle) { add_certificates(found, bundle); });
  return run.conclude(found.solved || found.proof, json_of(found), [&] {
    const std::optional<Certification>& solved = found.solved;
    return (solved ? describe_solution(*solved) + verdict_line(solved->verdict, solved->subject) : "") +
           (found.proof ? describe_conflict(found, "") : "");
  });
}

ExitStatus show_why_not(Explaining& run, const std::string& expression) {
  const auto found = run.unless_out_of_time<WhyNot>([&] { return why_not(run.job, expression, run.console); });
  const std::optional<Certification>& solved = found.with.solved;
  run.write_bundle(found.without, [&](BundleWriter& bundle) {
    add_certificates(found.with, bundle);
    if (solved) bundle.add("with", *solved);
  });
  const Verdict without = found.without ? found.without->verdict : Verdict{};
  const bool has_cost =
      solved && solved->verdict.answer.status == Status::optimal && without.answer.status == Status::optimal;
  const Unit unit = solved ? solved->subject.model->objective_unit : Unit{};
  Json json = json_of(found.with);
  json["why_not"] = {{"expression", expression},
                     {"possible", solved || found.with.proof ? Json(solved.has_value()) : Json()},
                     {"optimum", has_cost ? in_unit(unit, without.answer.objective) : Json()},
                     {"cost", has_cost ? in_unit({unit.multiplier, 0, unit.denominator},
                                                 clamp_to_value(magnitude(Wide{*solved->verdict.answer.objective} -
                                                                          *without.answer.objective)))
                                       : Json()}};
  return run.conclude(solved || found.with.proof, json, [&] {
    return solved ? describe_solution(*solved) +
                        verdict_on_assumption(expression, {solved->subject, solved->verdict}, without)
                  : describe_conflict(found.with, expression);
  });
}

ExitStatus show_correction(Explaining& run) {
  const std::vector<std::string> hard = run.invocation.texts(hard_option);
  const auto found = run.unless_out_of_time<Correction>([&] { return fix(run.job, hard, run.console); });
  run.write_bundle(found.whole, [&](BundleWriter& bundle) {
    if (!found.dropped.empty()) bundle.add("fix", *found.rest);
    for (const auto& [name, proof] : found.proofs) bundle.add("fix." + name, proof);
  });
  Explanation of_whole;
  if (found.whole && found.whole->is_verified()) (found.at_least == 0 ? of_whole.solved : of_whole.proof) = found.whole;
  Json json = json_of(of_whole);
  json["fix"] = json_of(found);
  json["verified"] = found.rest || found.is_impossible;
  return run.conclude(found.rest || found.is_impossible, json,
                      [&] { return describe_correction(found, !hard.empty()); });
}

ExitStatus run_explain(const Invocation& invocation) {
  if (invocation.has(fix_option) && invocation.has(why_not_option))
    throw invocation.usage_error("choose --fix or --why-not");
  if (invocation.has(hard_option) && !invocation.has(fix_option)) throw invocation.usage_error("--hard is for --fix");
  const SolveJob solving = read_solve_job(invocation);
  const ExplainJob job{solving.files,
                       find_veripb(invocation.text(veripb_option)),
                       invocation.text(kept_base),
                       solving.limit,
                       invocation.has(bundle_option),
                       invocation.has(verified_option) ? std::optional(find_verified_checker()) : std::nullopt};
  KeptFiles kept(invocation, job.base, job.files.all());
  Explaining run{invocation, job, kept};
  if (const std::optional<std::string> expression = invocation.text(why_not_option))
    return show_why_not(run, *expression);
  return invocation.has(fix_option) ? show_correction(run) : show_conflict(run);
}

}  // namespace

Command explain_command() {
  return {.name = "explain",
          .operands = "MODEL [DATA...]",
          .summary = "Show which constraints clash, or keep the optimum from being better",
          .examples =
              "  putlog explain model.mzn data.dzn\n"
              "  putlog explain model.mzn -D n=8 -t 60000 --json\n"
              "  putlog explain model.mzn data.dzn --fix --hard cover\n"
              "  putlog explain model.mzn data.dzn --why-not 'start[3] = 0'\n",
          .options = join({{fix_option, hard_option, why_not_option, kept_base, bundle_option, explanation_option,
                            time_option, veripb_option, verified_option},
                           data_options()}),
          .run = run_explain};
}

}  // namespace putlog::cli

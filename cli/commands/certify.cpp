#include "cli/certify_on_slurm.hpp"
#include "cli/commands/commands.hpp"
#include "cli/options.hpp"
#include "cli/report.hpp"
#include "cli/search_console.hpp"
#include "pipeline/claims/judge.hpp"
#include "pipeline/other_solvers.hpp"

namespace putlog::cli {
namespace {

constexpr Option keep_option{"output", 'o', "BASE", "Keep BASE.scaffold, BASE.opb, BASE.pbp and BASE.claim"};
constexpr Option report_option{"json", 0, "", "Print one JSON object in place of the answer and the verdict"};
constexpr Option claim_option{"claim", 0, "FILE", "Judge the answer that another solver printed; - reads a pipe"};
constexpr Option solver_option{"solver", 0, "NAME", "Run chuffed, glasgow or pumpkin from PATH, and certify its run"};

ExitStatus conclude(const Invocation& invocation, const Certification& certification,
                    const Json& further_fields = Json::object()) {
  if (invocation.has(report_option)) {
    Json json = json_report(certification);
    json.update(further_fields);
    print_json(json);
  }
  if (certification.rejection) throw NotCertified("{}", *certification.rejection);
  if (!invocation.has(report_option)) {
    const bool can_explain = certification.verdict.answer.status == Status::unsat;
    print(describe_run(certification) +
          (can_explain ? "% to see which constraints clash, give the model to `putlog explain`\n" : "") +
          verdict_line(certification.verdict.answer, *certification.subject.model));
  }
  return certification.verdict.exit_status();
}

ExitStatus certify_scaffold(const Invocation& invocation, const ScaffoldFiles& files, const CertifyOptions& options) {
  if (invocation.has(claim_option) || invocation.has(solver_option))
    throw invocation.usage_error("--claim and --solver are for a model, and this is a scaffold");
  Console console;
  if (invocation.has(only_segments_option)) return check_some_segments(invocation, files, options);
  const std::optional<Certification> outcome = invocation.has(batch_option::slurm)
                                                   ? certify_on_slurm(invocation, files, options)
                                                   : certify(files, options, console);
  if (!outcome) return invocation.has(batch_option::no_wait) ? ExitStatus::done : ExitStatus::unknown;
  const Certification& certification = *outcome;
  const std::optional<Assignment>& solution = certification.verdict.answer.solution;
  if (solution && !invocation.has(report_option)) print(format_solution(*certification.subject.model, *solution));
  return conclude(invocation, certification);
}

ExitStatus certify_claim(const Invocation& invocation, const SolveJob& job, const CertifyOptions& options) {
  const std::string file = *invocation.text(claim_option);
  const Source printed =
      file == "-" ? Source{"standard input", read_text("/dev/stdin")} : Source{file, read_text(file)};
  StoppableConsole console;
  const auto [outcome, claim, evidence, certification] = judge(job, printed, options, console);
  const Model& model = *certification.subject.model;
  const Answer& answer = certification.verdict.answer;
  if (invocation.has(report_option)) {
    Json json = json_report(certification);
    json["claim"] = name_of(outcome);
    json["evidence"] = evidence.empty() ? Json() : Json(evidence);
    print_json(json);
  } else {
    print((answer.solution ? format_solution(model, *answer.solution) : "") + describe_run(certification));
    if (outcome == Judgement::Outcome::refuted) {
      const std::size_t line_end = std::min(evidence.find('\n'), evidence.size());
      for (const auto detail : std::string_view(evidence).substr(line_end) | std::views::split('\n')) {
        if (!detail.empty()) print(fmt::format("% {}\n", printable({detail.begin(), detail.end()})));
      }
      print(fmt::format("% REFUTED: the claim {} is wrong: {}{}\n", claim, printable(evidence.substr(0, line_end)),
                        line_end < evidence.size() ? " those above" : ""));
    } else {
      print(fmt::format("% the claim {} is {}{}{}\n{}", claim, name_of(outcome), evidence.empty() ? "" : ": ",
                        printable(evidence), verdict_line(answer, model)));
    }
  }
  return outcome == Judgement::Outcome::confirmed ? ExitStatus::done
         : outcome == Judgement::Outcome::refuted ? ExitStatus::not_certified
                                                  : ExitStatus::unknown;
}

ExitStatus certify_other_solver(const Invocation& invocation, const SolveJob& job, const CertifyOptions& options) {
  if (invocation.has(claim_option)) throw invocation.usage_error("choose --claim or --solver");
  StoppableConsole console;
  const auto [certification, provenance] =
      certify_run_of(other_solver_named(*invocation.text(solver_option)), job, options, console);
  if (!invocation.has(report_option)) {
    const std::optional<Assignment>& solution = certification.verdict.answer.solution;
    print((solution ? format_solution(*certification.subject.model, *solution) : "") + describe_provenance(provenance));
  }
  const Json log{{"nogoods", provenance.logged_nogoods},
                 {"left_out", provenance.left_out},
                 {"own_nogoods", provenance.own_nogoods}};
  return conclude(invocation, certification, {{"log", log}});
}

ExitStatus certify_own_search(const Invocation& invocation, const SolveJob& job, const CertifyOptions& options) {
  SearchConsole console(invocation, job, invocation.has(report_option) ? Printing::nothing : Printing::output_item);
  const Certification certification = certify(job, options, console);
  console.finish(*certification.subject.model, certification.verdict.answer.solution);
  return conclude(invocation, certification);
}

ExitStatus certify_model(const Invocation& invocation, const SolveJob& job, const CertifyOptions& options) {
  if (options.elaborating.salvage || invocation.has(model_option)) {
    throw invocation.usage_error("--salvage and --model are for a scaffold, and this is a model");
  }
  if (invocation.has(batch_option::slurm) || invocation.has(only_segments_option)) {
    throw invocation.usage_error("--slurm is for a scaffold, which `putlog solve -o FILE` writes");
  }
  try {
    if (invocation.has(solver_option)) return certify_other_solver(invocation, job, options);
    if (invocation.has(claim_option)) return certify_claim(invocation, job, options);
    return certify_own_search(invocation, job, options);
  } catch (const OutOfTime& stop) {
    Json json = json_report_of_nothing(job.files.name(), job.limit.elapsed());
    if (invocation.has(claim_option)) json["claim"] = name_of(Judgement::Outcome::undecided);
    invocation.has(report_option) ? print_json(json)
                                  : print(fmt::format("{}% UNKNOWN: {}\n", unknown_line, stop.what()));
    return ExitStatus::unknown;
  }
}

ExitStatus run_certify(const Invocation& invocation) {
  read_cluster_options(invocation, {});
  const SolveJob job = read_solve_job(invocation);
  const CertifyOptions options{.veripb = find_veripb(invocation.text(veripb_option)),
                               .base = invocation.text(keep_option),
                               .elaborating = read_elaborate_options(invocation),
                               .recovering = read_recovery_options(invocation)};
  if (!is_scaffold(job.files.paths.front())) return certify_model(invocation, job, options);
  return certify_scaffold(invocation, read_scaffold_files(invocation, job.files.paths), options);
}

}  // namespace

Command certify_command() {
  return {.name = "certify",
          .operands = "MODEL [DATA...] | SCAFFOLD",
          .summary = "Solve, elaborate and run VeriPB; print the answer and the verdict",
          .examples =
              "  putlog certify model.mzn data.dzn\n"
              "  putlog certify model.fzn -a --json -o run\n"
              "  minizinc model.mzn --output-mode dzn | putlog certify model.mzn --claim -\n"
              "  putlog certify run.scaffold --model model.fzn\n",
          .options = join({{keep_option, report_option, claim_option, solver_option, veripb_option},
                           data_options(),
                           solving_options(),
                           elaborating_options(),
                           slurm_options()}),
          .run = run_certify};
}

}  // namespace putlog::cli

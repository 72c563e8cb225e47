#include "app/cli/certify_on_slurm.hpp"
#include "app/cli/commands/commands.hpp"
#include "app/cli/kept_files.hpp"
#include "app/cli/report.hpp"
#include "app/cli/search_console.hpp"
#include "app/jobs/claims/examining.hpp"
#include "app/jobs/other_solvers.hpp"
#include "app/jobs/verified_checker.hpp"

namespace putlog::cli {
namespace {

constexpr Option keep_option{"output", 'o', "BASE", "Keep BASE.scaffold, BASE.opb, BASE.pbp and BASE.claim"};
constexpr Option report_option{"json", 0, "", "Print one JSON object in place of the answer and the verdict"};
constexpr Option claim_option{"claim", 0, "FILE", "Judge the answer that another solver printed; - reads a pipe"};
constexpr Option solver_option{"solver", 0, "NAME", "Run chuffed, glasgow or pumpkin from PATH, and certify its run"};

/// What every way of certifying is given.
struct Request {
  const Invocation& invocation;
  const CertifyOptions& options;
  KeptFiles& kept;
};

ExitStatus conclude(const Request& request, const Certification& certification,
                    const Json& further_fields = Json::object()) {
  const auto& [invocation, options, kept] = request;
  kept.write_bundle(&certification, options.veripb);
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
          verdict_line(certification.verdict, certification.subject));
  }
  return certification.verdict.exit_status();
}

ExitStatus certify_scaffold(const Request& request, const ScaffoldFiles& files) {
  const auto& [invocation, options, kept] = request;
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
  return conclude(request, certification);
}

/// A set or an optional value is made of flat variables whose names mean nothing to the user, so MiniZinc shows those.
void show_solution(const Subject& subject, const Assignment& solution) {
  const std::string flat = format_solution(*subject.model, solution);
  if (subject.flattening && std::ranges::any_of(subject.model->outputs, is_introduced, &Output::name)) {
    OutputItem output_item(subject.flattening);
    print(flat);
    if (output_item.close()) return;
  }
  print(flat);
}

ExitStatus certify_claim(const Request& request, const SolveJob& job) {
  const auto& [invocation, options, kept] = request;
  const std::string file = *invocation.text(claim_option);
  StoppableConsole console;
  const Examination found = examine(
      job, {file == "-" ? "standard input" : file, read_text(file == "-" ? "/dev/stdin" : file)}, options, console);
  const Certification& certification = found.certification;
  kept.write_bundle(&certification, options.veripb, [&](BundleWriter& bundle) {
    if (found.best_completion) bundle.add(std::string(best_completion_name), *found.best_completion);
  });
  if (invocation.has(report_option)) {
    Json json = json_report(certification);
    json["claim"] = name_of(found.judgement.outcome);
    json["evidence"] = found.judgement.evidence.empty() ? Json() : Json(found.judgement.evidence);
    json["hints"] = found.hints;
    json["notes"] = found.notes;
    print_json(json);
    return found.judgement.exit_status();
  }
  if (const std::optional<Assignment>& solution = certification.verdict.answer.solution)
    show_solution(found.subject, *solution);
  for (const std::string& note : found.notes) print(fmt::format("% note: {}\n", printable(note)));
  print(describe_run(certification));
  if (!found.hints.empty())
    print(fmt::format("% hint: the values clash with\n%   {}\n", fmt::join(found.hints, "\n%   ")));
  print(closing_lines(found.judgement, {certification.subject, certification.verdict}));
  return found.judgement.exit_status();
}

ExitStatus certify_other_solver(const Request& request, const SolveJob& job) {
  const auto& [invocation, options, kept] = request;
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
  return conclude(request, certification, {{"log", log}});
}

ExitStatus certify_own_search(const Request& request, const SolveJob& job) {
  const auto& [invocation, options, kept] = request;
  SearchConsole console(invocation, job, invocation.has(report_option) ? Printing::nothing : Printing::output_item);
  const Certification certification = certify(job, options, console);
  console.finish(*certification.subject.model, certification.verdict.answer.solution);
  return conclude(request, certification);
}

ExitStatus certify_model(const Request& request, const SolveJob& job) {
  const auto& [invocation, options, kept] = request;
  if (options.elaborating.salvage || invocation.has(model_option)) {
    throw invocation.usage_error("--salvage and --model are for a scaffold, and this is a model");
  }
  if (invocation.has(batch_option::slurm) || invocation.has(only_segments_option)) {
    throw invocation.usage_error("--slurm is for a scaffold, which `putlog solve -o FILE` writes");
  }
  try {
    if (invocation.has(solver_option)) return certify_other_solver(request, job);
    if (invocation.has(claim_option)) return certify_claim(request, job);
    return certify_own_search(request, job);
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
  const CertifyOptions options{
      .veripb = find_veripb(invocation.text(veripb_option)),
      .base = invocation.text(keep_option),
      .elaborating = read_elaborate_options(invocation),
      .recovering = read_recovery_options(invocation),
      .holds_parts = invocation.has(bundle_option),
      .verified_checker = invocation.has(verified_option) ? std::optional(find_verified_checker()) : std::nullopt};
  const bool is_distributed = invocation.has(batch_option::slurm) || invocation.has(only_segments_option);
  if (is_distributed && options.holds_parts)
    throw invocation.usage_error("--slurm keeps no segment, so it does not go with --bundle");
  std::vector<std::filesystem::path> inputs = job.files.all();
  for (const Option& option : {model_option, claim_option}) inputs.emplace_back(invocation.text(option).value_or(""));
  // The folder of a distributed run has a lock of its own.
  KeptFiles kept(invocation, is_distributed ? std::nullopt : options.base, inputs);
  const Request request{invocation, options, kept};
  if (!is_scaffold(job.files.paths.front())) return certify_model(request, job);
  return certify_scaffold(request, read_scaffold_files(invocation, job.files.paths));
}

}  // namespace

Command certify_command() {
  return {.name = "certify",
          .operands = "MODEL [DATA...] | SCAFFOLD",
          .summary = "Solve, elaborate and run VeriPB; print the answer and the verdict",
          .examples =
              "  putlog certify model.mzn data.dzn\n"
              "  putlog certify model.fzn -a --json -o run\n"
              "  putlog certify model.mzn data.dzn --bundle run.putlog\n"
              "  minizinc model.mzn --output-mode dzn | putlog certify model.mzn --claim -\n"
              "  putlog certify run.scaffold --model model.fzn\n",
          .options = join(
              {{keep_option, bundle_option, report_option, claim_option, solver_option, veripb_option, verified_option},
               data_options(),
               solving_options(),
               elaborating_options(),
               slurm_options()}),
          .run = run_certify};
}

}  // namespace putlog::cli

#include "app/jobs/certify.hpp"

#include <algorithm>

#include "app/jobs/segment_checker.hpp"
#include "app/jobs/verified_checker.hpp"
#include "checker/check.hpp"
#include "checker/goals.hpp"
#include "support/runtime/progress.hpp"

namespace putlog {
namespace {

/// The solver showed its last solution before anything was checked.
void confirm_shown_solution(Certification& certification, const SolveResult& result) {
  const std::optional<Assignment>&shown = result.last_solution, &checked = certification.verdict.answer.solution;
  const auto agrees = [&](VarId var) { return (*shown)[var] == (*checked)[var]; };
  if (!certification.is_verified() || (!shown && !checked)) return;
  if (!shown || !checked || !std::ranges::all_of(certification.subject.model->output_variables(), agrees)) {
    certification.rejection = "the solution that was shown is not the one that was checked, which is a bug";
  }
}

}  // namespace

ElaborateOptions about(const Subject& subject, ElaborateOptions options) {
  if (!subject.flattening) return options;
  options.style = subject.flattening->style();
  options.minizinc_version = subject.flattening->minizinc().version_name();
  return options;
}

Certification certify(const SolveJob& job, const CertifyOptions& options, Observer& observer) {
  std::optional<ScratchFolder> scratch;
  const std::filesystem::path scaffold =
      with_suffix(options.base ? *options.base : scratch.emplace() / "run", ".scaffold");
  if (options.base) protect_inputs(*options.base, job.files.all());
  const Stopwatch stopwatch;
  SolveJob to_prove = job;
  to_prove.search.free_search_to_optimise = !job.follows_annotation;
  if (options.verified_checker)
    to_prove.accept = [&](const Model& model) { require_covered(*options.verified_checker, model); };
  std::vector<Certification> goals;
  to_prove.search_goal = [&](std::size_t number, const Subject& goal, const SolveOptions& searching, Observer& quiet) {
    CertifyOptions own = options;
    if (own.base) protect_inputs(*(own.base = with_suffix(*own.base, goal_suffix(number))), job.files.all());
    const std::filesystem::path steps = with_suffix(own.base ? *own.base : *scratch / "goal", ".scaffold");
    search(*goal.model, searching, job.limit, steps, quiet);
    Certification checked = certify(goal, GivenScaffold(steps, Scaffold::Reading::strict, goal.model), own, quiet);
    if (checked.rejection) throw NotCertified("goal {}: {}", number, *checked.rejection);
    return checked.verdict.answer.objective ? goals.emplace_back(std::move(checked)).verdict.answer : Answer{};
  };
  Solved solved = solve_model(to_prove, scaffold, observer);
  const double seconds = stopwatch.seconds();
  Certification certification =
      certify(solved.subject, GivenScaffold(scaffold, Scaffold::Reading::strict, solved.searched), options, observer);
  certification.seconds.solve = seconds;
  confirm_shown_solution(certification, solved.result);
  // An earlier run may have come further under this name.
  if (options.base && has_goals(*solved.subject.model))
    remove(with_suffix(*options.base, goal_suffix(goals.size() + 1) + ".claim"));
  if (certification.is_verified()) add_goals(certification.verdict, *solved.subject.model, std::move(solved.goals));
  certification.goals = std::move(goals);
  return certification;
}

Certification certify(const ScaffoldFiles& files, const CertifyOptions& options, Observer& observer) {
  if (options.base) protect_inputs(*options.base, files.all());
  const Stopwatch stopwatch;
  const OpenScaffold open = open_scaffold(files, observer);
  const double seconds = stopwatch.seconds();
  if (options.verified_checker) require_covered(*options.verified_checker, *open.subject.model);
  Certification certification = certify(open.subject, *open.given, options, observer);
  certification.seconds.elaborate += seconds;
  return certification;
}

Certification certify(const Subject& subject, const GivenScaffold& scaffold, const CertifyOptions& options,
                      Observer& observer) {
  const auto scratch = options.base ? nullptr : std::make_shared<const ScratchFolder>();
  const std::filesystem::path base = options.base ? *options.base : *scratch / "run";
  ElaborateOptions elaborating = about(subject, options.elaborating);
  SegmentChecker segments(subject, base, options.veripb);
  elaborating.writes_formula = options.base.has_value();
  if (!options.base) elaborating.rows = Rows::on_demand;
  elaborating.keeps_segments = options.base || options.holds_parts || options.verified_checker;
  // Whoever keeps the files may expect one proof, so that is cut only on request.
  elaborating.cuts_if_large = !options.base;
  elaborating.sink = &segments;

  Certification result{
      .subject = subject, .searched = scaffold.binary().shared_model(), .scaffold_bytes = scaffold.bytes()};
  Recovering recovering(scaffold, options.recovering);
  const Stopwatch stopwatch;
  try {
    const Elaborated elaborated = recovering.elaborate(base, elaborating);
    const Claim& claim = elaborated.claim;
    result.verdict.answer = claim.answer;
    result.proof_bytes = elaborated.proof_bytes;
    result.segments = claim.segments;
    result.why_whole = elaborated.why_whole;
    const double elapsed = stopwatch.seconds();
    // Segments are checked while others are written, so the time is shared out as the threads spent it.
    result.seconds.elaborate =
        std::max(0.0, elapsed - segments.thread_seconds() / static_cast<double>(elaborating.jobs));

    Progress progress("checking");
    const auto on_wait = [&](double fraction) {
      observer.poll();
      progress.show(fraction);
    };
    result.verdict = claim.segments > 0 ? segments.checking().verdict(on_wait)
                                        : check(subject, claim, base, options.veripb, on_wait);
    if (options.verified_checker && result.verdict.is_verified()) {
      confirm_formally(*options.verified_checker, subject, result.verdict, base, elaborating.jobs,
                       [&] { observer.poll(); });
      result.is_formally_verified = true;
    }
    if (elaborating.keeps_segments) result.files = {base, suffixes_of_parts(claim), scratch};
    result.seconds.check = stopwatch.seconds() - result.seconds.elaborate;
  } catch (const Error& error) {
    if (error.status() != ExitStatus::not_certified) throw;
    result.rejection = error.what();
  }
  result.recovered = recovering.counts();
  for (const Fault& fault : recovering.faults()) result.faults.push_back({fault, scaffold.label_of(fault.step)});
  return result;
}

}  // namespace putlog

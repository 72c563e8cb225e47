#include "pipeline/claims/judge.hpp"

#include <algorithm>

#include "model/solutions.hpp"
#include "pipeline/claims/binding.hpp"
#include "pipeline/claims/completing.hpp"
#include "scaffold/writer.hpp"
#include "support/program.hpp"

namespace putlog {
namespace {

using Ending = PrintedAnswer::Ending;
using Outcome = Judgement::Outcome;

/// A solver shows every variable in these formats, whatever the output item shows.
ModelFiles with_all_outputs(ModelFiles files) {
  files.style.outputs = Outputs::all_variables;
  return files;
}

class Judge final : Observer {
 public:
  Judge(const SolveJob& job, const Source& printed, CertifyOptions options, Observer& observer)
      : job_(job),
        printed_(printed),
        options_(std::move(options)),
        observer_(observer),
        subject_(load_model(with_all_outputs(job.files), observer, job.limit)),
        model_(*subject_.model),
        answer_(read_printed_answer(printed, model_.zero_one != nullptr)),
        claimed_(model_) {
    options_.elaborating.style.outputs = subject_.flattening ? Outputs::all_variables : Outputs::as_the_model_has;
    scaffold_ = with_suffix(options_.base ? *options_.base : scratch_ / "run", ".scaffold");
    refuse_to_overwrite(scaffold_, job.files.all());
    if (options_.base) protect_inputs(*options_.base, job.files.all());
  }

  Judgement run() {
    if (answer_.ending == Ending::unsatisfiable) return judge_no_solution();
    if (answer_.solutions.empty()) {
      throw InputError("{}: this holds no solution and does not say that there is none, so there is nothing to judge",
                       printed_.name);
    }
    const bool is_complete = answer_.ending == Ending::complete, is_count = is_complete && model_.goal == Goal::satisfy;
    claim_ = is_count      ? "that these are all the solutions"
             : is_complete ? "that this solution is optimal"
                           : "that this is a solution";
    Binder binder(subject_, printed_);
    for (const PrintedSolution& solution : std::span(answer_.solutions).last(is_count ? answer_.solutions.size() : 1)) {
      if (std::optional<Judgement> early = complete(binder.bind(solution), solution.offset)) return std::move(*early);
    }
    return is_count ? judge_count() : is_complete ? judge_optimum() : judge_solution();
  }

 private:
  void poll() override { observer_.poll(); }
  bool should_stop_search(const SolveStatistics& statistics) override {
    return counterexample_ || observer_.should_stop_search(statistics);
  }

  void on_solution(const Assignment& values) override {
    if (counterexample_) return;
    const bool is_claimed = model_.goal == Goal::satisfy
                                ? claimed_.find(values).has_value()
                                : solution_ && values[model_.objective] == (*solution_)[model_.objective];
    if (!is_claimed) counterexample_ = values;
  }

  /// Gives a judgement if the values settle it already.
  std::optional<Judgement> complete(const Bound& bound, std::size_t offset) {
    const auto unproved = [&](Outcome outcome, std::string_view cause) {
      return Judgement{outcome,
                       claim_,
                       fmt::format("{}:{}: this {}", printed_.name, LineCounter(printed_.text).line_at(offset), cause),
                       {subject_}};
    };
    if (bound.mismatch) return unproved(Outcome::refuted, "is not a solution: " + *bound.mismatch);
    if (!completer_) completer_.emplace(model_);
    recovery::Attempt attempt =
        completer_->complete(bound.atoms, [&] { return job_.limit.has_passed() || observer_.should_stop_search({}); });
    if (attempt.outcome == recovery::Attempt::Outcome::gave_up)
      return unproved(Outcome::undecided, "could not be completed to a solution in time");
    if (attempt.outcome == recovery::Attempt::Outcome::refuted)
      return unproved(Outcome::refuted, completer_->blame(bound.atoms));
    claimed_.add(solution_.emplace(std::move(attempt.values)));
    return std::nullopt;
  }

  Certification certify_scaffold() {
    Certification certification =
        certify(subject_, GivenScaffold(scaffold_, Scaffold::Reading::strict, subject_.model), options_, observer_);
    if (certification.rejection) throw NotCertified("{}", *certification.rejection);
    certification.seconds.solve = job_.limit.elapsed() - certification.seconds.elaborate - certification.seconds.check;
    return certification;
  }

  Certification search_and_certify(bool wants_all) {
    SolveOptions options = job_.search;
    options.all_solutions = wants_all;
    options.solution_limit.reset();
    options.free_search = true;
    if (model_.goal != Goal::satisfy) options.first_solution = solution_;
    search(model_, options, job_.limit, scaffold_, *this);
    return certify_scaffold();
  }

  Judgement conclude(Certification certification, Status wanted, std::string evidence) const {
    if (!counterexample_)
      return {certification.verdict.answer.status == wanted ? Outcome::confirmed : Outcome::undecided, claim_, "",
              std::move(certification)};
    // Every solution of an enumeration is checked, but of an optimisation only the best.
    if (model_.goal == Goal::satisfy) certification.verdict.answer.solution = counterexample_;
    return {Outcome::refuted, claim_, std::move(evidence), std::move(certification)};
  }

  Judgement judge_no_solution() {
    claim_ = "that there is no solution";
    return conclude(search_and_certify(false), Status::unsat, "VeriPB has checked this solution");
  }

  Judgement judge_count() {
    claim_ = fmt::format("that there {} exactly {} solution{}", claimed_.size() == 1 ? "is" : "are", claimed_.size(),
                         claimed_.size() == 1 ? "" : "s");
    return conclude(search_and_certify(true), Status::all_solutions,
                    "VeriPB has checked this solution, which the solver missed");
  }

  Judgement judge_optimum() {
    claim_ = fmt::format("that the optimum is {}", (*solution_)[model_.objective]);
    Certification certification = search_and_certify(false);
    std::string evidence = fmt::format("VeriPB has checked this better solution, with the objective {}",
                                       *certification.verdict.answer.objective);
    return conclude(std::move(certification), Status::optimal, std::move(evidence));
  }

  Judgement judge_solution() {
    ScaffoldWriter writer(scaffold_, model_, version());
    writer.add({.kind = StepKind::solution, .atoms = atoms_of_solution(model_, *solution_)});
    writer.add({.kind = StepKind::conclusion, .claim = Claim::satisfiable});
    return {Outcome::confirmed, claim_, "", certify_scaffold()};
  }

  const SolveJob& job_;
  const Source& printed_;
  CertifyOptions options_;
  Observer& observer_;
  Subject subject_;
  const Model& model_;
  PrintedAnswer answer_;
  ScratchFolder scratch_;
  std::filesystem::path scaffold_;

  std::string claim_;
  std::optional<BestCompleter> completer_;
  SolutionList claimed_;
  std::optional<Assignment> solution_, counterexample_;
};

}  // namespace

std::string_view name_of(Outcome outcome) {
  return outcome == Outcome::confirmed ? "confirmed" : outcome == Outcome::refuted ? "refuted" : "undecided";
}

Judgement judge(const SolveJob& job, const Source& printed, const CertifyOptions& options, Observer& observer) {
  return Judge(job, printed, options, observer).run();
}

}  // namespace putlog

#include "app/jobs/claims/examining.hpp"

#include <algorithm>

#include "app/jobs/claims/completing.hpp"
#include "app/jobs/claims/hints.hpp"
#include "scaffold/writer.hpp"
#include "support/program.hpp"

namespace putlog {
namespace {

/// A solver shows every variable in these formats, whatever the output item shows.
ModelFiles with_all_outputs(ModelFiles files) {
  files.style.outputs = Outputs::all_variables;
  return files;
}

CheckedAnswer checked(const Certification& certification) { return {certification.subject, certification.verdict}; }

class Examiner final : Observer {
 public:
  Examiner(const SolveJob& job, Source printed, const CertifyOptions& options, Observer& observer)
      : job_(job),
        options_(options),
        observer_(observer),
        claim_(load_model(with_all_outputs(job.files), observer, job.limit), std::move(printed)),
        model_(*claim_.subject.model),
        judge_(claim_),
        completer_(model_) {}

  Examination run() {
    Examination result = examine_claim();
    result.subject = claim_.whole;
    result.notes = claim_.answer.notes;
    if (options_.base) keep_scaffold(*result.certification.subject.model);
    return result;
  }

 private:
  Examination examine_claim() {
    if (claim_.solutions.empty()) {
      search_until(claim_.subject, [](const Assignment& /*values*/) { return true; });
      return conclude();
    }
    const ClaimedSolution& last = claim_.solutions.back();
    if (last.is_objective_alone(model_) && !claim_.has_computed_values() && search_for_objective(*last.objective))
      return conclude();

    ScaffoldWriter listed(scratch_ / "listed.scaffold", model_, version());
    const auto list = [&](const Assignment& values) {
      listed.add({.kind = StepKind::solution, .atoms = atoms_of_solution(model_, values)});
    };
    for (std::size_t number = 0; number < claim_.solutions.size(); ++number) {
      if (std::optional<Examination> failure = complete(number)) return std::move(*failure);
      list(*judge_.last_completion());
    }
    if (claim_.kind == SolverClaim::Kind::optimum) return examine_optimum();
    if (claim_.kind == SolverClaim::Kind::count) {
      search_until(claim_.subject, [&](const Assignment& values) { return !judge_.completions().find(values); });
      if (!sought_) return conclude();
      list(*sought_);
    }
    listed.add({.kind = StepKind::conclusion, .concluded = ConclusionKind::satisfiable});
    scaffold_ = scratch_ / "listed.scaffold";
    return conclude();
  }

  /// A plain optimisation, which is far quicker than a search for that very value. True if it leaves nothing to do.
  bool search_for_objective(Value claim) {
    const auto is_better = [&](const Assignment& values) {
      return model_.better_than(claim).holds_for(values[model_.objective]);
    };
    search_until(claim_.subject, [&](const Assignment& values) {
      return is_better(values) || (claim_.kind == SolverClaim::Kind::solution && values[model_.objective] == claim);
    });
    if (claim_.kind == SolverClaim::Kind::optimum || !sought_) return true;
    if (!is_better(*sought_)) known_completion_ = sought_;
    return false;
  }

  Examination examine_optimum() {
    const Atom better = model_.better_than((*judge_.last_completion())[model_.objective]);
    search_until(
        claim_.subject, [&](const Assignment& values) { return better.holds_for(values[model_.objective]); },
        judge_.last_completion());
    if (!sought_ || claim_.solutions.back().objective) return conclude();

    const Certification certification = certify_scaffold(claim_.subject, options_);
    const std::filesystem::path main_scaffold = scaffold_;
    CertifyOptions options = options_;
    if (options.base) *options.base += fmt::format(".{}", best_completion_name);
    if (options.base) protect_inputs(*options.base, job_.files.all());
    const Subject asked = claim_.subject.asked(judge_.question_of_better_completion());
    const bool is_best = has_none(search_until(asked, [](const Assignment& /*values*/) { return true; }));
    const Certification best = is_best ? certify_scaffold(asked, options) : Certification{asked};
    scaffold_ = main_scaffold;
    const CheckedAnswer best_completion = checked(best);
    return {.judgement = judge_.on_answer(checked(certification), &best_completion),
            .certification = certification,
            .best_completion = is_best ? std::optional(best) : std::nullopt};
  }

  /// Gives the judge a completion of this claimed solution, or else has it judge the values.
  std::optional<Examination> complete(std::size_t number) {
    const ClaimedSolution& claim = claim_.solutions[number];
    const std::vector<Atom> atoms = claim.all_atoms(model_);
    if (claim.mismatch) return judge_values(number, {claim_.subject});
    std::optional<Assignment> values = known_completion_ ? known_completion_ : completer_.complete_quickly(atoms);
    if (!values) {
      // Read again with these values, the model may get other ranges, and the whole solver has its turn.
      const Subject asked = claim_.whole.asked(question_about(model_, atoms));
      const SolveResult result =
          search_until(asked, [&](const Assignment& /*values*/) { return model_.goal == Goal::satisfy; });
      if (!result.last_solution)
        return judge_values(number,
                            has_none(result) ? certify_scaffold(asked, options_) : Certification{claim_.subject});
      values = completer_.carry_over(*asked.model, *result.last_solution);
    }
    if (!values) {
      return Examination{
          judge_.undecided(claim_.place_of(number) +
                           ": this needs a value outside the ranges that putlog assumes; give every variable a domain"),
          {claim_.subject}};
    }
    judge_.take_completion(std::move(*values));
    return std::nullopt;
  }

  Examination judge_values(std::size_t number, Certification exclusion) {
    const ClaimedSolution& claim = claim_.solutions[number];
    const std::optional<Assignment> without_objective =
        claim.objective ? completer_.complete_quickly(claim.atoms) : std::nullopt;
    Examination result{judge_.on_values(checked(exclusion), without_objective), std::move(exclusion)};
    if (result.judgement.outcome == Judgement::Outcome::refuted && !without_objective)
      result.hints = broken_items(with_all_outputs(job_.files), claim_, number, [&] { return is_stopped(); });
    return result;
  }

  Examination conclude() {
    const Certification certification = certify_scaffold(claim_.subject, options_);
    return {judge_.on_answer(checked(certification)), certification};
  }

  // Searching and certifying.

  static bool has_none(const SolveResult& result) { return result.is_complete && !result.last_solution; }

  bool is_stopped() { return job_.limit.has_passed() || observer_.should_stop_search({}); }
  void poll() override { observer_.poll(); }
  bool should_stop_search(const SolveStatistics& statistics) override {
    return sought_ || observer_.should_stop_search(statistics);
  }
  void on_solution(const Assignment& values) override {
    if (!sought_ && is_sought_(values)) sought_ = values;
  }

  SolveResult search_until(const Subject& subject, std::function<bool(const Assignment&)> is_sought,
                           std::optional<Assignment> first_solution = {}) {
    is_sought_ = std::move(is_sought);
    sought_.reset();
    SolveOptions options = job_.search;
    options.all_solutions = claim_.kind == SolverClaim::Kind::count && subject.model == claim_.subject.model;
    options.solution_limit.reset();
    options.free_search = true;
    options.first_solution = std::move(first_solution);
    scaffold_ = options_.base && subject.model->question == Question{} ? kept_scaffold() : scratch_ / "run.scaffold";
    return search(*subject.model, options, job_.limit, scaffold_, *this);
  }

  Certification certify_scaffold(const Subject& subject, const CertifyOptions& options) {
    Certification certification =
        certify(subject, GivenScaffold(scaffold_, Scaffold::Reading::strict, subject.model), options, observer_);
    if (certification.rejection) throw NotCertified("{}", *certification.rejection);
    certification.seconds.solve = job_.limit.elapsed() - certification.seconds.elaborate - certification.seconds.check;
    has_certificate_ = true;
    return certification;
  }

  std::filesystem::path kept_scaffold() const { return with_suffix(*options_.base, ".scaffold"); }

  /// A scaffold does not record a question, so it is of no use where the model's own was changed.
  void keep_scaffold(const Model& certified) const {
    if (!has_certificate_ || scaffold_ == kept_scaffold()) return;
    certified.question == Question{} ? write_file(kept_scaffold(), InputFile(scaffold_).bytes())
                                     : void(remove(kept_scaffold()));
  }

  const SolveJob& job_;
  const CertifyOptions& options_;
  Observer& observer_;
  SolverClaim claim_;
  const Model& model_;
  Judge judge_;
  BestCompleter completer_;
  ScratchFolder scratch_;
  std::optional<Assignment> known_completion_;
  bool has_certificate_ = false;

  // Of the last search.
  std::filesystem::path scaffold_;
  std::function<bool(const Assignment&)> is_sought_;
  std::optional<Assignment> sought_;
};

}  // namespace

Examination examine(const SolveJob& job, Source printed, const CertifyOptions& options, Observer& observer) {
  if (options.base) {
    std::vector<std::filesystem::path> inputs = job.files.all();
    inputs.emplace_back(printed.name);
    refuse_to_overwrite(with_suffix(*options.base, ".scaffold"), inputs);
    protect_inputs(*options.base, inputs);
  }
  return Examiner(job, std::move(printed), options, observer).run();
}

}  // namespace putlog

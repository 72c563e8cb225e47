// Solves and certifies the models that an explanation derives, within one time limit.
#pragma once

#include "app/jobs/certify.hpp"
#include "app/jobs/explain/items.hpp"
#include "support/runtime/progress.hpp"

namespace putlog {

struct ExplainJob {
  ModelFiles files;
  std::filesystem::path veripb;
  /// Keeps each flat model and its certificate under this base.
  std::optional<std::filesystem::path> base = {};
  TimeLimit limit = TimeLimit();
  // As for `certify`.
  bool holds_parts = false;
  std::optional<std::filesystem::path> verified_checker = {};
};

class Trials final : Observer {
 public:
  Trials(const ExplainJob& job, const Items& items, Observer& observer);

  const ExplainJob& job() const { return job_; }
  /// If there is one, only a better solution counts.
  std::optional<Value> optimum;
  /// Whether the models have an expression of the user's besides.
  bool assumes = false;

  /// To the end of the search.
  Certification certify_best(const Subject& subject) { return run(subject, true); }
  /// Until a solution counts.
  Certification certify_any(const Subject& subject) { return run(subject, false); }
  /// The same. A part of a model can be beyond putlog's limits, or MiniZinc's, where the whole is not.
  std::optional<Certification> certify_if_readable(FunctionRef<Subject()> read);
  /// By a brief search, which is not certified.
  bool seems_to_clash(const ModelFiles& files);
  bool has_solution(const Certification& certification) const;
  bool is_conflict(const Certification& certification) const;
  std::vector<Atom> given_in(const Model& model) const;

  bool is_stopped();
  /// Shows the progress too.
  bool should_stop(std::optional<std::size_t> clashing = {});
  /// Throws OutOfTime once it is stopped.
  Poll stopper();
  /// Gives up quietly if it is stopped on the way.
  void until_stopped(FunctionRef<void()> work);
  /// The same, and it is stopped when this share of the remaining time has gone. False, if it was.
  bool within_share(double share, FunctionRef<void()> work);

  /// Under the job's base, if it has one.
  void keep(const Certification& certification, const std::string& suffix) const;

 private:
  Certification run(const Subject& subject, bool seeks_best);
  bool counts(const Model& model, const Assignment& values) const;
  void poll() override { observer_.poll(); }
  void on_solution(const Assignment& values) override { has_enough_ = !seeks_best_ && counts(*searched_, values); }
  bool should_stop_search(const SolveStatistics& /*statistics*/) override { return has_enough_ || should_stop(); }

  const ExplainJob& job_;
  const Items& items_;
  Observer& observer_;
  bool reads_bounds_;
  double end_of_share_ = std::numeric_limits<double>::infinity();
  Progress progress_{"explaining"};
  std::optional<std::size_t> clashing_;

  // Of the search that is running.
  const Model* searched_ = nullptr;
  bool seeks_best_ = false, has_enough_ = false;
};

}  // namespace putlog

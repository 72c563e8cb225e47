#include "app/batch/batch.hpp"

#include "app/batch/aftermath.hpp"
#include "app/batch/report.hpp"
#include "app/batch/worker.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"
#include "support/runtime/progress.hpp"
#include "support/source.hpp"

namespace putlog::batch {
namespace {

struct Backlog {
  std::vector<Job> jobs;
  Tally finished;
};

/// Discards the results that no longer hold, so that from here on a job is done exactly if it has a result.
Backlog take_stock(const Directory& directory, const Request& request) {
  Backlog backlog;
  Progress progress("resuming");
  for (const Job& job : request.jobs) {
    progress.show(static_cast<double>(backlog.jobs.size() + backlog.finished.total()) /
                  static_cast<double>(request.jobs.size()));
    const std::optional<Result> result = directory.result_of(job);
    if (result && (!request.retries || result->verdict == Verdict::verified) &&
        result->stands_under(request.settings.limits) && result->fingerprint == job.fingerprint(request.settings)) {
      backlog.finished.add(result->verdict);
      continue;
    }
    if (result) directory.discard(*result);
    backlog.jobs.push_back(job);
  }
  return backlog;
}

/// Once the tasks have ended, the results and the record are brought up to date. The caller holds the directory's lock.
void wind_up(const Directory& directory, const Submission& submission, Say say) {
  if (submission.has_ended()) {
    await_results(directory, submission, say);
    record_memory_kills(directory, submission);
  }
  submission.save();
}

/// Whether it waited for the end.
bool see_through(const Directory& directory, Submission& submission, const ClusterOptions& options, Say say) {
  submission.submit_rest(options);
  if (!options.waits) return false;
  submission.wait();
  wind_up(directory, submission, say);
  return true;
}

/// Slurm's tasks hold no lock, so they must have ended before the plan may change. Whether the run goes on.
bool settle_earlier_submission(const Directory& directory, const Request& request, Say say) {
  std::optional<Submission> earlier = Submission::load(directory);
  if (!earlier || earlier->has_ended()) return true;
  if (!earlier->is_active()) {
    wind_up(directory, *earlier, say);
    return true;
  }
  if (!request.cluster || !directory.has_plan(request.settings, request.jobs)) {
    throw EnvironmentError("{}: Slurm is still at work on it ({}); wait, or stop that with `putlog batch cancel`",
                           directory.path().string(), earlier->activity());
  }
  say(fmt::format("already submitted as {}: {}", earlier->describe(), earlier->activity()));
  return see_through(directory, *earlier, *request.cluster, say) && !earlier->was_cancelled();
}

void run_on_cluster(const Directory& directory, std::vector<Job> jobs, ClusterOptions options, Say say) {
  constexpr int rounds = 3;
  for (int round = 1; round <= rounds && !jobs.empty(); ++round) {
    // Alone in its task, a job that brings the task down takes no other with it.
    if (round == rounds) options.jobs_per_task = 1;
    Submission submission = Submission::submit(directory, jobs, options);
    say(fmt::format("submitted {}{}", round > 1 ? "the jobs of killed tasks again, as " : "", submission.describe()));
    if (!see_through(directory, submission, options, say) || !submission.was_cut_short()) return;
    std::erase_if(jobs, [&](const Job& job) { return directory.result_of(job).has_value(); });
  }
}

void say_totals(const Tally& tally, Say say) {
  say(fmt::format("{} job{}: {}", tally.total(), tally.total() == 1 ? "" : "s", tally.describe()));
}

/// Streams the results into the three reports.
Tally publish(const Directory& directory, std::span<const Job> jobs, Say say) {
  constexpr std::size_t failures_named = 10;
  const std::optional<Submission> submission = Submission::load(directory);
  const auto excuses = submission ? excuses_of(*submission) : std::map<std::string, std::string>{};
  OutputFile lines(directory / "results.jsonl"), table(directory / "results.csv");
  table.write(Result::csv_header());
  Report report;
  Progress progress("reporting");
  std::size_t failures = 0;
  for (const Job& job : jobs) {
    progress.show(static_cast<double>(report.tally().total()) / static_cast<double>(jobs.size()));
    std::optional<Result> result = directory.result_of(job);
    if (!result) {
      const auto excuse = excuses.find(job.id());
      result =
          Result{.job = job, .diagnosis = excuse != excuses.end() ? excuse->second : "it has not run to its end yet"};
    } else if (result->verdict != Verdict::verified && ++failures <= failures_named) {
      progress.erase();
      say(printable(fmt::format("{}: {}: {}", name_of(result->verdict), job.name,
                                result->diagnosis.substr(0, result->diagnosis.find('\n')))));
    }
    lines.write(result->to_json());
    table.write(result->to_csv());
    report.add(*result);
  }
  lines.commit();
  table.commit();
  write_file(directory / "report.html", report.html(directory.settings()));
  progress.erase();
  say_totals(report.tally(), say);
  say(printable(fmt::format("report: {}", (directory / "report.html").string())));
  return report.tally();
}

}  // namespace

Tally run(const std::filesystem::path& folder, const Request& request, Say say) {
  Directory directory = Directory::open_or_create(folder);
  if (!directory.try_lock()) {
    say("waiting for another run on this directory");
    directory.lock();
  }
  if (!settle_earlier_submission(directory, request, say)) return publish(directory, request.jobs, say);
  Submission::forget(directory);
  Backlog backlog = take_stock(directory, request);
  directory.write_plan(request.settings, request.jobs);
  say(fmt::format("{} to do, {} done before", backlog.jobs.size(), backlog.finished.total()));
  if (request.cluster) {
    run_on_cluster(directory, std::move(backlog.jobs), *request.cluster, say);
  } else if (!backlog.jobs.empty()) {
    run_locally(directory, backlog.jobs, request.slots, backlog.finished);
  }
  return publish(directory, request.jobs, say);
}

Tally status(const std::filesystem::path& folder, Say say) {
  Directory directory = Directory::open(folder);
  const bool is_ours = directory.try_lock();
  std::optional<Submission> submission = Submission::load(directory);
  const bool was_open = submission && !submission->has_ended();
  if (was_open && submission->is_active())
    say(fmt::format("on Slurm as {}: {}", submission->describe(), submission->activity()));
  if (is_ours) {
    if (was_open) wind_up(directory, *submission, say);
    return publish(directory, directory.jobs(), say);
  }
  say("a run is at work on this directory, and will write the reports");
  Tally tally;
  for (const Job& job : directory.jobs()) tally.add(directory.result_of(job).value_or(Result{}).verdict);
  say_totals(tally, say);
  return tally;
}

void cancel(const std::filesystem::path& folder, Say say) {
  Directory directory = Directory::open(folder);
  std::optional<Submission> submission = Submission::load(directory);
  if (!submission || (!submission->is_active() && submission->tasks_held_back() == 0))
    return say("nothing of this batch is on Slurm");
  submission->cancel();
  say(fmt::format("cancelled what was left of {}", submission->describe()));
  if (!directory.try_lock()) return;
  wind_up(directory, *submission, say);
  publish(directory, directory.jobs(), say);
}

}  // namespace putlog::batch

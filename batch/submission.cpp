#include "batch/submission.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <random>
#include <thread>

#include "batch/text.hpp"
#include "support/error.hpp"
#include "support/ids.hpp"
#include "support/input_file.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"
#include "support/progress.hpp"

namespace putlog::batch {
namespace {

/// No text of the user's is in the script: paths come as arguments. It opens the log itself, because Slurm would read
/// a `%` in that path as a pattern.
constexpr std::string_view task_script = R"sh(#!/bin/sh
# Arguments: the program, the batch directory, and the number of this array's first task.
task="$2/slurm/$(($3 + SLURM_ARRAY_TASK_ID))"
exec "$1" batch work "$2" --queue "$task.tsv" --jobs 1 >>"$task.log" 2>&1
)sh";

constexpr std::string_view unknown_state = "UNKNOWN";
constexpr std::int64_t worker_megabytes = 256;

struct Packing {
  std::size_t jobs_per_task;
  std::int64_t minutes;
};

/// The square root of the number of jobs keeps both the tasks many and their start-up cost small. A task gets no more
/// jobs than fit in its time if each runs to its limit, so the shorter the limit, the fuller the tasks.
Packing pack(std::size_t jobs, const Limits& limits, const ClusterOptions& options) {
  constexpr std::int64_t usual_minutes = 240, spare_seconds = 10;
  const std::int64_t job_seconds = limits.seconds + spare_seconds;
  const std::int64_t allowed =
      options.task_minutes ? *options.task_minutes : slurm::longest_minutes(options.partition).value_or(INT32_MAX);
  const std::int64_t fitting = 60 * (options.task_minutes.value_or(std::min(allowed, usual_minutes)) - 1) / job_seconds;
  const auto root = static_cast<std::int64_t>(std::ceil(std::sqrt(static_cast<double>(jobs))));
  const std::int64_t count = std::min(options.jobs_per_task.value_or(std::clamp<std::int64_t>(fitting, 1, root)),
                                      static_cast<std::int64_t>(jobs));
  const std::int64_t needed = (count * job_seconds + 59) / 60 + 1;
  return {static_cast<std::size_t>(count), options.task_minutes.value_or(std::min(needed, allowed))};
}

std::vector<std::string> resource_flags(const Packing& packing, const Limits& limits, const ClusterOptions& options) {
  std::vector<std::string> flags = {"--ntasks=1", "--cpus-per-task=1", "--requeue", "--output=/dev/null",
                                    fmt::format("--time={}", packing.minutes)};
  if (options.partition) flags.push_back("--partition=" + *options.partition);
  if (options.account) flags.push_back("--account=" + *options.account);
  if (options.requests_memory) flags.push_back(fmt::format("--mem={}M", limits.megabytes + worker_megabytes));
  return flags;
}

}  // namespace

Submission::Submission(const Directory& directory) : folder_(directory / "slurm") {}

std::optional<Submission> Submission::load(const Directory& directory) {
  Submission submission(directory);
  std::ifstream record(submission.folder_ / "submission");
  std::string phase;
  if (!(record >> submission.name_ >> phase)) return std::nullopt;
  submission.has_ended_ = phase == "ended";
  std::int64_t array = 0;
  for (Task task{}; record >> array >> task.index >> task.state;) {
    task.array = slurm::ArrayId{array};
    submission.tasks_.push_back(task);
  }
  return submission;
}

void Submission::save() const {
  std::string record = fmt::format("{} {}\n", name_, has_ended_ ? "ended" : "submitted");
  for (const Task& task : tasks_) record += fmt::format("{} {} {}\n", index_of(task.array), task.index, task.state);
  write_file(folder_ / "submission", record);
}

void Submission::forget(const Directory& directory) { remove_all(Submission(directory).folder_); }

Submission Submission::submit(const Directory& directory, std::span<const Job> jobs, const ClusterOptions& options) {
  const Limits limits = directory.settings().limits;
  const std::size_t array_size = slurm::largest_array();
  const Packing packing = pack(jobs.size(), limits, options);
  const std::size_t tasks = (jobs.size() + packing.jobs_per_task - 1) / packing.jobs_per_task;

  forget(directory);
  Submission submission(directory);
  std::random_device random;
  submission.name_ = fmt::format("putlog-{:08x}{:08x}", random(), random());
  const std::filesystem::path script = submission.folder_ / "task.sh";
  create_directory(submission.folder_);
  write_file(script, task_script);
  // Dealt like cards, since hard instances tend to be neighbours.
  for (std::size_t task = 0; task < tasks; ++task) {
    std::vector<Job> hand;
    for (std::size_t job = task; job < jobs.size(); job += tasks) hand.push_back(jobs[job]);
    write_jobs(submission.task_file(task, ".tsv"), hand);
  }
  submission.save();

  const std::string throttle = options.tasks_at_once ? fmt::format("%{}", *options.tasks_at_once) : "";
  for (std::size_t first = 0; first < tasks; first += array_size) {
    const std::size_t count = std::min(array_size, tasks - first);
    std::vector<std::string> words = resource_flags(packing, limits, options);
    words.insert(words.end(), {"--job-name=" + submission.name_, fmt::format("--array=0-{}{}", count - 1, throttle),
                               script, own_executable(), directory.path(), std::to_string(first)});
    try {
      const slurm::ArrayId array = slurm::submit(words);
      for (std::size_t index = 0; index < count; ++index)
        submission.tasks_.push_back({array, index, std::string(unknown_state)});
    } catch (const Error& error) {
      if (first == 0) throw;
      throw EnvironmentError("{}\n{} of {} tasks are submitted; run the command again for the rest", error.what(),
                             first, tasks);
    }
    submission.save();
  }
  return submission;
}

bool Submission::is_active() {
  if (has_ended_) return false;
  std::map<std::pair<slurm::ArrayId, std::size_t>, std::string> endings;
  std::size_t pending = 0;
  std::string reason;
  active_tasks_ = 0;
  for (const slurm::Task& task : slurm::tasks_named(name_)) {
    was_cancelled_ |= task.state == "CANCELLED";
    if (task.has_ended()) {
      endings[{task.array, task.index}] = task.state;
      continue;
    }
    ++active_tasks_;
    if (task.state == "PENDING" && pending++ == 0 && task.reason != "None") reason = fmt::format(" ({})", task.reason);
  }
  for (Task& task : tasks_) {
    if (const auto found = endings.find({task.array, task.index}); found != endings.end()) task.state = found->second;
  }
  activity_ = fmt::format("{} running, {} pending{}", active_tasks_ - pending, pending, reason);
  has_ended_ = active_tasks_ == 0;
  return !has_ended_;
}

void Submission::wait() {
  constexpr double shortest_pause = 0.25, longest_pause = 30, longest_silence = 600;
  Progress progress("on Slurm");
  const Stopwatch waiting;
  for (Stopwatch silence;;) {
    try {
      if (!is_active()) return;
      silence = {};
    } catch (const EnvironmentError&) {
      // A controller that is busy or restarting is no reason to give up.
      if (silence.seconds() > longest_silence) throw;
      activity_ = "Slurm does not answer";
    }
    progress.show(1 - static_cast<double>(active_tasks_) / static_cast<double>(std::max<std::size_t>(tasks_.size(), 1)),
                  activity_);
    // Ask ever more rarely, as the controller is shared.
    std::this_thread::sleep_for(
        std::chrono::duration<double>(std::clamp(waiting.seconds() / 20, shortest_pause, longest_pause)));
  }
}

void Submission::cancel() {
  slurm::cancel_named(name_);
  wait();
}

std::string Submission::describe() const {
  std::vector<std::int64_t> arrays;
  for (const Task& task : tasks_) {
    if (task.index == 0) arrays.push_back(index_of(task.array));
  }
  return fmt::format("{} task{} in array{} {}", tasks_.size(), tasks_.size() == 1 ? "" : "s",
                     arrays.size() == 1 ? "" : "s", fmt::join(arrays, ", "));
}

bool Submission::was_cut_short() const {
  return !was_cancelled_ && std::ranges::any_of(tasks_, [](const Task& task) {
    return task.state != "COMPLETED" && task.state != unknown_state;
  });
}

std::map<std::string, std::string> Submission::excuses() const {
  std::map<std::string, std::string> excuses;
  if (!has_ended_) return excuses;
  for (std::size_t number = 0; number < tasks_.size(); ++number) {
    const Task& task = tasks_[number];
    if (task.state == "COMPLETED") continue;
    std::string excuse = fmt::format("Slurm task {}_{} ended", index_of(task.array), task.index);
    if (task.state != unknown_state) excuse += " as " + task.state;
    if (const std::filesystem::path log = task_file(number, ".log"); exists(log)) {
      excuse += fmt::format("; its log is slurm/{}", log.filename().string());
    } else {
      excuse += task.state == "FAILED" ? " and left no log; can the nodes write to the batch directory?"
                                       : " before it started";
    }
    for (const Job& job : read_jobs(task_file(number, ".tsv"))) excuses[job.id()] = excuse;
  }
  return excuses;
}

std::filesystem::path Submission::task_file(std::size_t task, std::string_view suffix) const {
  return folder_ / fmt::format("{}{}", task, suffix);
}

}  // namespace putlog::batch

#include "app/batch/submission.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <random>
#include <thread>

#include "app/batch/slurm_limits.hpp"
#include "support/error.hpp"
#include "support/ids.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"
#include "support/runtime/progress.hpp"

namespace putlog::batch {
namespace {

/// No text of the user's is in the script: paths come as arguments. It opens the log itself, because Slurm would read
/// a `%` in that path as a pattern.
constexpr std::string_view task_script = R"sh(#!/bin/sh
# Arguments: the program, the batch directory, and the number of this array's first task.
task="$2/slurm/$(($3 + SLURM_ARRAY_TASK_ID))"
exec "$1" batch work "$2" --queue "$task.tsv" --jobs 1 >>"$task.log" 2>&1
)sh";

/// `batch cancel` leaves this file for a command that waits, which might not hear of it from Slurm.
constexpr std::string_view cancelled_name = "cancelled";

}  // namespace

Submission::Submission(const Directory& directory) : folder_(directory / "slurm") {}

std::optional<Submission> Submission::load(const Directory& directory) {
  Submission submission(directory);
  std::ifstream record(submission.folder_ / "submission");
  std::string phase;
  if (!(record >> submission.name_ >> phase)) return std::nullopt;
  submission.has_ended_ = phase == "ended";
  std::int64_t array = 0;
  std::size_t index = 0;
  for (std::string state; record >> array >> index >> state;) submission.add_task(slurm::ArrayId{array}, index, state);

  // The first release wrote no such file. It held nothing back, and left the cluster to the environment.
  if (std::ifstream plan{submission.folder_ / "plan"}) {
    plan >> submission.planned_tasks_ >> submission.array_tasks_ >> submission.task_minutes_ >>
        submission.clusters_.names;
    submission.limits_ = directory.settings().limits;
  } else {
    submission.clusters_ = slurm::chosen_clusters();
  }
  submission.planned_tasks_ = std::max(submission.planned_tasks_, submission.tasks_.size());
  return submission;
}

void Submission::save() const {
  write_file(folder_ / "plan",
             fmt::format("{} {} {} {}\n", planned_tasks_, array_tasks_, task_minutes_, clusters_.names));
  std::string record = fmt::format("{} {}\n", name_, has_ended_ ? "ended" : "submitted");
  for (const Task& task : tasks_) record += fmt::format("{} {} {}\n", index_of(task.array), task.index, task.state);
  write_file(folder_ / "submission", record);
}

void Submission::forget(const Directory& directory) { remove_all(Submission(directory).folder_); }

Submission Submission::submit(const Directory& directory, std::span<const Job> jobs, const ClusterOptions& options) {
  Submission submission(directory);
  submission.limits_ = directory.settings().limits;
  submission.clusters_ = slurm::chosen_clusters();
  const slurm::SiteLimits site = slurm::site_limits(submission.clusters_, options.partition, options.account);
  const Packing packing = pack(jobs.size(), submission.limits_, options, site.minutes);
  const std::size_t tasks = (jobs.size() + packing.jobs_per_task - 1) / packing.jobs_per_task;
  submission.planned_tasks_ = tasks;
  submission.array_tasks_ = site.array_tasks;
  submission.task_minutes_ = packing.minutes;
  std::random_device random;
  submission.name_ = fmt::format("putlog-{:08x}{:08x}", random(), random());

  forget(directory);
  create_directory(submission.folder_);
  write_file(submission.folder_ / "task.sh", task_script);
  // Dealt like cards, since hard instances tend to be neighbours.
  for (std::size_t task = 0; task < tasks; ++task) {
    std::vector<Job> hand;
    for (std::size_t job = task; job < jobs.size(); job += tasks) hand.push_back(jobs[job]);
    write_jobs(submission.task_file(task, ".tsv"), hand);
  }
  submission.save();
  try {
    submission.submit_what_fits(options, tasks);
  } catch (const Error& error) {
    if (submission.tasks_.empty()) throw;
    throw EnvironmentError("{}\n{} of {} tasks are submitted; run the command again for the rest", error.what(),
                           submission.tasks_.size(), tasks);
  }
  return submission;
}

/// Slurm refuses an array whole and does not say what would fit, so its size doubles until a refusal, and then halves.
void Submission::submit_what_fits(const ClusterOptions& options, std::size_t first_try) {
  const std::string throttle = options.tasks_at_once ? fmt::format("%{}", *options.tasks_at_once) : "";
  bool was_refused = false;
  for (std::size_t count = first_try; (count = std::min({count, array_tasks_, tasks_held_back()})) > 0;) {
    std::vector<std::string> words = resource_flags(task_minutes_, limits_, options);
    words.insert(words.end(),
                 {"--job-name=" + name_, fmt::format("--array=0-{}{}", count - 1, throttle), folder_ / "task.sh",
                  own_executable(), folder_.parent_path(), std::to_string(tasks_.size())});
    const slurm::Receipt receipt = slurm::submit(clusters_, words);
    if (receipt.array) {
      // The rest follow the first array, since job numbers are unique only within a cluster.
      clusters_ = receipt.cluster;
      for (std::size_t index = 0; index < count; ++index) add_task(*receipt.array, index, unknown_state);
      active_tasks_ += count;
      has_ended_ = false;
      save();
      if (exists(folder_ / cancelled_name)) slurm::cancel_named(clusters_, name_);
    } else {
      was_refused = true;
      refusal_ = receipt.refusal;
    }
    count = was_refused ? count / 2 : count * 2;
  }
}

void Submission::submit_rest(const ClusterOptions& options) {
  if (tasks_held_back() == 0) return;
  std::size_t active_before = active_tasks_;
  bool is_hopeless = false;
  watch([&] {
    const bool is_alone = !is_active() && !slurm::has_jobs(clusters_);
    submit_what_fits(options, active_before > active_tasks_ ? active_before - active_tasks_ : 1);
    active_before = active_tasks_;
    is_hopeless = is_alone && active_tasks_ == 0;
    return tasks_held_back() == 0 || is_hopeless;
  });
  if (tasks_held_back() > 0) {
    throw EnvironmentError("Slurm has no room for a single task, though it holds no job of yours:\n{}", refusal_);
  }
}

void Submission::note_states(std::span<const slurm::Task> seen) {
  std::map<std::pair<slurm::ArrayId, std::optional<std::size_t>>, std::string_view> states;
  for (const slurm::Task& task : seen) states[{task.array, task.index}] = task.has_ended() ? task.state : unknown_state;
  for (Task& task : tasks_) {
    auto found = states.find({task.array, task.index});
    if (found == states.end() && task.state == unknown_state) found = states.find({task.array, std::nullopt});
    if (found != states.end()) task.state = found->second;
  }
}

std::vector<slurm::ArrayId> Submission::arrays_with_unknown_tasks() const {
  std::vector<slurm::ArrayId> arrays;
  for (const Task& task : tasks_) {
    if (task.state == unknown_state && (arrays.empty() || arrays.back() != task.array)) arrays.push_back(task.array);
  }
  return arrays;
}

bool Submission::is_active() {
  if (has_ended_) return false;
  std::vector<slurm::Task> seen = slurm::tasks_named(clusters_, name_);
  note_states(seen);
  // A task that squeue does not list may merely be hidden, so the controller must confirm the end.
  if (std::ranges::all_of(seen, &slurm::Task::has_ended)) {
    for (const slurm::ArrayId array : arrays_with_unknown_tasks())
      std::ranges::move(slurm::records_of(clusters_, array, name_), std::back_inserter(seen));
    note_states(seen);
  }

  std::erase_if(seen, [](const slurm::Task& task) { return task.has_ended(); });
  std::size_t pending = 0;
  std::string reason;
  for (const slurm::Task& task : seen) {
    if (task.state == "PENDING" && pending++ == 0 && task.reason != "None") reason = fmt::format(" ({})", task.reason);
  }
  active_tasks_ = seen.size();
  activity_ = fmt::format("{} running, {} pending{}", active_tasks_ - pending, pending, reason);
  has_ended_ = seen.empty();
  if (has_ended_) {
    // The database may lag behind the controller, so it is asked only how the forgotten tasks ended.
    std::vector<slurm::Task> history = slurm::history_of(clusters_, arrays_with_unknown_tasks(), name_);
    std::erase_if(history, [](const slurm::Task& task) { return !task.has_ended(); });
    note_states(history);
  }
  return !has_ended_;
}

void Submission::watch(FunctionRef<bool()> is_done) {
  constexpr double shortest_pause = 0.25, longest_pause = 30, longest_silence = 600;
  Progress progress("on Slurm");
  const Stopwatch waiting;
  for (Stopwatch silence;;) {
    try {
      if (is_done()) return;
      silence = {};
    } catch (const EnvironmentError&) {
      // A controller that is busy or restarting is no reason to give up.
      if (silence.seconds() > longest_silence) throw;
      activity_ = "Slurm does not answer";
    }
    const std::size_t left = active_tasks_ + tasks_held_back();
    progress.show(1 - static_cast<double>(left) / static_cast<double>(std::max<std::size_t>(planned_tasks_, 1)),
                  activity_);
    // Ask ever more rarely, as the controller is shared.
    std::this_thread::sleep_for(
        std::chrono::duration<double>(std::clamp(waiting.seconds() / 20, shortest_pause, longest_pause)));
  }
}

void Submission::wait() {
  watch([&] { return !is_active(); });
}

void Submission::cancel() {
  write_file(folder_ / cancelled_name, "");
  slurm::cancel_named(clusters_, name_);
  wait();
}

std::string Submission::describe() const {
  std::vector<std::int64_t> arrays;
  for (const Task& task : tasks_) {
    if (task.index == 0) arrays.push_back(index_of(task.array));
  }
  std::string text = fmt::format("{} task{}", tasks_.size(), tasks_.size() == 1 ? "" : "s");
  if (!arrays.empty()) text += fmt::format(" in array{} {}", arrays.size() == 1 ? "" : "s", fmt::join(arrays, ", "));
  if (!clusters_.names.empty()) text += " on " + clusters_.names;
  if (tasks_held_back() > 0) text += fmt::format(", with {} more held back until Slurm has room", tasks_held_back());
  return text;
}

bool Submission::was_cancelled() const {
  return exists(folder_ / cancelled_name) || std::ranges::count(tasks_, "CANCELLED", &Task::state) > 0;
}

bool Submission::was_cut_short() const {
  return !was_cancelled() && std::ranges::any_of(tasks_, [](const Task& task) { return task.state != "COMPLETED"; });
}

void Submission::add_task(slurm::ArrayId array, std::size_t index, std::string_view state) {
  const std::size_t number = tasks_.size();
  tasks_.push_back({array, index, std::string(state), task_file(number, ".tsv"), task_file(number, ".log")});
}

std::filesystem::path Submission::task_file(std::size_t task, std::string_view suffix) const {
  return folder_ / fmt::format("{}{}", task, suffix);
}

}  // namespace putlog::batch

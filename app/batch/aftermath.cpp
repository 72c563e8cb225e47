#include "app/batch/aftermath.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <fstream>
#include <set>
#include <thread>

#include "support/ids.hpp"
#include "support/output_file.hpp"
#include "support/stopwatch.hpp"

namespace putlog::batch {
namespace {

/// NFS keeps the attributes of a folder, and with them the absence of a file, for up to a minute by default.
constexpr std::chrono::seconds longest_invisibility{70};

/// The jobs that a task finished too recently for their results to be surely visible.
std::vector<Job> recently_finished(const Submission::Task& task) {
  std::error_code unseen;
  const auto written = last_write_time(task.log, unseen);
  if (!unseen && std::chrono::file_clock::now() - written > longest_invisibility) return {};
  std::vector<Job> jobs = read_jobs(task.queue);
  if (task.state == "COMPLETED") return jobs;
  // A worker logs a job's id once its result is stored.
  std::set<std::string> logged;
  std::ifstream log(task.log);
  for (std::string word; log >> word;) logged.insert(word);
  std::erase_if(jobs, [&](const Job& job) { return !logged.contains(job.id()); });
  return jobs;
}

bool shows_result(const Directory& directory, const Job& job) {
  const std::filesystem::path file = with_suffix(directory.path() / Directory::base_of(job), ".json");
  if (exists(file)) return true;
  // Opening a folder makes an NFS client ask the server about it afresh.
  for (const std::filesystem::path& folder : {directory.path(), directory / "jobs", file.parent_path()}) {
    const Descriptor opened(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  }
  return exists(file);
}

}  // namespace

void await_results(const Directory& directory, const Submission& submission, Say say) {
  std::vector<Job> awaited;
  for (const Submission::Task& task : submission.tasks())
    std::ranges::move(recently_finished(task), std::back_inserter(awaited));
  const auto is_waiting = [&] {
    std::erase_if(awaited, [&](const Job& job) { return shows_result(directory, job); });
    return !awaited.empty();
  };
  if (!is_waiting()) return;
  say(fmt::format("waiting for the file system to show the results of {} job{}", awaited.size(),
                  awaited.size() == 1 ? "" : "s"));
  for (const Stopwatch waiting; waiting.seconds() < longest_invisibility.count() && is_waiting();)
    std::this_thread::sleep_for(std::chrono::milliseconds(250));
}

void record_memory_kills(const Directory& directory, const Submission& submission) {
  const Settings settings = directory.settings();
  for (const Submission::Task& task : submission.tasks()) {
    if (task.state != "OUT_OF_MEMORY") continue;
    // The kernel kills either a job's process, and the worker goes on, or the worker too, at its first job with no
    // result.
    for (const Job& job : read_jobs(task.queue)) {
      const std::optional<Result> stored = directory.result_of(job);
      if (stored && !stored->was_killed()) continue;
      Result result = stored ? *stored : Result::blank(job, settings);
      result.verdict = Verdict::out_of_memory;
      result.diagnosis = fmt::format("went over the memory of Slurm task {}_{}; ask for more with --memory",
                                     index_of(task.array), task.index);
      create_directories((directory.path() / Directory::base_of(job)).parent_path());
      directory.store(result);
      if (!stored) break;
    }
  }
}

std::map<std::string, std::string> excuses_of(const Submission& submission) {
  std::map<std::string, std::string> excuses;
  if (!submission.has_ended()) return excuses;
  for (const Submission::Task& task : submission.tasks()) {
    if (task.state == "COMPLETED") continue;
    std::string excuse = fmt::format("Slurm task {}_{} ended", index_of(task.array), task.index);
    if (task.state != Submission::unknown_state) excuse += " as " + task.state;
    if (exists(task.log)) {
      excuse += fmt::format("; its log is slurm/{}", task.log.filename().string());
    } else {
      excuse += task.state == "FAILED" ? " and left no log; can the nodes write to the batch directory?"
                                       : " before it started";
    }
    for (const Job& job : read_jobs(task.queue)) excuses[job.id()] = excuse;
  }
  return excuses;
}

}  // namespace putlog::batch

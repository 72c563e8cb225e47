// The jobs that a batch last handed to Slurm. They are packed into tasks, each with a queue file and a log in the
// folder `slurm`, and the tasks are split into arrays. All the arrays have one name, which is on disk before the first
// is submitted, so no array can be lost track of.
#pragma once

#include <map>
#include <optional>
#include <span>

#include "batch/directory.hpp"
#include "batch/slurm.hpp"

namespace putlog::batch {

struct ClusterOptions {
  std::optional<std::string> partition = {}, account = {};
  std::optional<std::int64_t> task_minutes = {}, jobs_per_task = {}, tasks_at_once = {};
  bool requests_memory = false;
  bool waits = true;
};

class Submission {
 public:
  /// The one on record, if any.
  static std::optional<Submission> load(const Directory& directory);
  static Submission submit(const Directory& directory, std::span<const Job> jobs, const ClusterOptions& options);
  /// Drops the record of one that has ended.
  static void forget(const Directory& directory);

  /// Asks Slurm, unless the end is on record.
  bool is_active();
  void wait();
  void cancel();
  /// Puts on record how the tasks ended, before Slurm forgets. The caller holds the directory's lock.
  void save() const;

  /// "12 tasks in arrays 57, 58".
  std::string describe() const;
  /// "2 running, 10 pending (Resources)", as of the last `is_active`.
  const std::string& activity() const { return activity_; }
  /// Whether `is_active` has seen a task that was cancelled.
  bool was_cancelled() const { return was_cancelled_; }
  /// Whether a task was killed or failed, and none was cancelled: the user would want another try.
  bool was_cut_short() const;
  /// By job id, why a job of a task that has ended may have no result.
  std::map<std::string, std::string> excuses() const;

 private:
  struct Task {
    slurm::ArrayId array;
    std::size_t index;
    std::string state;
  };

  explicit Submission(const Directory& directory);
  std::filesystem::path task_file(std::size_t task, std::string_view suffix) const;

  std::filesystem::path folder_;
  std::string name_;
  std::vector<Task> tasks_;
  bool has_ended_ = false;
  bool was_cancelled_ = false;
  std::size_t active_tasks_ = 0;
  std::string activity_;
};

}  // namespace putlog::batch

// The jobs that a batch last handed to Slurm. They are packed into tasks, each with a queue file and a log in the
// folder `slurm`, and the tasks are split into arrays. All the arrays have one name, which is on disk before the first
// is submitted, so no array can be lost track of. Tasks for which the site's limits leave no room are held back.
#pragma once

#include <optional>
#include <span>

#include "app/batch/directory.hpp"
#include "app/batch/packing.hpp"
#include "app/batch/slurm.hpp"
#include "support/function_ref.hpp"

namespace putlog::batch {

/// Takes a line for the user.
using Say = FunctionRef<void(std::string_view)>;

class Submission {
 public:
  static constexpr std::string_view unknown_state = "UNKNOWN";

  struct Task {
    slurm::ArrayId array;
    std::size_t index;
    std::string state;  // How it ended, if that is known.
    std::filesystem::path queue, log;
  };

  /// The one on record, if any.
  static std::optional<Submission> load(const Directory& directory);
  /// Submits as many tasks as there is room for.
  static Submission submit(const Directory& directory, std::span<const Job> jobs, const ClusterOptions& options);
  /// Drops the record of one that has ended.
  static void forget(const Directory& directory);

  /// Asks Slurm, unless the end is on record.
  bool is_active();
  /// Submits the tasks that were held back as room appears, until all are submitted or the batch is cancelled.
  void submit_rest(const ClusterOptions& options);
  void wait();
  void cancel();
  /// Puts on record how the tasks ended, before Slurm forgets. The caller holds the directory's lock.
  void save() const;

  /// Those that are submitted.
  std::span<const Task> tasks() const { return tasks_; }
  std::size_t tasks_held_back() const { return was_cancelled() ? 0 : planned_tasks_ - tasks_.size(); }
  /// "12 tasks in arrays 57, 58".
  std::string describe() const;
  /// "2 running, 10 pending (Resources)", as of the last `is_active`.
  const std::string& activity() const { return activity_; }
  bool has_ended() const { return has_ended_; }
  bool was_cancelled() const;
  /// Whether a task is not known to have completed, and none was cancelled: the user would want another try.
  bool was_cut_short() const;

 private:
  explicit Submission(const Directory& directory);
  void add_task(slurm::ArrayId array, std::size_t index, std::string_view state);
  std::filesystem::path task_file(std::size_t task, std::string_view suffix) const;
  void submit_what_fits(const ClusterOptions& options, std::size_t first_try);
  void note_states(std::span<const slurm::Task> seen);
  std::vector<slurm::ArrayId> arrays_with_unknown_tasks() const;
  /// Asks Slurm ever more rarely, until `is_done` says so.
  void watch(FunctionRef<bool()> is_done);

  std::filesystem::path folder_;
  Limits limits_;
  std::string name_;
  slurm::Clusters clusters_;
  std::size_t planned_tasks_ = 0, array_tasks_ = 1;
  std::int64_t task_minutes_ = 0;
  std::vector<Task> tasks_;
  bool has_ended_ = false;
  std::size_t active_tasks_ = 0;
  std::string activity_, refusal_;
};

}  // namespace putlog::batch

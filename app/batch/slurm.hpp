// Slurm's own commands, and nothing of batches.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/batch/slurm_command.hpp"

namespace putlog::batch::slurm {

enum class ArrayId : std::int64_t {};

struct Task {
  ArrayId array;
  std::optional<std::size_t> index;  // None stands for the tasks of the array that never started.
  std::string state;                 // "RUNNING", "TIMEOUT", ...
  std::string reason = {};           // Why it is pending.

  bool has_ended() const;
};

struct Receipt {
  std::optional<ArrayId> array = {};  // None if a limit on submitted jobs leaves no room for it.
  Clusters cluster = {};
  std::string refusal = {};
};

Receipt submit(const Clusters& clusters, std::vector<std::string> arguments);

/// Our tasks of this name. Slurm forgets a task some minutes after it ends.
std::vector<Task> tasks_named(const Clusters& clusters, const std::string& name);
/// The controller's own records of an array. Unlike squeue, it says so when it has forgotten one.
std::vector<Task> records_of(const Clusters& clusters, ArrayId array, const std::string& name);
/// What the accounting database has on these arrays; nothing where there is none.
std::vector<Task> history_of(const Clusters& clusters, std::span<const ArrayId> arrays, const std::string& name);

/// Whether this user has any job pending or running.
bool has_jobs(const Clusters& clusters);
void cancel_named(const Clusters& clusters, const std::string& name);

}  // namespace putlog::batch::slurm

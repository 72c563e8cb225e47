// Slurm's own commands, and nothing of batches.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace putlog::batch::slurm {

enum class ArrayId : std::int64_t {};

struct Task {
  ArrayId array;
  std::size_t index;
  std::string state;   // "RUNNING", "TIMEOUT", ...
  std::string reason;  // Why it is pending.

  bool has_ended() const;
};

/// The most tasks that one array may have.
std::size_t largest_array();
/// The longest that a task may run in this partition, or in the default one.
std::optional<std::int64_t> longest_minutes(const std::optional<std::string>& partition);

ArrayId submit(std::vector<std::string> arguments);
/// Our tasks of this name. Slurm forgets a task some minutes after it ends.
std::vector<Task> tasks_named(const std::string& name);
void cancel_named(const std::string& name);

}  // namespace putlog::batch::slurm

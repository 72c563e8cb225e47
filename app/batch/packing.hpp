// How many jobs a Slurm task gets, and what it asks for.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "app/batch/job.hpp"

namespace putlog::batch {

struct ClusterOptions {
  std::optional<std::string> partition = {}, account = {};
  std::optional<std::int64_t> task_minutes = {}, jobs_per_task = {}, tasks_at_once = {};
  bool requests_memory = false;
  bool waits = true;
};

struct Packing {
  std::size_t jobs_per_task;
  std::int64_t minutes;
};

Packing pack(std::size_t jobs, const Limits& limits, const ClusterOptions& options, std::int64_t site_minutes);

/// For sbatch.
std::vector<std::string> resource_flags(std::int64_t minutes, const Limits& limits, const ClusterOptions& options);

}  // namespace putlog::batch

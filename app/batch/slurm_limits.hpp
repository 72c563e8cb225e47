// What a site allows the tasks that sbatch would submit.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "app/batch/slurm_command.hpp"

namespace putlog::batch::slurm {

struct SiteLimits {
  std::size_t array_tasks = SIZE_MAX;
  std::int64_t minutes = INT32_MAX;
};

/// Where sbatch's variables send a job.
Clusters chosen_clusters();

/// The tightest over the clusters and partitions that the tasks may go to. What is not given is taken as sbatch takes
/// it: from its variables, or else the site's default.
SiteLimits site_limits(const Clusters& clusters, const std::optional<std::string>& partitions,
                       const std::optional<std::string>& account);

}  // namespace putlog::batch::slurm

#include "app/batch/packing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace putlog::batch {

/// The square root of the number of jobs keeps both the tasks many and their start-up cost small. A task gets no more
/// jobs than fit in its time if each runs to its limit, so the shorter the limit, the fuller the tasks.
Packing pack(std::size_t jobs, const Limits& limits, const ClusterOptions& options, std::int64_t site_minutes) {
  constexpr std::int64_t usual_minutes = 240, spare_seconds = 10;
  const std::int64_t job_seconds = limits.seconds + spare_seconds;
  const std::int64_t fitting =
      60 * (options.task_minutes.value_or(std::min(site_minutes, usual_minutes)) - 1) / job_seconds;
  const auto root = static_cast<std::int64_t>(std::ceil(std::sqrt(static_cast<double>(jobs))));
  const std::int64_t count = std::min(options.jobs_per_task.value_or(std::clamp<std::int64_t>(fitting, 1, root)),
                                      static_cast<std::int64_t>(jobs));
  const std::int64_t needed = (count * job_seconds + 59) / 60 + 1;
  return {static_cast<std::size_t>(count), options.task_minutes.value_or(std::min(needed, site_minutes))};
}

std::vector<std::string> resource_flags(std::int64_t minutes, const Limits& limits, const ClusterOptions& options) {
  constexpr std::int64_t worker_megabytes = 256;
  std::vector<std::string> flags = {"--ntasks=1", "--cpus-per-task=1", "--requeue", "--output=/dev/null",
                                    fmt::format("--time={}", minutes)};
  if (options.partition) flags.push_back("--partition=" + *options.partition);
  if (options.account) flags.push_back("--account=" + *options.account);
  if (options.requests_memory) flags.push_back(fmt::format("--mem={}M", limits.megabytes + worker_megabytes));
  return flags;
}

}  // namespace putlog::batch

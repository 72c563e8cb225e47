// The options of a batch, which `certify --slurm` shares.
#pragma once

#include "app/batch/batch.hpp"
#include "app/cli/command.hpp"
#include "support/program.hpp"

namespace putlog::cli {

namespace batch_option {

inline constexpr Option timeout{"timeout", 0, "SECONDS", "Kill a job after this time (default: 600)", {1, 100'000'000}};
inline constexpr Option memory{
    "memory", 0, "MB", "Kill a job that uses more (default: 8192); if given, ask Slurm for it", {1, 100'000'000}};
inline constexpr Option slurm{"slurm", 0, "", "Submit the jobs as Slurm job arrays, and wait for them"};
inline constexpr Option no_wait{"no-wait", 0, "", "Slurm: return once the jobs are submitted"};
inline constexpr Option partition{"partition", 0, "NAME", "Slurm: the partition"};
inline constexpr Option account{"account", 0, "NAME", "Slurm: the account"};
inline constexpr Option task_time{
    "task-time", 0, "MINUTES", "Slurm: a task's time limit (default: enough for its jobs)", {1, 10'000'000}};
inline constexpr Option pack{
    "pack", 0, "N", "Slurm: put N jobs in each task (default: by their number and --timeout)", {1, 10'000'000}};
inline constexpr Option keep_proofs{"keep-proofs", 0, "", "Keep each formula and proof, compressed with zstd"};
inline constexpr Option keep_bundles{"keep-bundles", 0, "", "Keep each certificate as a bundle, with its model"};

}  // namespace batch_option

inline constexpr auto say_line = [](std::string_view line) {
  print(fmt::format("{}\n", line));
  flush_output();
};

batch::Settings read_batch_settings(const Invocation& invocation);
/// Nothing without --slurm.
std::optional<batch::ClusterOptions> read_cluster_options(const Invocation& invocation,
                                                          std::optional<std::int64_t> tasks_at_once);

}  // namespace putlog::cli

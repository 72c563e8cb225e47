// A worker does the jobs of one queue file. It is the same process on one machine and in a Slurm task. It never holds
// more than the jobs at hand, because a child's start-up time and measured peak memory both grow with its parent.
#pragma once

#include <filesystem>
#include <span>

#include "app/batch/directory.hpp"

namespace putlog::batch {

/// Does the jobs that have no result, `slots` at a time, and prints a line "VERDICT ID" for each. False if it was
/// stopped by a signal.
bool work(const Directory& directory, const std::filesystem::path& queue, std::size_t slots);

/// Starts a worker on this machine and follows it. `finished` are the batch's other jobs, for the progress display.
void run_locally(const Directory& directory, std::span<const Job> jobs, std::size_t slots, Tally finished);

}  // namespace putlog::batch

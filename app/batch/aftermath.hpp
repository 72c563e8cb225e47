// What the end of Slurm's tasks means for their jobs' results.
#pragma once

#include <map>
#include <string>

#include "app/batch/submission.hpp"

namespace putlog::batch {

/// Waits for the results that the tasks wrote, which a network file system may hide for a while.
void await_results(const Directory& directory, const Submission& submission, Say say);

/// Gives the verdict `out_of_memory` to the jobs that Slurm killed for their memory.
void record_memory_kills(const Directory& directory, const Submission& submission);

/// By job id, why a job of a task that has ended may have no result.
std::map<std::string, std::string> excuses_of(const Submission& submission);

}  // namespace putlog::batch

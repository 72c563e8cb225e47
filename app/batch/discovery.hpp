#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "app/batch/job.hpp"

namespace putlog::batch {

/// The jobs that files, folders and lists stand for, each once, in a fixed order. docs/clusters.md gives the rules.
/// A file that is missing is a job too, which fails.
std::vector<Job> find_jobs(std::span<const std::filesystem::path> inputs);

}  // namespace putlog::batch

// What `putlog batch` does with a directory, start to end.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "app/batch/submission.hpp"

namespace putlog::batch {

struct Request {
  std::vector<Job> jobs;
  Settings settings;
  bool retries = false;  // Redo every job that is not verified.
  std::size_t slots = 1;
  std::optional<ClusterOptions> cluster = {};
};

/// Does or submits the jobs that have no valid result, and writes the reports.
Tally run(const std::filesystem::path& folder, const Request& request, Say say);
/// Says how far a batch is, and brings the reports up to date unless a run is at work on them.
Tally status(const std::filesystem::path& folder, Say say);
void cancel(const std::filesystem::path& folder, Say say);

}  // namespace putlog::batch

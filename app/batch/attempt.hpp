#pragma once

#include <filesystem>
#include <optional>

#include "app/batch/directory.hpp"

namespace putlog::batch {

/// Certifies one job within its limits in the empty folder `scratch`, and stores the result and what is worth keeping.
/// If a stop is requested first, it stores nothing.
std::optional<Verdict> attempt(const Job& job, const Settings& settings, const Directory& directory,
                               const std::filesystem::path& scratch);

std::string host_name();

}  // namespace putlog::batch

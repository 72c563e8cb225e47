#pragma once

#include <filesystem>
#include <span>
#include <vector>

namespace putlog {

/// The files that a MiniZinc model includes, directly or not, from beside itself or from these folders.
std::vector<std::filesystem::path> included_files(const std::filesystem::path& model,
                                                  std::span<const std::filesystem::path> folders = {});

}  // namespace putlog

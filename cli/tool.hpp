// The other programs that putlog runs.
#pragma once

#include <array>
#include <filesystem>
#include <string_view>

namespace putlog::cli {

struct Tool {
  std::string_view name;
  std::array<int, 3> oldest_version;
  std::string_view install_advice;
};

/// Throws if the program states a version before the oldest. Asking takes a process, so ask only after a failure.
void refuse_if_too_old(const Tool& tool, const std::filesystem::path& program);

}  // namespace putlog::cli

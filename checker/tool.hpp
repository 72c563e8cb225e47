// The other programs that putlog runs.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string_view>

namespace putlog {

using Version = std::array<int, 3>;

struct Tool {
  std::string_view name;
  Version oldest_version;
  std::string_view install_advice;
};

/// What the program says to `--version`, if that is a version.
std::optional<Version> version_of(const std::filesystem::path& program);

/// Throws if there is a version, and it is before the oldest.
void refuse_if_too_old(const Tool& tool, const std::filesystem::path& program, std::optional<Version> version);

}  // namespace putlog

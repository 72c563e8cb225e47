// What can be told from a MiniZinc model's text, without MiniZinc.
#pragma once

#include <filesystem>
#include <span>
#include <string_view>
#include <vector>

namespace putlog {

/// Whether the name occurs outside comments and strings.
bool mentions_in_code(std::string_view model_text, std::string_view name);

/// The files that a MiniZinc model includes, directly or not, from beside itself or from these folders.
std::vector<std::filesystem::path> included_files(const std::filesystem::path& model,
                                                  std::span<const std::filesystem::path> folders = {});

}  // namespace putlog

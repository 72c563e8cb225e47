#pragma once

#include <filesystem>
#include <span>
#include <string>

namespace putlog::cli {

/// Runs MiniZinc on a model and its data with our library of globals, and gives the FlatZinc.
std::string flatten(std::span<const std::filesystem::path> files);

}  // namespace putlog::cli

// The files that a command is given.
#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "model/model.hpp"

namespace putlog::cli {

class OutputItem;

/// One model file, or a MiniZinc model and its data in any order. Given `output`, a MiniZinc model applies its own.
std::shared_ptr<const Model> load_model(std::span<const std::filesystem::path> files, OutputItem* output = nullptr);

/// By its first bytes, or failing that by its name, so that a damaged scaffold is reported as one.
bool is_scaffold(const std::filesystem::path& file);

void refuse_to_overwrite(const std::filesystem::path& output, std::span<const std::filesystem::path> inputs);

/// A line that starts with `%` for each thing that was assumed of the model.
std::string describe_assumptions(const Model& model);

}  // namespace putlog::cli

#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>

#include "model/model.hpp"
#include "support/output_file.hpp"
#include "support/runtime/output_filter.hpp"

namespace putlog::cli {

/// Runs MiniZinc on a model and its data with our library of globals, and gives the FlatZinc.
std::string flatten(std::span<const std::filesystem::path> files);

/// Shows solutions as a MiniZinc model's `output` item does. MiniZinc does that beside us, while we go on working.
class OutputItem {
 public:
  /// Like `flatten`. From then on, the solutions that we print reach standard output in the model's own form.
  std::string flatten_and_apply(std::span<const std::filesystem::path> files);
  /// If it was applied, waits for the last solution to be shown, and says what the certificate starts from.
  /// If MiniZinc failed, prints `solution` plainly.
  void finish(const Model& model, const std::optional<Assignment>& solution);

 private:
  std::optional<ScratchFolder> scratch_;
  std::optional<OutputFilter> filter_;
};

}  // namespace putlog::cli

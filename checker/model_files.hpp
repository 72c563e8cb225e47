#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "support/output_file.hpp"

namespace putlog {

/// Which variables of a MiniZinc model are outputs, and so tell solutions apart.
enum class Outputs { as_the_model_has, all_variables };
/// The solver whose globals stay whole.
enum class Library { putlog, chuffed, glasgow, pumpkin };
inline constexpr std::array<std::string_view, 4> library_names = {"putlog", "chuffed", "glasgow", "pumpkin"};

/// The choices that a flat model depends on, beside the model and its data.
struct FlatteningStyle {
  Outputs outputs = Outputs::as_the_model_has;
  Library library = Library::putlog;
};

/// A model as the user names it. All but the first path are for MiniZinc.
struct ModelFiles {
  std::vector<std::filesystem::path> paths;                 // One model, or a MiniZinc model and its data in any order.
  std::vector<std::filesystem::path> data = {};             // -d
  std::vector<std::string> definitions = {};                // -D
  std::vector<std::filesystem::path> include_folders = {};  // -I
  FlatteningStyle style = {};
  /// Texts for MiniZinc to read in place of these files' own.
  std::map<std::filesystem::path, std::string> edited = {};
  /// Holds the model, if it did not come from a file. Then `text_name` is what messages call it.
  std::shared_ptr<const ScratchFolder> scratch = {};
  std::string text_name = {};

  /// If a path is `-`, reads standard input in its place.
  void read_standard_input();
  /// Makes this text the first path, with the extension that its contents call for.
  void add_text(std::string_view bytes, std::string name);

  bool is_minizinc() const;
  /// By MiniZinc, or from the format of another system.
  bool needs_flattening() const;
  /// The file that holds the model.
  const std::filesystem::path& model() const;
  std::string name() const { return scratch && model() == paths.front() ? text_name : model().string(); }
  /// Every file that is named.
  std::vector<std::filesystem::path> all() const;
};

}  // namespace putlog

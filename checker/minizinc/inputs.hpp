// MiniZinc takes only plain UTF-8 under lower-case extensions. If any of a model's files is not that, it gets decoded
// copies of them all, in a tree like the user's, so that it resolves includes as it would have.
#pragma once

#include <optional>

#include "checker/model_files.hpp"
#include "support/source.hpp"

namespace putlog {

class MiniZincInputs {
 public:
  explicit MiniZincInputs(const ModelFiles& files);

  const ModelFiles& files() const { return files_; }
  /// The operands and options that name the model and its data.
  const std::vector<std::string>& arguments() const { return arguments_; }
  /// Where MiniZinc should run, or nothing for here. It warns of a copy that has the name of a file in that folder.
  std::filesystem::path working_folder() const { return copies_ ? copy_of(".") : ""; }
  /// All that the user gave, decoded: the operands, then -d, the includes, and each -D under no name.
  const std::vector<Source>& sources() const { return sources_; }
  /// A message of MiniZinc's, with the user's names in place of those of the copies.
  std::string in_users_names(std::string message) const;
  /// Whether MiniZinc means this file of the user's by that name.
  bool is_name_of(const std::filesystem::path& file, const std::filesystem::path& name) const;

 private:
  std::string text_of(const std::filesystem::path& file) const;
  std::filesystem::path copy_of(const std::filesystem::path& path) const;
  void add_file(const std::filesystem::path& file, std::string_view extension);

  ModelFiles files_;
  std::optional<ScratchFolder> copies_;
  std::vector<Source> sources_;
  std::vector<std::string> arguments_;
  std::vector<std::pair<std::string, std::string>> renamed_;
};

}  // namespace putlog

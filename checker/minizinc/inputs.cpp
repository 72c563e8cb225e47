#include "checker/minizinc/inputs.hpp"

#include <algorithm>

#include "model/read_model.hpp"
#include "support/includes.hpp"
#include "support/input_file.hpp"
#include "support/source.hpp"

namespace putlog {
namespace {

/// Empty for a file that MiniZinc does not take as an operand.
std::string_view extension_of(const std::filesystem::path& file) {
  for (const std::string_view extension : {".mzn", ".dzn", ".json"}) {
    if (has_extension(file, extension)) return extension;
  }
  return "";
}

std::string decoded(const std::filesystem::path& file) {
  std::string text = read_text(file);
  make_utf8(text);
  return text;
}

bool needs_decoding(const std::filesystem::path& file) {
  // Looking into a pipe would use it up.
  return !is_regular_file(file) || decoded(file) != InputFile(file).bytes();
}

/// A name that starts with a dash must not read as an option.
std::string as_operand(const std::filesystem::path& path) { return path.string().starts_with('-') ? "." / path : path; }

}  // namespace

MiniZincInputs::MiniZincInputs(const ModelFiles& files) : files_(files) {
  std::vector<std::filesystem::path> included;
  for (const std::filesystem::path& file : files.paths) {
    if (extension_of(file).empty()) {
      throw InputError("{}: expected a .mzn, .dzn or .json file; -d takes data under any name", file.string());
    }
    if (extension_of(file) == ".mzn")
      std::ranges::copy(included_files(file, files.include_folders), std::back_inserter(included));
  }
  const auto is_unusable = [](const std::filesystem::path& file) {
    return extension_of(file).empty() || file.extension() != extension_of(file) || needs_decoding(file);
  };
  if (!files.edited.empty() || std::ranges::any_of(files.all(), is_unusable) ||
      std::ranges::any_of(included, needs_decoding))
    copies_.emplace();

  for (const std::filesystem::path& file : files.paths) add_file(file, extension_of(file));
  for (const std::filesystem::path& file : files.data) add_file(file, extension_of(file) == ".json" ? ".json" : ".dzn");
  for (const std::filesystem::path& file : included) {
    sources_.push_back({file, text_of(file)});
    if (!copies_) continue;
    create_directories(copy_of(file).parent_path());
    write_file(copy_of(file), sources_.back().text);
  }
  for (const std::filesystem::path& folder : files.include_folders) {
    if (!is_directory(folder))
      throw InputError("{}: -I takes a folder, and there is none of this name", folder.string());
    if (copies_) create_directories(copy_of(folder));
    arguments_.insert(arguments_.end(), {"-I", copies_ ? copy_of(folder).string() : as_operand(folder)});
  }
  for (const std::string& definition : files.definitions) {
    arguments_.insert(arguments_.end(), {"-D", definition});
    sources_.push_back({"", definition});
  }
  if (copies_) create_directories(working_folder());
  if (copies_) renamed_.emplace_back(copies_->path(), "");
  if (files.scratch) renamed_.emplace_back(files.paths.front(), files.text_name);
}

std::string MiniZincInputs::text_of(const std::filesystem::path& file) const {
  for (const auto& [edited, text] : files_.edited) {
    if (equivalent(edited, file)) return text;
  }
  return decoded(file);
}

bool MiniZincInputs::is_name_of(const std::filesystem::path& file, const std::filesystem::path& name) const {
  const std::filesystem::path own = copies_ ? copy_of(file) : absolute(file).lexically_normal();
  return name.lexically_normal() == own || name.lexically_normal() == with_suffix(own, ".mzn");
}

std::filesystem::path MiniZincInputs::copy_of(const std::filesystem::path& path) const {
  return copies_->path() / absolute(path).lexically_normal().relative_path();
}

void MiniZincInputs::add_file(const std::filesystem::path& file, std::string_view extension) {
  sources_.push_back({file, text_of(file)});
  if (extension == ".mzn" && file == files_.model()) refuse_if_empty({files_.name(), sources_.back().text});
  if (!copies_) return arguments_.push_back(as_operand(file));
  const std::filesystem::path copy = with_suffix(copy_of(file), file.extension() == extension ? "" : extension);
  create_directories(copy.parent_path());
  write_file(copy, sources_.back().text);
  arguments_.push_back(copy);
  renamed_.emplace_back(copy, file);
}

std::string MiniZincInputs::in_users_names(std::string message) const {
  for (const auto& [ours, theirs] : renamed_) message = replaced(std::move(message), ours, theirs);
  return printable_lines(message);
}

}  // namespace putlog

#include "checker/model_files.hpp"

#include <algorithm>

#include "model/read_model.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

bool is_minizinc_file(const std::filesystem::path& file) { return has_extension(file, ".mzn"); }

/// Simple MiniZinc is also FlatZinc, but one without outputs or constraints, so that alone does not settle it.
bool is_minizinc_text(const std::string& text) {
  if (text.find("output_var") != std::string::npos || text.find("output_array") != std::string::npos) return false;
  try {
    const Model model = parse_model({"", text});
    return !model.zero_one && model.outputs.empty() && model.constraints.empty();
  } catch (const InputError&) {
    // Of the formats that putlog reads, only MiniZinc and FlatZinc have these words.
    return text.find("var") != std::string::npos && !text.starts_with('{') && !text.starts_with('*');
  }
}

}  // namespace

void ModelFiles::read_standard_input() {
  if (std::erase(paths, "-") > 0) add_text(InputFile("/dev/stdin").bytes(), "standard input");
}

void ModelFiles::add_text(std::string_view bytes, std::string name) {
  const bool has_data = !paths.empty() || !data.empty() || !definitions.empty();
  const char* const extension = is_minizinc()                                            ? ".dzn"
                                : has_data || is_minizinc_text(decode_text(bytes, name)) ? ".mzn"
                                                                                         : "";
  scratch = std::make_shared<const ScratchFolder>();
  text_name = std::move(name);
  paths.insert(paths.begin(), with_suffix(*scratch / "text", extension));
  write_file(paths.front(), bytes);
  include_folders.emplace_back(".");
}

bool ModelFiles::is_minizinc() const { return std::ranges::any_of(paths, is_minizinc_file); }

const std::filesystem::path& ModelFiles::model() const {
  return is_minizinc() ? *std::ranges::find_if(paths, is_minizinc_file) : paths.front();
}

std::vector<std::filesystem::path> ModelFiles::all() const {
  std::vector<std::filesystem::path> files = paths;
  files.insert(files.end(), data.begin(), data.end());
  return files;
}

}  // namespace putlog

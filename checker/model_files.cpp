#include "checker/model_files.hpp"

#include <algorithm>
#include <ranges>
#include <sstream>

#include "model/conversion/linear_program.hpp"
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

/// By its first line that is no comment. Empty for a format that `parse_model` reads.
const char* extension_for(const std::string& text) {
  for (const auto range : text | std::views::split('\n')) {
    std::string word;
    std::istringstream(std::string(range.begin(), range.end())) >> word;
    if (word.empty() || word.starts_with('*') || word.starts_with('#')) continue;
    const auto is_among = [&](std::initializer_list<std::string_view> words) {
      return std::ranges::count(words, conversion::lower_case(word)) > 0;
    };
    if (word.starts_with('<')) return ".xml";
    if (word == "variables" || word == "name:") return ".pbtxt";
    if (word == "NAME" || word == "ROWS" || word == "OBJSENSE") return ".mps";
    if (word.starts_with('\\') || is_among({"minimize", "maximize", "minimise", "maximise", "min", "max"}))
      return ".lp";
    break;
  }
  return is_minizinc_text(text) ? ".mzn" : "";
}

}  // namespace

void ModelFiles::read_standard_input() {
  if (std::erase(paths, "-") > 0) add_text(InputFile("/dev/stdin").bytes(), "standard input");
}

void ModelFiles::add_text(std::string_view bytes, std::string name) {
  const bool has_data = !paths.empty() || !data.empty() || !definitions.empty();
  const char* const extension = is_minizinc() ? ".dzn" : has_data ? ".mzn" : extension_for(decode_text(bytes, name));
  scratch = std::make_shared<const ScratchFolder>();
  text_name = std::move(name);
  paths.insert(paths.begin(), with_suffix(*scratch / "text", extension));
  write_file(paths.front(), bytes);
  include_folders.emplace_back(".");
}

bool ModelFiles::is_minizinc() const { return std::ranges::any_of(paths, is_minizinc_file); }

bool ModelFiles::needs_flattening() const { return is_minizinc() || is_of_other_system(model()); }

const std::filesystem::path& ModelFiles::model() const {
  return is_minizinc() ? *std::ranges::find_if(paths, is_minizinc_file) : paths.front();
}

std::vector<std::filesystem::path> ModelFiles::all() const {
  std::vector<std::filesystem::path> files = paths;
  files.insert(files.end(), data.begin(), data.end());
  return files;
}

}  // namespace putlog

#include "support/includes.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/function_ref.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

/// Visits each string, with its quotes, and each stretch of text between strings and comments.
void for_each_stretch(std::string_view text, FunctionRef<void(std::string_view)> visit) {
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t start = at;
    if (text[at] == '%') {
      at = text.find('\n', at);
    } else if (text.substr(at).starts_with("/*")) {
      at = std::min(text.find("*/", at + 2), text.size()) + 2;
    } else if (text[at] == '"') {
      for (++at; at < text.size() && text[at] != '"' && text[at] != '\n';) at += text[at] == '\\' ? 2U : 1U;
      visit(text.substr(start, ++at - start));
    } else {
      at = text.find_first_of("%/\"", at + 1);
      visit(text.substr(start, at - start));
    }
  }
}

/// The names in a model's `include "NAME"` items.
std::vector<std::string> include_items(const std::filesystem::path& model) {
  std::error_code ignored;
  std::string text;
  try {
    if (is_regular_file(model, ignored)) text = read_text(model);
  } catch (const Error&) {
    return {};  // Whoever reads the model reports it.
  }
  std::vector<std::string> names;
  std::string_view before;
  for_each_stretch(text, [&](std::string_view stretch) {
    if (stretch.starts_with('"') && before.ends_with("include"))
      names.emplace_back(stretch.substr(1, stretch.size() - 2));
    const std::size_t last = stretch.find_last_not_of(" \t\n");
    if (last != std::string_view::npos) before = stretch.substr(0, last + 1);
  });
  return names;
}

}  // namespace

bool mentions_in_code(std::string_view model_text, std::string_view name) {
  bool is_found = false;
  for_each_stretch(model_text, [&](std::string_view stretch) {
    is_found = is_found || (!stretch.starts_with('"') && stretch.find(name) != std::string_view::npos);
  });
  return is_found;
}

std::vector<std::filesystem::path> included_files(const std::filesystem::path& model,
                                                  std::span<const std::filesystem::path> folders) {
  std::vector<std::filesystem::path> files{model};
  for (std::size_t next = 0; next < files.size(); ++next) {
    std::vector<std::filesystem::path> places{files[next].parent_path(), model.parent_path()};
    places.insert(places.end(), folders.begin(), folders.end());
    for (const std::string& name : include_items(files[next])) {
      for (const std::filesystem::path& place : places) {
        std::error_code missing;
        if (!is_regular_file(place / name, missing)) continue;
        const auto is_same = [&](const std::filesystem::path& known) {
          return equivalent(known, place / name, missing);
        };
        if (std::ranges::none_of(files, is_same)) files.push_back(absolute(place / name));
      }
    }
  }
  files.erase(files.begin());
  return files;
}

}  // namespace putlog

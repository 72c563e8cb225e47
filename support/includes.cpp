#include "support/includes.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

/// The names in a model's `include "NAME"` items.
std::vector<std::string> include_items(const std::filesystem::path& model) {
  std::error_code ignored;
  std::string source;
  try {
    if (is_regular_file(model, ignored)) source = read_text(model);
  } catch (const Error&) {
    return {};  // Whoever reads the model reports it.
  }
  const std::string_view text = source;
  std::vector<std::string> names;
  for (std::size_t at = 0; (at = text.find_first_of("%/\"", at)) < text.size(); ++at) {
    const std::size_t start = at;
    if (text[at] == '%') {
      at = std::min(text.find('\n', at), text.size());
    } else if (text.substr(at).starts_with("/*")) {
      at = std::min(text.find("*/", at + 2), text.size()) + 1;
    } else if (text[at] == '"') {
      for (++at; at < text.size() && text[at] != '"' && text[at] != '\n';) at += text[at] == '\\' ? 2U : 1U;
      const std::string_view before = text.substr(0, text.substr(0, start).find_last_not_of(" \t\n") + 1);
      if (before.ends_with("include")) names.emplace_back(text.substr(start + 1, at - start - 1));
    }
  }
  return names;
}

}  // namespace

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

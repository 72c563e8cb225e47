#include "app/cli/console.hpp"

#include <algorithm>
#include <cstring>

namespace putlog::cli {

std::string shell_word(const std::filesystem::path& file) {
  std::string name = (file.native().starts_with('-') ? "./" : "") + file.string();
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || std::strchr("_-+./", c) != nullptr; };
  if (std::ranges::all_of(name, is_plain)) return name;
  std::string word = "'";
  for (const char c : printable(name)) word += c == '\'' ? R"('\'')" : std::string(1, c);
  return word + '\'';
}

}  // namespace putlog::cli

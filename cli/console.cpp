#include "cli/console.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "support/source.hpp"

namespace putlog::cli {
namespace {

EnvironmentError output_failed() {
  return EnvironmentError("cannot write to standard output: {}", std::strerror(errno));
}

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) throw output_failed();
}

void flush_output() {
  if (std::fflush(stdout) != 0) throw output_failed();
}

void print_error(std::string_view text) {
  std::fflush(stdout);
  std::fwrite(text.data(), 1, text.size(), stderr);
}

std::string shell_word(const std::filesystem::path& file) {
  std::string name = (file.native().starts_with('-') ? "./" : "") + file.string();
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || std::strchr("_-+./", c) != nullptr; };
  if (std::ranges::all_of(name, is_plain)) return name;
  std::string word = "'";
  for (const char c : printable(name)) word += c == '\'' ? R"('\'')" : std::string(1, c);
  return word + '\'';
}

std::string_view version() { return "putlog " PUTLOG_VERSION; }

}  // namespace putlog::cli

#include "cli/console.hpp"

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "support/error.hpp"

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

std::string_view version() { return "putlog " PUTLOG_VERSION; }

}  // namespace putlog::cli

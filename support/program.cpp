#include "support/program.hpp"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <system_error>

#include "support/source.hpp"

namespace putlog {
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

int run_program(std::string_view name, FunctionRef<ExitStatus()> body) {
  // A closed pipe and a file size limit then fail a write, which is reported and cleaned up after like any other.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const auto report = [&](std::string_view message, ExitStatus status) {
    print_error(fmt::format("{}: {}\n", name, printable_lines(message)));
    return static_cast<int>(status);
  };
  try {
    const ExitStatus status = body();
    flush_output();
    return static_cast<int>(status);
  } catch (const Error& error) {
    return report(error.what(), error.status());
  } catch (const std::bad_alloc&) {
    return report("out of memory", ExitStatus::environment);
  } catch (const std::system_error& error) {
    return report(error.what(), ExitStatus::environment);
  } catch (const std::exception& error) {
    return report(fmt::format("internal error: {}", error.what()), ExitStatus::not_certified);
  }
}

}  // namespace putlog

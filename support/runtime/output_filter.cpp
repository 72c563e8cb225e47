#include "support/runtime/output_filter.hpp"

#include <fcntl.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>

#include "support/error.hpp"
#include "support/spawn.hpp"

namespace putlog {

OutputFilter::OutputFilter(const std::vector<std::string>& command)
    : real_output_(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)) {
  std::array<int, 2> ends{};
  if (!real_output_.is_open() || std::fflush(stdout) != 0 || pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw EnvironmentError("cannot write to standard output: {}", std::strerror(errno));
  }
  const Descriptor reading(ends[0]), writing(ends[1]);
  child_ = spawn(command, [&] {
    std::signal(SIGINT, SIG_IGN);
    std::signal(SIGTERM, SIG_IGN);
    dup2(reading.get(), STDIN_FILENO);
  });
  dup2(writing.get(), STDOUT_FILENO);
}

bool OutputFilter::close() {
  if (child_ < 0) return true;
  const bool is_sent = std::fflush(stdout) == 0;
  dup2(real_output_.get(), STDOUT_FILENO);
  int status = 0;
  while (waitpid(child_, &status, 0) < 0 && errno == EINTR) continue;
  child_ = -1;
  return is_sent && status == 0;
}

}  // namespace putlog

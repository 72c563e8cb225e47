#include "support/spawn.hpp"

#include <sys/prctl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstring>

#include "support/error.hpp"

namespace putlog {

pid_t spawn(const std::vector<std::string>& command, FunctionRef<void()> prepare) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);

  const pid_t parent = getpid(), child = fork();
  if (child < 0) throw EnvironmentError("cannot start {}: {}", command.front(), std::strerror(errno));
  if (child > 0) return child;

  constexpr int cannot_execute = 127;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(cannot_execute);
  std::signal(SIGPIPE, SIG_DFL);
  prepare();
  execvp(arguments[0], arguments.data());
  _exit(cannot_execute);
}

}  // namespace putlog

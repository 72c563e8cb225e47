#include "support/spawn.hpp"

#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "support/error.hpp"

namespace putlog {
namespace {

std::vector<char*> pointers_to(const std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (const std::string& word : words) pointers.push_back(const_cast<char*>(word.c_str()));
  return pointers;
}

}  // namespace

pid_t spawn(const std::vector<std::string>& command, FunctionRef<void()> prepare,
            const std::vector<std::string>& variables) {
  std::vector<char*> arguments = pointers_to(command), environment = pointers_to(variables);
  for (char** inherited = environ; *inherited != nullptr; ++inherited) {
    const std::string_view setting = *inherited, name = setting.substr(0, setting.find('=') + 1);
    if (std::ranges::none_of(variables, [&](const std::string& own) { return own.starts_with(name); }))
      environment.push_back(*inherited);
  }
  arguments.push_back(nullptr);
  environment.push_back(nullptr);

  const pid_t parent = getpid(), child = fork();
  if (child < 0) throw EnvironmentError("cannot start {}: {}", command.front(), std::strerror(errno));
  if (child > 0) return child;

  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(cannot_execute);
  std::signal(SIGPIPE, SIG_DFL);
  prepare();
  execvpe(arguments[0], arguments.data(), environment.data());
  _exit(cannot_execute);
}

}  // namespace putlog

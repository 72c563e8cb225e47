#include "support/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <ranges>

#include "support/error.hpp"
#include "support/spawn.hpp"

namespace putlog {
namespace {

/// The child's streams are files in memory, so neither side ever blocks on the other.
Descriptor memory_file(std::string_view contents = {}) {
  Descriptor file(memfd_create("putlog", MFD_CLOEXEC));
  if (!file.is_open() || pwrite(file.get(), contents.data(), contents.size(), 0) != std::ssize(contents)) {
    throw EnvironmentError("cannot make a stream for a child process: {}", std::strerror(errno));
  }
  return file;
}

std::string contents_of(const Descriptor& file, off_t start = 0) {
  std::string text;
  std::array<char, 1 << 14> buffer{};
  for (ssize_t count = 0; (count = pread(file.get(), buffer.data(), buffer.size(), start + std::ssize(text))) > 0;) {
    text.append(buffer.data(), static_cast<std::size_t>(count));
  }
  return text;
}

double seconds_of(const timeval& time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
}

bool is_executable_file(const std::filesystem::path& path) {
  std::error_code ignored;
  return is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
}

}  // namespace

std::string ProcessResult::ending() const {
  return signal != 0 ? fmt::format("signal {} ({})", signal, strsignal(signal))
                     : fmt::format("exit status {}", exit_code);
}

Process::Process(const std::vector<std::string>& command, std::string_view input, const Surroundings& surroundings)
    : output_(memory_file()), errors_(memory_file()) {
  const Descriptor input_file = memory_file(input);
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw EnvironmentError("cannot start {}: {}", command.front(), std::strerror(errno));
  }
  lifeline_ = Descriptor(ends[0]);
  const Descriptor child_end(ends[1]);
  const auto prepare = [&] {
    if (!surroundings.folder.empty() && chdir(surroundings.folder.c_str()) != 0) _exit(cannot_execute);
    dup2(input_file.get(), STDIN_FILENO);
    dup2(output_.get(), STDOUT_FILENO);
    dup2(errors_.get(), STDERR_FILENO);
    fcntl(child_end.get(), F_SETFD, 0);
  };
  child_ = spawn(command, prepare, surroundings.variables);
}

Process::~Process() {
  if (child_ <= 0) return;
  kill(child_, SIGKILL);
  while (waitpid(child_, nullptr, 0) < 0 && errno == EINTR) continue;
}

bool Process::ends_within(int milliseconds) const {
  pollfd watched{lifeline_.get(), POLLIN, 0};
  return poll(&watched, 1, milliseconds) > 0;
}

std::string Process::output_from(std::size_t offset) const { return contents_of(output_, static_cast<off_t>(offset)); }

ProcessResult Process::wait() {
  int status = 0;
  rusage usage{};
  while (wait4(child_, &status, 0, &usage) < 0) {
    if (errno != EINTR) throw EnvironmentError("cannot wait for a child process: {}", std::strerror(errno));
  }
  child_ = -1;
  return {.exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : 0,
          .signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0,
          .output = contents_of(output_),
          .errors = contents_of(errors_),
          .cpu_seconds = seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
          .peak_bytes = static_cast<std::uint64_t>(usage.ru_maxrss) * 1024};
}

std::optional<std::filesystem::path> find_executable(const std::filesystem::path& name) {
  if (name.has_parent_path()) return is_executable_file(name) ? std::optional(name) : std::nullopt;
  const char* const folders = std::getenv("PATH");
  for (const auto folder : std::string_view(folders != nullptr ? folders : "") | std::views::split(':')) {
    std::filesystem::path candidate = std::filesystem::path(folder.begin(), folder.end()) / name;
    if (!folder.empty() && is_executable_file(candidate)) return candidate;
  }
  return std::nullopt;
}

std::filesystem::path own_executable() { return std::filesystem::read_symlink("/proc/self/exe"); }

std::filesystem::path find_shared_file(const std::filesystem::path& name) {
  const std::filesystem::path folder = own_executable().parent_path();
  for (const std::filesystem::path& prefix : {folder, folder.parent_path()}) {
    if (exists(prefix / "share" / name)) return prefix / "share" / name;
  }
  throw EnvironmentError("cannot find share/{} near {}; install putlog again", name.string(), folder.string());
}

std::int64_t available_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace putlog

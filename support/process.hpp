#pragma once

#include <sys/types.h>

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/descriptor.hpp"

namespace putlog {

struct ProcessResult {
  int exit_code = 0;  // Meaningful when there is no signal.
  int signal = 0;
  std::string output;
  std::string errors;
  // Both count the descendants that the child waited for.
  double cpu_seconds = 0;
  std::uint64_t peak_bytes = 0;  // Of the largest process.

  bool succeeded() const { return signal == 0 && exit_code == 0; }
  /// "exit status 3", or "signal 9 (Killed)".
  std::string ending() const;
};

/// How a child's surroundings differ from ours.
struct Surroundings {
  std::vector<std::string> variables = {};  // Each is NAME=VALUE.
  std::filesystem::path folder = {};        // Where it runs.
};

/// A child that runs without a shell and never outlives the thread that started it, even if we are killed.
class Process {
 public:
  explicit Process(const std::vector<std::string>& command, std::string_view input = {},
                   const Surroundings& surroundings = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t id() const { return child_; }
  /// Whether the child ends within this time.
  bool ends_within(int milliseconds) const;
  /// What the child has printed so far, from this byte on.
  std::string output_from(std::size_t offset) const;
  ProcessResult wait();

 private:
  pid_t child_ = -1;
  Descriptor output_;
  Descriptor errors_;
  Descriptor lifeline_;  // A pipe whose other end closes when the child ends.
};

/// An executable file of this name on PATH, or the name itself if it holds a slash and is executable.
std::optional<std::filesystem::path> find_executable(const std::filesystem::path& name);

/// The running program.
std::filesystem::path own_executable();

/// What is installed under share/, which is beside the program in a build folder, and else one level up.
std::filesystem::path find_shared_file(const std::filesystem::path& name);

/// On a cluster this is what the job was given, not what the node has.
std::int64_t available_cores();

}  // namespace putlog

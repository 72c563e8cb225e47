#pragma once

#include <filesystem>
#include <string>

#include "app/cli/stop_on_signal.hpp"
#include "app/jobs/observer.hpp"
#include "support/program.hpp"

namespace putlog::cli {

/// A file's name as one operand of a command that the user may paste into a shell.
std::string shell_word(const std::filesystem::path& file);

/// Shows a job's warnings, and nothing else.
class Console : public Observer {
 public:
  void on_warning(std::string_view text) override { print_error(text); }
};

/// While it lives, the first SIGINT or SIGTERM ends a search in good order.
class StoppableConsole final : public Console {
 public:
  bool should_stop_search(const SolveStatistics& /*statistics*/) override { return StopOnSignal::is_asked(); }

 private:
  StopOnSignal stop_on_signal_;
};

}  // namespace putlog::cli

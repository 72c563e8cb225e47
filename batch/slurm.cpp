#include "batch/slurm.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>

#include "batch/text.hpp"
#include "support/error.hpp"
#include "support/process.hpp"

namespace putlog::batch::slurm {
namespace {

std::string output_of(const std::vector<std::string>& command) {
  if (!find_executable(command.front())) {
    throw EnvironmentError("cannot find Slurm's {} on PATH; run this on the cluster's login node", command.front());
  }
  ProcessResult result = Process(command).wait();
  if (!result.succeeded()) {
    throw EnvironmentError("{} ended with {}:\n{}", command.front(), result.ending(), abridge(result.errors));
  }
  return std::move(result.output);
}

std::optional<std::int64_t> number_after(std::string_view text, std::string_view key) {
  const std::size_t at = text.find(key);
  if (at == std::string_view::npos) return std::nullopt;
  return leading_number(trim(text.substr(text.find('=', at) + 1)));
}

/// From "[[DAYS-]HOURS:]MINUTES:SECONDS"; nothing from "infinite".
std::optional<std::int64_t> minutes_in(std::string_view time) {
  if (!leading_number(time)) return std::nullopt;
  std::int64_t hours = 0;
  if (const std::size_t dash = time.find('-'); dash != std::string_view::npos) {
    hours = 24 * *leading_number(time);
    time.remove_prefix(dash + 1);
  }
  const std::vector<std::string_view> parts = split(time, ':');
  if (parts.size() < 2) return std::nullopt;
  if (parts.size() == 3) hours += leading_number(parts.front()).value_or(0);
  return 60 * hours + leading_number(parts[parts.size() - 2]).value_or(0);
}

}  // namespace

bool Task::has_ended() const {
  constexpr std::array<std::string_view, 9> endings = {"COMPLETED", "CANCELLED", "FAILED",
                                                       "TIMEOUT",   "PREEMPTED", "NODE_FAIL",
                                                       "BOOT_FAIL", "DEADLINE",  "OUT_OF_MEMORY"};
  return std::ranges::find(endings, state) != endings.end();
}

std::size_t largest_array() {
  const std::string configuration = output_of({"scontrol", "show", "config"});
  const std::int64_t size = number_after(configuration, "\nMaxArraySize").value_or(0);
  const std::int64_t tasks = std::min(size, number_after(configuration, "max_array_tasks=").value_or(size));
  if (tasks <= 0) throw EnvironmentError("this cluster allows no job arrays: its MaxArraySize is 0");
  return static_cast<std::size_t>(tasks);
}

std::optional<std::int64_t> longest_minutes(const std::optional<std::string>& partition) {
  const std::string table = output_of({"sinfo", "--noheader", "--all", "--format=%P|%l"});
  for (const std::string_view line : split(table, '\n')) {
    const std::vector<std::string_view> fields = split(line, '|');
    if (fields.size() != 2) continue;
    const bool is_default = fields[0].ends_with('*');
    if (partition ? fields[0].substr(0, fields[0].find('*')) == *partition : is_default) return minutes_in(fields[1]);
  }
  return std::nullopt;
}

ArrayId submit(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"sbatch", "--parsable"});
  const std::string output = output_of(arguments);
  // A site's plug-in may print a notice first.
  const std::vector<std::string_view> lines = split(output, '\n');
  const std::optional<std::int64_t> id = lines.empty() ? std::nullopt : leading_number(lines.back());
  if (!id) throw EnvironmentError("sbatch printed no job number, but: {}", abridge(output));
  return ArrayId{*id};
}

std::vector<Task> tasks_named(const std::string& name) {
  const std::string table =
      output_of({"squeue", "--noheader", "--all", "--array", "--states=all", "--name=" + name, "--format=%F|%K|%T|%r"});
  std::vector<Task> tasks;
  for (const std::string_view line : split(table, '\n')) {
    const std::vector<std::string_view> fields = split(line, '|');
    if (fields.size() < 4) continue;
    tasks.push_back({.array = ArrayId{leading_number(fields[0]).value_or(0)},
                     .index = static_cast<std::size_t>(leading_number(fields[1]).value_or(-1)),
                     .state = std::string(fields[2]),
                     .reason = std::string(fields[3])});
  }
  return tasks;
}

void cancel_named(const std::string& name) {
  output_of({"scancel", "--name=" + name, fmt::format("--user={}", getuid())});
}

}  // namespace putlog::batch::slurm

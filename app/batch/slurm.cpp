#include "app/batch/slurm.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>

#include "app/batch/text.hpp"
#include "support/error.hpp"
#include "support/ids.hpp"

namespace putlog::batch::slurm {
namespace {

Task task_from(std::string_view array, std::string_view index, std::string_view state) {
  Task task{.array = ArrayId{leading_number(array).value_or(0)}, .index = {}, .state = std::string(state)};
  if (const auto number = leading_number(index); number && std::to_string(*number) == index)
    task.index = static_cast<std::size_t>(*number);
  return task;
}

/// The limits of a QOS and of an association all have the first in their names. The others are for MaxJobCount.
bool tells_of_full_queue(std::string_view errors) {
  return errors.find("SubmitJob") != std::string_view::npos ||
         errors.find("job queue full") != std::string_view::npos ||
         errors.find("temporarily unable to accept job") != std::string_view::npos;
}

std::string user_flag() { return fmt::format("--user={}", getuid()); }

}  // namespace

bool Task::has_ended() const {
  constexpr std::array<std::string_view, 9> endings = {"COMPLETED", "CANCELLED", "FAILED",
                                                       "TIMEOUT",   "PREEMPTED", "NODE_FAIL",
                                                       "BOOT_FAIL", "DEADLINE",  "OUT_OF_MEMORY"};
  return std::ranges::find(endings, state) != endings.end();
}

Receipt submit(const Clusters& clusters, std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), {"sbatch", "--parsable"});
  const ProcessResult result = run_command(clusters, arguments);
  if (!result.succeeded() && tells_of_full_queue(result.errors)) return {.refusal = abridge(result.errors)};
  const std::string output = output_of("sbatch", result);
  // A site's plug-in may print a notice first. The last line is "NUMBER" or "NUMBER;CLUSTER".
  const std::vector<std::string_view> lines = split(output, '\n');
  const std::optional<std::int64_t> id = lines.empty() ? std::nullopt : leading_number(lines.back());
  if (!id) throw EnvironmentError("sbatch printed no job number, but: {}", abridge(output));
  const std::vector<std::string_view> fields = split(lines.back(), ';');
  return {.array = ArrayId{*id}, .cluster = fields.size() > 1 ? Clusters{std::string(trim(fields[1]))} : clusters};
}

std::vector<Task> tasks_named(const Clusters& clusters, const std::string& name) {
  const std::string table = ask(
      clusters, {"squeue", "--noheader", "--all", "--array", "--states=all", "--name=" + name, "--format=%F|%K|%T|%r"});
  std::vector<Task> tasks;
  for (const Row& row : rows_of(table, 4)) tasks.emplace_back(task_from(row[0], row[1], row[2])).reason = row[3];
  return tasks;
}

std::vector<Task> records_of(const Clusters& clusters, ArrayId array, const std::string& name) {
  const ProcessResult result =
      run_command(clusters, {"scontrol", "--all", "--oneliner", "show", "job", std::to_string(index_of(array))});
  if (result.errors.find("Invalid job id") != std::string::npos) return {};
  const std::string table = output_of("scontrol", result);
  std::vector<Task> tasks;
  for (const std::string_view line : split(table, '\n')) {
    if (value_of(line, "JobName") != name) continue;
    tasks.push_back(task_from(value_of(line, "ArrayJobId"), value_of(line, "ArrayTaskId"), value_of(line, "JobState")));
    tasks.back().reason = value_of(line, "Reason");
  }
  return tasks;
}

std::vector<Task> history_of(const Clusters& clusters, std::span<const ArrayId> arrays, const std::string& name) {
  if (arrays.empty() || !find_executable("sacct")) return {};
  std::string numbers;
  for (const ArrayId array : arrays) numbers += fmt::format("{}{}", numbers.empty() ? "" : ",", index_of(array));
  const ProcessResult result = run_command(clusters, {"sacct", "--noheader", "--parsable2", "--allocations",
                                                      "--jobs=" + numbers, "--name=" + name, "--format=JobID,State"});
  std::vector<Task> tasks;
  // As in "57_3|TIMEOUT" and "57_[4-9]|CANCELLED by 1000".
  for (const Row& row : rows_of(result.output, 2))
    tasks.push_back(task_from(row[0], row[0].substr(row[0].find('_') + 1), row[1].substr(0, row[1].find(' '))));
  return tasks;
}

bool has_jobs(const Clusters& clusters) {
  return !rows_of(ask(clusters, {"squeue", "--noheader", "--all", user_flag(), "--format=%F|%T"}), 2).empty();
}

void cancel_named(const Clusters& clusters, const std::string& name) {
  ask(clusters, {"scancel", "--name=" + name, user_flag()});
}

}  // namespace putlog::batch::slurm

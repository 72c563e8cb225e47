#include "batch/batch.hpp"

#include "batch/discovery.hpp"
#include "batch/text.hpp"
#include "batch/worker.hpp"
#include "cli/commands/commands.hpp"
#include "cli/console.hpp"
#include "cli/options.hpp"
#include "support/process.hpp"

namespace putlog::cli {
namespace {

namespace batch_option {

constexpr Option directory{"output", 'o', "DIR", "The batch directory; a second run resumes in it"};
constexpr Option jobs{
    "jobs", 'j', "N", "Run N jobs at once (default: one a core); on Slurm, N tasks of each array", {1, 100'000}};
constexpr Option timeout{"timeout", 0, "SECONDS", "Kill a job after this time (default: 600)", {1, 100'000'000}};
constexpr Option memory{
    "memory", 0, "MB", "Kill a job that uses more (default: 8192); if given, ask Slurm for it", {1, 100'000'000}};
constexpr Option keep_proofs{"keep-proofs", 0, "", "Keep each formula and proof, compressed with zstd"};
constexpr Option retry{"retry", 0, "", "Redo every job that is not verified"};
constexpr Option slurm{"slurm", 0, "", "Submit the jobs as Slurm job arrays, and wait for them"};
constexpr Option no_wait{"no-wait", 0, "", "Slurm: return once the jobs are submitted"};
constexpr Option partition{"partition", 0, "NAME", "Slurm: the partition"};
constexpr Option account{"account", 0, "NAME", "Slurm: the account"};
constexpr Option task_time{
    "task-time", 0, "MINUTES", "Slurm: a task's time limit (default: enough for its jobs)", {1, 10'000'000}};
constexpr Option pack{
    "pack", 0, "N", "Slurm: put N jobs in each task (default: by their number and --timeout)", {1, 10'000'000}};
constexpr Option queue{"queue", 0, "FILE", "For `batch work DIR`, which a batch starts itself: the jobs to do"};

}  // namespace batch_option

constexpr auto say_line = [](std::string_view line) {
  print(fmt::format("{}\n", line));
  flush_output();
};

std::vector<std::string> flags_to_pass_on(const Invocation& invocation, const std::vector<Option>& options) {
  std::vector<std::string> flags;
  for (const Option& option : options) {
    if (!invocation.has(option)) continue;
    flags.push_back(fmt::format("--{}", option.name));
    if (!option.value_name.empty()) flags.back() += fmt::format("={}", *invocation.number(option));
  }
  return flags;
}

std::string checker_version(const std::filesystem::path& veripb) {
  const ProcessResult result = Process({veripb, "--version"}).wait();
  const std::vector<std::string_view> lines = batch::split(result.output, '\n');
  if (!result.succeeded() || lines.empty()) {
    throw EnvironmentError("{}: --version printed no version, and ended with {}; is this VeriPB?", veripb.string(),
                           result.ending());
  }
  return batch::percent_encode(lines.back());
}

batch::MiniZincData read_data(const Invocation& invocation) {
  batch::MiniZincData data{.definitions = invocation.texts(definition_option)};
  for (const std::string& file : invocation.texts(data_option)) data.files.push_back(std::filesystem::absolute(file));
  for (const std::string& folder : invocation.texts(include_option))
    data.include_folders.push_back(std::filesystem::absolute(folder));
  return data;
}

batch::Settings read_batch_settings(const Invocation& invocation) {
  using namespace batch_option;
  const batch::Limits usual;
  const std::filesystem::path veripb = absolute(find_veripb(invocation.text(veripb_option)));
  return {.solving_flags = flags_to_pass_on(invocation, search_options()),
          .elaborating_flags = flags_to_pass_on(invocation, {no_trim_option}),
          .data = read_data(invocation),
          .keep_proofs = invocation.has(keep_proofs),
          .limits = {.seconds = invocation.number(timeout).value_or(usual.seconds),
                     .megabytes = invocation.number(memory).value_or(usual.megabytes)},
          .veripb = veripb,
          .putlog_version = std::string(version()),
          .veripb_version = checker_version(veripb)};
}

std::optional<batch::ClusterOptions> read_cluster_options(const Invocation& invocation) {
  using namespace batch_option;
  if (invocation.has(slurm)) {
    return batch::ClusterOptions{.partition = invocation.text(partition),
                                 .account = invocation.text(account),
                                 .task_minutes = invocation.number(task_time),
                                 .jobs_per_task = invocation.number(pack),
                                 .tasks_at_once = invocation.number(jobs),
                                 .requests_memory = invocation.has(memory),
                                 .waits = !invocation.has(no_wait)};
  }
  for (const Option& option : {no_wait, partition, account, task_time, pack}) {
    if (invocation.has(option)) throw invocation.usage_error(fmt::format("--{} needs --slurm", option.name));
  }
  return std::nullopt;
}

std::size_t read_slots(const Invocation& invocation) {
  return static_cast<std::size_t>(invocation.number(batch_option::jobs).value_or(available_cores()));
}

ExitStatus exit_status_of(const batch::Tally& tally) {
  if (tally[batch::Verdict::unfinished] > 0) return ExitStatus::unknown;
  return tally[batch::Verdict::verified] == tally.total() ? ExitStatus::done : ExitStatus::not_certified;
}

ExitStatus start_batch(const Invocation& invocation) {
  const std::optional<std::string> folder = invocation.text(batch_option::directory);
  if (!folder) throw invocation.usage_error("expected -o DIR, the folder for the results");
  const batch::Request request{.jobs = batch::find_jobs(invocation.files()),
                               .settings = read_batch_settings(invocation),
                               .retries = invocation.has(batch_option::retry),
                               .slots = read_slots(invocation),
                               .cluster = read_cluster_options(invocation)};
  const ExitStatus status = exit_status_of(batch::run(*folder, request, say_line));
  return invocation.has(batch_option::no_wait) && status == ExitStatus::unknown ? ExitStatus::done : status;
}

ExitStatus run_batch(const Invocation& invocation) {
  const std::vector<std::filesystem::path>& operands = invocation.files();
  const std::string verb = operands.front();
  if (verb != "status" && verb != "cancel" && verb != "work") return start_batch(invocation);

  const std::optional<std::string> named = invocation.text(batch_option::directory);
  if (operands.size() != (named ? 1 : 2)) {
    throw invocation.usage_error(fmt::format("expected `{0} DIR`; for an input of that name, write ./{0}", verb));
  }
  const std::filesystem::path folder = named.value_or(operands.back());
  if (verb == "status") return exit_status_of(batch::status(folder, say_line));
  if (verb == "cancel") {
    batch::cancel(folder, say_line);
    return ExitStatus::done;
  }
  const std::optional<std::string> queue = invocation.text(batch_option::queue);
  if (!queue) throw invocation.usage_error("`work` needs --queue; for an input of that name, write ./work");
  return batch::work(batch::Directory::open(folder), *queue, read_slots(invocation)) ? ExitStatus::done
                                                                                     : ExitStatus::unknown;
}

}  // namespace

Command batch_command() {
  using namespace batch_option;
  return {.name = "batch",
          .operands = "INPUT... -o DIR | status DIR | cancel DIR",
          .summary = "Certify many models or scaffolds, resumably, on this machine or on Slurm",
          .examples =
              "  putlog batch models/ runs/*.scaffold list.txt -o results --timeout 60\n"
              "  putlog batch model.mzn data/ -o results --slurm --partition short --no-wait\n"
              "  putlog batch status results\n",
          .options = join({{directory, jobs, timeout, memory, keep_proofs, retry, veripb_option},
                           {slurm, no_wait, partition, account, task_time, pack},
                           data_options(),
                           search_options(),
                           {no_trim_option, queue}}),
          .run = run_batch};
}

}  // namespace putlog::cli

#include "app/batch/batch.hpp"

#include "app/batch/discovery.hpp"
#include "app/batch/worker.hpp"
#include "app/cli/batch_options.hpp"
#include "app/cli/commands/commands.hpp"
#include "app/cli/console.hpp"
#include "app/cli/options.hpp"
#include "support/process.hpp"

namespace putlog::cli {
namespace batch_option {

constexpr Option directory{"output", 'o', "DIR", "The batch directory; a second run resumes in it"};
constexpr Option jobs{
    "jobs", 'j', "N", "Run N jobs at once (default: one a core); on Slurm, N tasks of each array", {1, 100'000}};
constexpr Option retry{"retry", 0, "", "Redo every job that is not verified"};
constexpr Option queue{"queue", 0, "FILE", "For `batch work DIR`, which a batch starts itself: the jobs to do"};

}  // namespace batch_option

namespace {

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
                               .cluster = read_cluster_options(invocation, invocation.number(batch_option::jobs))};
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
          .options = join({{directory, jobs, timeout, memory, keep_proofs, keep_bundles, retry, veripb_option},
                           {slurm, no_wait, partition, account, task_time, pack},
                           data_options(),
                           search_options(),
                           {no_trim_option, segment_option, on_demand_option, verified_option, queue}}),
          .run = run_batch};
}

}  // namespace putlog::cli

#include "app/cli/batch_options.hpp"

#include "app/batch/text.hpp"
#include "app/cli/options.hpp"
#include "app/jobs/verified_checker.hpp"

namespace putlog::cli {
namespace {

std::vector<std::string> flags_to_pass_on(const Invocation& invocation, const std::vector<Option>& options) {
  std::vector<std::string> flags;
  for (const Option& option : options) {
    if (!invocation.has(option)) continue;
    flags.push_back(fmt::format("--{}", option.name));
    if (option.value_name.empty()) continue;
    flags.back() +=
        fmt::format("={}", option.name == seed_option.name ? static_cast<std::int64_t>(read_seed(invocation))
                                                           : *invocation.number(option));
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

}  // namespace

batch::Settings read_batch_settings(const Invocation& invocation) {
  using namespace batch_option;
  const batch::Limits usual;
  if (invocation.has(verified_option)) find_verified_checker();
  const std::filesystem::path veripb = absolute(find_veripb(invocation.text(veripb_option)));
  return {.solving_flags = flags_to_pass_on(invocation, search_options()),
          .elaborating_flags =
              flags_to_pass_on(invocation, {no_trim_option, segment_option, on_demand_option, verified_option}),
          .data = read_data(invocation),
          .keep_proofs = invocation.has(keep_proofs),
          .keep_bundles = invocation.has(keep_bundles),
          .limits = {.seconds = invocation.number(timeout).value_or(usual.seconds),
                     .megabytes = invocation.number(memory).value_or(usual.megabytes)},
          .veripb = veripb,
          .putlog_version = std::string(version()),
          .veripb_version = checker_version(veripb)};
}

std::optional<batch::ClusterOptions> read_cluster_options(const Invocation& invocation,
                                                          std::optional<std::int64_t> tasks_at_once) {
  using namespace batch_option;
  if (invocation.has(slurm)) {
    return batch::ClusterOptions{.partition = invocation.text(partition),
                                 .account = invocation.text(account),
                                 .task_minutes = invocation.number(task_time),
                                 .jobs_per_task = invocation.number(pack),
                                 .tasks_at_once = tasks_at_once,
                                 .requests_memory = invocation.has(memory),
                                 .waits = !invocation.has(no_wait)};
  }
  for (const Option& option : {no_wait, partition, account, task_time, pack}) {
    if (invocation.has(option)) throw invocation.usage_error(fmt::format("--{} needs --slurm", option.name));
  }
  return std::nullopt;
}

}  // namespace putlog::cli

#include "app/batch/slurm_command.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "app/batch/text.hpp"
#include "support/error.hpp"

namespace putlog::batch::slurm {
namespace {

bool interferes(std::string_view name) {
  constexpr std::array<std::string_view, 5> prefixes = {"SQUEUE_", "SCANCEL_", "SCONTROL_", "SACCT_", "SACCTMGR_"};
  return name == "SLURM_CLUSTERS" || name == "SBATCH_CLUSTERS" || name == "SBATCH_WAIT" ||
         std::ranges::any_of(prefixes, [&](std::string_view prefix) { return name.starts_with(prefix); });
}

}  // namespace

std::string variable(const char* name) {
  const char* const value = std::getenv(name);
  return value != nullptr ? value : "";
}

ProcessResult run_command(const Clusters& clusters, std::vector<std::string> command) {
  if (!find_executable(command.front())) {
    throw EnvironmentError("cannot find Slurm's {} on PATH; run this on the cluster's login node", command.front());
  }
  if (!clusters.names.empty()) command.insert(command.begin() + 1, "--clusters=" + clusters.names);
  std::vector<std::string> words = {"env"};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view setting = *entry, name = setting.substr(0, setting.find('='));
    if (interferes(name)) words.insert(words.end(), {"-u", std::string(name)});
  }
  words.insert(words.end(), command.begin(), command.end());
  return Process(words).wait();
}

std::string output_of(std::string_view command, ProcessResult result) {
  if (!result.succeeded()) {
    throw EnvironmentError("{} ended with {}:\n{}", command, result.ending(), abridge(result.errors));
  }
  return std::move(result.output);
}

std::string ask(const Clusters& clusters, const std::vector<std::string>& command) {
  return output_of(command.front(), run_command(clusters, command));
}

std::vector<Row> rows_of(std::string_view table, std::size_t fields) {
  std::vector<Row> rows;
  for (const std::string_view line : split(table, '\n')) {
    Row row(1);
    for (const char c : line) {
      if (c == '|') {
        row.emplace_back();
      } else {
        row.back() += c;
      }
    }
    if (row.size() == fields) rows.push_back(std::move(row));
  }
  return rows;
}

std::string_view value_of(std::string_view line, std::string_view key) {
  for (const std::string_view word : split(line, ' ')) {
    if (word.starts_with(key) && word.substr(key.size()).starts_with('=')) return word.substr(key.size() + 1);
  }
  return {};
}

}  // namespace putlog::batch::slurm

#include "app/cli/options.hpp"

#include <charconv>

#include "support/process.hpp"

namespace putlog::cli {
namespace {

constexpr Option all_option{"all-solutions", 'a', "", "Find all solutions; when optimising, print each improving one"};
constexpr Option count_option{"num-solutions", 'n', "N", "Stop after N solutions (0: all)"};
constexpr Option free_option{"free-search", 'f', "", "Take turns between the model's annotation and other searches"};
constexpr Option annotation_option{"follow-annotation", 0, "",
                                   "Search by the model's annotation alone, also to certify an optimum"};
constexpr Option parallel_option{"parallel", 'p', "N", "Search on N threads (default: 1)"};
constexpr Option log_all_option{"log-all", 0, "", "Log every propagation, not only those that conflicts use"};
constexpr Option presolve_option{"presolve", 0, "", "Simplify a 0-1 program before the search"};

constexpr Option jobs_option{"jobs", 'j', "N", "Elaborate, and check segments, on N threads (default: all)", {1, 1024}};
constexpr Option salvage_option{"salvage", 0, "", "From an unfinished scaffold, take the best whole solution"};
constexpr Option keep_going_option{"keep-going", 0, "", "List every bad step, not just the first; implies --no-trim"};

}  // namespace

std::vector<Option> data_options() { return {definition_option, data_option, include_option}; }

std::vector<Option> search_options() { return {all_option, count_option, free_option, seed_option, time_option}; }

std::vector<Option> solving_options() {
  return join({search_options(),
               {intermediate_option, statistics_option, verbose_option, parallel_option, log_all_option},
               {annotation_option, presolve_option, symmetry_option}});
}

std::vector<Option> elaborating_options() {
  return {jobs_option,  segment_option, on_demand_option,  no_trim_option,     readable_option,
          model_option, salvage_option, keep_going_option, search_limit_option};
}

ModelFiles read_model_files(const Invocation& invocation, std::vector<std::filesystem::path> paths) {
  ModelFiles files{.paths = std::move(paths), .definitions = invocation.texts(definition_option)};
  for (const std::string& file : invocation.texts(data_option)) files.data.emplace_back(file);
  for (const std::string& folder : invocation.texts(include_option)) files.include_folders.emplace_back(folder);
  files.read_standard_input();
  return files;
}

ScaffoldFiles read_scaffold_files(const Invocation& invocation, std::span<const std::filesystem::path> operands) {
  ScaffoldFiles files{.scaffold = operands.front(), .salvage = invocation.has(salvage_option)};
  if (const std::optional<std::string> model = invocation.text(model_option)) {
    std::vector<std::filesystem::path> paths(operands.begin(), operands.end());
    paths.front() = *model;
    files.model = read_model_files(invocation, std::move(paths));
  } else if (operands.size() > 1 || invocation.has(data_option) || invocation.has(definition_option)) {
    throw invocation.usage_error("a scaffold takes data files only for a MiniZinc model given with --model");
  }
  return files;
}

std::uint64_t read_seed(const Invocation& invocation) {
  const std::string digits = invocation.text(seed_option).value_or("0");
  std::uint64_t seed = 0;
  const auto [end, problem] = std::from_chars(digits.data(), digits.data() + digits.size(), seed);
  if (problem == std::errc{} && end == digits.data() + digits.size()) return seed;
  if (digits.starts_with('-')) return static_cast<std::uint64_t>(*invocation.number(seed_option));
  throw invocation.usage_error(
      fmt::format("--{} takes a whole number of 64 bits, not '{}'", seed_option.name, printable(digits)));
}

SolveJob read_solve_job(const Invocation& invocation) {
  const std::int64_t milliseconds = invocation.number(time_option).value_or(0);
  SolveJob job{
      .files = read_model_files(invocation, invocation.files()),
      .presolving = {.simplify = invocation.has(presolve_option), .break_symmetries = invocation.has(symmetry_option)},
      .limit = milliseconds > 0 ? TimeLimit(static_cast<double>(milliseconds) / 1000) : TimeLimit()};
  job.search.all_solutions = invocation.has(all_option) || invocation.number(count_option) == 0;
  if (const auto count = invocation.number(count_option); count > 0) job.search.solution_limit = *count;
  job.search.free_search = invocation.has(free_option);
  job.follows_annotation = invocation.has(annotation_option);
  if (job.follows_annotation && job.search.free_search)
    throw invocation.usage_error("-f and --follow-annotation ask for different searches");
  job.search.seed = read_seed(invocation);
  job.search.log_all = invocation.has(log_all_option);
  constexpr std::int64_t most_threads = 256;
  job.search.threads = static_cast<std::size_t>(
      std::clamp<std::int64_t>(invocation.number(parallel_option).value_or(1), 1, most_threads));
  return job;
}

ElaborateOptions read_elaborate_options(const Invocation& invocation) {
  const std::optional<std::int64_t> megabytes = invocation.number(segment_option);
  return {.trim = !invocation.has(no_trim_option) && !invocation.has(keep_going_option),
          .jobs = static_cast<std::size_t>(invocation.number(jobs_option).value_or(available_cores())),
          .naming = invocation.has(readable_option) ? Naming::readable : Naming::compact,
          .salvage = invocation.has(salvage_option),
          .rows = invocation.has(on_demand_option) ? Rows::on_demand : Rows::all,
          .segment_bytes = megabytes ? std::optional(static_cast<std::uint64_t>(*megabytes) << 20) : std::nullopt};
}

RecoveryOptions read_recovery_options(const Invocation& invocation) {
  const std::optional<std::int64_t> limit = invocation.number(search_limit_option);
  return {.keep_going = invocation.has(keep_going_option),
          .search_limit = limit ? static_cast<std::uint64_t>(*limit) : default_search_limit};
}

}  // namespace putlog::cli

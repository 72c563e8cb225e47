#include "app/cli/certify_on_slurm.hpp"

#include "app/batch/text.hpp"
#include "app/cli/json.hpp"
#include "app/cli/options.hpp"
#include "support/sha256.hpp"

namespace putlog::cli {
namespace {

/// Each job reads the scaffold up to its own segments, so there are not too many.
constexpr std::size_t most_jobs = 1000;
constexpr std::int64_t usual_megabytes = 64, usual_seconds_per_segment = 600;

std::vector<batch::Job> jobs_for(const std::filesystem::path& scaffold, std::size_t segments, std::size_t each) {
  const std::string digest = sha256(InputFile(scaffold).bytes());
  std::vector<batch::Job> jobs;
  for (std::size_t first = 1; first <= segments; first += each) {
    const std::string range = fmt::format("{}-{}", first, std::min(first + each - 1, segments));
    jobs.push_back({fmt::format("segments {} of {}", range, digest), {scaffold}, range});
  }
  return jobs;
}

}  // namespace

std::vector<Option> slurm_options() {
  using namespace batch_option;
  return {slurm, no_wait, partition, account, task_time, pack, timeout, memory, only_segments_option};
}

std::optional<Certification> certify_on_slurm(const Invocation& invocation, const ScaffoldFiles& files,
                                              CertifyOptions options) {
  if (!options.base) throw invocation.usage_error("--slurm needs -o DIR, a folder that the nodes can see");
  if (files.salvage || options.recovering.keep_going || invocation.has(readable_option)) {
    throw invocation.usage_error("--slurm does not go with --salvage, --keep-going or --readable");
  }
  const std::filesystem::path folder = *options.base;
  batch::Directory::open_or_create(folder).try_lock();
  options.base = folder / "run";
  batch::Request request{
      .jobs = {}, .settings = read_batch_settings(invocation), .cluster = read_cluster_options(invocation, {})};
  if (!options.elaborating.segment_bytes) {
    options.elaborating.segment_bytes = usual_megabytes << 20;
    request.settings.elaborating_flags.push_back(fmt::format("--{}={}", segment_option.name, usual_megabytes));
  }
  const auto distribute = [&](const std::filesystem::path& scaffold, std::size_t segments) -> std::optional<Source> {
    const std::size_t each = (segments + most_jobs - 1) / most_jobs;
    request.jobs = jobs_for(scaffold, segments, each);
    if (!invocation.has(batch_option::timeout))
      request.settings.limits.seconds = usual_seconds_per_segment * static_cast<std::int64_t>(each);
    const batch::Tally tally =
        batch::run(folder, request, [](std::string_view line) { print_error(fmt::format("{}\n", line)); });
    if (tally[batch::Verdict::rejected] > 0)
      throw NotCertified("a segment is not certified; see {}", (folder / "report.html").string());
    if (tally[batch::Verdict::verified] < tally.total()) {
      print_error("no verdict yet, as some segments are not checked; the same command goes on from here\n");
      return std::nullopt;
    }
    Source links{folder, ""};
    for (const batch::Job& job : request.jobs)
      links.text += read_text(folder / with_suffix(batch::Directory::base_of(job), ".links"));
    return links;
  };
  Console console;
  return certify_distributed(files, options, distribute, console);
}

ExitStatus check_some_segments(const Invocation& invocation, const ScaffoldFiles& files,
                               const CertifyOptions& options) {
  const std::string text = *invocation.text(only_segments_option);
  const auto first = batch::leading_number(text), last = batch::leading_number(text.substr(text.find('-') + 1));
  if (!first || !last || std::max(*first, *last) > INT32_MAX || !options.base)
    throw invocation.usage_error("expected --only-segments FIRST-LAST and -o BASE");
  Console console;
  write_file(with_suffix(*options.base, ".links"),
             check_segments(files, {static_cast<SegmentId>(*first), static_cast<SegmentId>(*last)}, options, console));
  print_json({{"status", "segments"}, {"verified", true}});
  return ExitStatus::done;
}

}  // namespace putlog::cli

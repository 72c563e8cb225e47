#include "app/batch/attempt.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <thread>

#include "app/batch/stop_signals.hpp"
#include "app/batch/text.hpp"
#include "support/error.hpp"
#include "support/input_file.hpp"
#include "support/output_file.hpp"
#include "support/process.hpp"
#include "support/runtime/compressor.hpp"
#include "support/sha256.hpp"
#include "support/stopwatch.hpp"

namespace putlog::batch {
namespace {

constexpr std::string_view scratch_stem = "run";

/// Of a process and its descendants. Unlike a limit on address space, this counts VeriPB and putlog together, and
/// does not count what is merely reserved.
std::uint64_t resident_bytes(pid_t process) {
  std::uint64_t reserved = 0, resident = 0;
  std::ifstream(fmt::format("/proc/{}/statm", process)) >> reserved >> resident;
  std::uint64_t bytes = resident * static_cast<std::uint64_t>(getpagesize());
  std::ifstream children(fmt::format("/proc/{0}/task/{0}/children", process));
  for (pid_t child = 0; children >> child;) bytes += resident_bytes(child);
  return bytes;
}

std::vector<std::string> certify_words(const Job& job, const Settings& settings, const std::filesystem::path& base) {
  // This path still leads to the running program if its file is replaced during a long batch.
  std::vector<std::string> words = {
      fmt::format("/proc/{}/exe", getpid()), "certify", "--json", "--jobs=1", "-o", base, "--veripb", settings.veripb};
  if (const std::filesystem::path program = own_executable(); exists(program)) words.front() = program;
  std::ranges::copy(settings.elaborating_flags, std::back_inserter(words));
  if (!job.is_scaffold()) std::ranges::copy(settings.solving_flags, std::back_inserter(words));
  if (job.is_minizinc()) {
    for (const std::string& definition : settings.data.definitions) words.push_back("--cmdline-data=" + definition);
    for (const std::string& file : settings.data.files) words.push_back("--data=" + file);
    for (const std::string& folder : settings.data.include_folders) words.push_back("--search-dir=" + folder);
  }
  if (settings.keep_bundles) words.push_back("--bundle=" + with_suffix(base, ".putlog").string());
  if (!job.segments.empty()) words.push_back("--only-segments=" + job.segments);
  std::ranges::copy(job.files, std::back_inserter(words));
  // A job that is killed cannot remove its own scratch files, so they go where ours are.
  words.insert(words.begin(), {"/bin/sh", "-c", R"(export TMPDIR="$0"; exec "$@")", base.parent_path()});
  return words;
}

/// Each stage's files get their names when it ends.
std::string_view stage_reached(const Job& job, const std::filesystem::path& base) {
  if (exists(with_suffix(base, ".pbp"))) return "checking";
  return job.is_scaffold() || exists(with_suffix(base, ".scaffold")) ? "elaborating" : "solving";
}

/// As putlog, a system call, the C++ library (in MiniZinc too) and VeriPB say it.
bool tells_of_no_memory(std::string_view errors) {
  return std::ranges::any_of(split(errors, '\n'), [](std::string_view line) {
    return line.ends_with(": out of memory") || line.ends_with(": Cannot allocate memory") ||
           line.ends_with("std::bad_alloc") || line.starts_with("memory allocation of ");
  });
}

Verdict verdict_of(const ProcessResult& ending, bool reports_verified) {
  const bool has_answer = ending.signal == 0 && ending.exit_code <= static_cast<int>(ExitStatus::not_certified);
  if (!has_answer && tells_of_no_memory(ending.errors)) return Verdict::out_of_memory;
  // SIGKILL comes from outside, so another try may fare better.
  if (ending.signal != 0) return ending.signal == SIGKILL ? Verdict::failed : Verdict::crashed;
  switch (static_cast<ExitStatus>(ending.exit_code)) {
    case ExitStatus::done: return reports_verified ? Verdict::verified : Verdict::failed;
    case ExitStatus::not_certified: return Verdict::rejected;
    case ExitStatus::bad_input: return Verdict::bad_input;
    case ExitStatus::unknown: return Verdict::unknown;
    default: return Verdict::failed;
  }
}

std::string diagnose(const Result& result, const ProcessResult& ending, std::string_view stage) {
  const Limits& limits = result.limits;
  constexpr std::string_view prefix = "putlog: ";
  std::string said = abridge(ending.errors);
  if (said.starts_with(prefix)) said.erase(0, prefix.size());
  switch (result.verdict) {
    case Verdict::timeout: return fmt::format("still {} at the time limit of {} s", stage, limits.seconds);
    case Verdict::out_of_memory:
      if (result.peak_bytes > limits.bytes())
        return fmt::format("went over the memory limit of {} MB", limits.megabytes);
      return abridge(fmt::format("the system gave no more memory while {}; see `ulimit -v`\n{}", stage, said));
    case Verdict::unknown: return "the search stopped without an answer";
    default:
      if (ending.signal == 0 && !said.empty()) return said;
      return abridge(fmt::format("putlog ended with {} while {}\n{}", ending.ending(), stage, said));
  }
}

void certify_within_limits(Result& result, const Settings& settings, const std::filesystem::path& base) {
  constexpr int watch_milliseconds = 25;
  const Limits& limits = settings.limits;
  const Stopwatch stopwatch;
  Process process(certify_words(result.job, settings, base));
  std::uint64_t peak = 0;
  bool is_late = false;
  while (!process.ends_within(watch_milliseconds)) {
    peak = std::max(peak, resident_bytes(process.id()));
    is_late = stopwatch.seconds() > static_cast<double>(limits.seconds);
    if (is_late || peak > limits.bytes() || stop_requested()) {
      kill(process.id(), SIGKILL);  // Its children die with it.
      break;
    }
  }
  const ProcessResult ending = process.wait();
  result.wall_seconds = stopwatch.seconds();
  result.cpu_seconds = ending.cpu_seconds;
  result.peak_bytes = std::max(peak, ending.peak_bytes);
  result.verdict = verdict_of(ending, result.read_report(ending.output));
  // A rejection is never hidden behind a limit.
  if (result.verdict != Verdict::rejected && result.peak_bytes > limits.bytes())
    result.verdict = Verdict::out_of_memory;
  if (is_late && ending.signal != 0) result.verdict = Verdict::timeout;
  if (result.verdict != Verdict::verified) {
    result.diagnosis = diagnose(result, ending, stage_reached(result.job, base));
  }
}

void write_compressed(const std::filesystem::path& path, std::string_view bytes) {
  constexpr std::size_t frame_bytes = 4 << 20;
  Compressor compressor(3);
  OutputFile file(path);
  for (std::size_t at = 0; at == 0 || at < bytes.size(); at += frame_bytes) {
    file.write(compressor.frame(bytes.substr(at, frame_bytes)));
  }
  file.commit();
}

void keep_files(Result& result, const Settings& settings, const Directory& directory,
                const std::filesystem::path& scratch) {
  const std::filesystem::path base = Directory::base_of(result.job);
  create_directories(directory.path() / base.parent_path());
  for (const std::filesystem::path& file : std::filesystem::directory_iterator(scratch)) {
    const std::string suffix = file.filename().string().substr(scratch_stem.size());
    if (suffix == ".opb") result.formula_sha256 = sha256(InputFile(file).bytes());
    if (suffix == ".scaffold" || suffix == ".solutions" || suffix == ".links" || suffix == ".putlog") {
      write_file(directory / result.kept.emplace_back(with_suffix(base, suffix)), InputFile(file).bytes());
    } else if (settings.keep_proofs && (suffix.ends_with(".opb") || suffix.ends_with(".pbp") || suffix == ".claim" ||
                                        suffix.ends_with(".boundary") || suffix == ".rows" ||
                                        suffix == ".assignments" || suffix == ".hints" || suffix == ".model.fzn")) {
      write_compressed(directory / result.kept.emplace_back(with_suffix(base, suffix + ".zst")),
                       InputFile(file).bytes());
    }
  }
  // Programs may count on the formula and the proof coming first.
  std::ranges::sort(result.kept, {}, [](const std::string& name) {
    return std::tuple(name.ends_with(".putlog"), name.ends_with(".model.fzn.zst"), name.ends_with(".claim.zst"), name);
  });
}

}  // namespace

std::optional<Verdict> attempt(const Job& job, const Settings& settings, const Directory& directory,
                               const std::filesystem::path& scratch) {
  // The fingerprint comes first: an input that changes under the job then has it redone by the next run.
  Result result = Result::blank(job, settings);
  result.host = host_name();
  certify_within_limits(result, settings, scratch / scratch_stem);
  // When a whole task is killed, the job may die just before we do. That is no result.
  if (result.was_killed() && !stop_requested()) std::this_thread::sleep_for(std::chrono::seconds(1));
  if (stop_requested()) return std::nullopt;
  keep_files(result, settings, directory, scratch);
  directory.store(result);
  return result.verdict;
}

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

}  // namespace putlog::batch

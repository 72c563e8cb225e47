#include "checker/veripb.hpp"

#include <cstdlib>
#include <list>

#include "checker/tool.hpp"
#include "support/process.hpp"
#include "support/source.hpp"
#include "support/stopwatch.hpp"

namespace putlog {
namespace {

constexpr Tool veripb_tool{"VeriPB", {3, 0, 2}, "install it with `cargo install veripb --version 3.0.2 --locked`"};
/// VeriPB does not say how far it is, so the progress bar goes by its usual pace.
constexpr double usual_bytes_per_second = 40e6;

std::string_view last_lines(std::string_view text) {
  constexpr std::size_t shown = 1000;
  return text.substr(text.size() - std::min(text.size(), shown));
}

/// The folder that the variable names, or else this one in the user's home.
std::filesystem::path user_folder(const char* variable, std::string_view in_home) {
  if (const char* const named = std::getenv(variable); named != nullptr && *named != 0) return named;
  const char* const home = std::getenv("HOME");
  return std::filesystem::path(home != nullptr ? home : "") / in_home;
}

/// The shell and the loader end with 126 or 127, but for the loader's complaint about a library's version.
bool never_started(const ProcessResult& result) {
  constexpr int cannot_execute = 126, not_found = 127;
  return result.exit_code == cannot_execute || result.exit_code == not_found ||
         (result.output.empty() && result.errors.find("not found (required by") != std::string::npos);
}

void judge(const Check& check, const ProcessResult& result) {
  const std::string said = result.output + result.errors;
  if (never_started(result)) {
    throw EnvironmentError("VeriPB cannot start, so it gave no verdict: it ended with {}; {}\n{}", result.ending(),
                           veripb_tool.install_advice, last_lines(said));
  }
  if (result.signal != 0 || said.empty()) {
    throw EnvironmentError("VeriPB gave no verdict on {}: it ended with {}\n{}", check.proof.string(), result.ending(),
                           last_lines(said));
  }
  const bool agrees = ('\n' + result.output).find('\n' + check.verdict + '\n') != std::string::npos;
  if (!result.succeeded() || !agrees || said.find("Warning") != std::string::npos) {
    throw NotCertified("VeriPB does not confirm the answer; on {} it ended with {} and said:\n{}", check.proof.string(),
                       result.ending(), last_lines(said));
  }
}

}  // namespace

std::filesystem::path find_veripb(std::optional<std::string> named) {
  if (const char* const variable = std::getenv("VERIPB"); !named && variable != nullptr && *variable != 0)
    named = variable;
  if (named) {
    if (const auto found = find_executable(*named)) return *found;
    throw EnvironmentError("{}: VeriPB is not there, or cannot be run; {}", printable(*named),
                           veripb_tool.install_advice);
  }
  if (const auto beside = find_executable(own_executable().parent_path() / "veripb")) return *beside;
  if (const auto on_path = find_executable("veripb")) return *on_path;
  // Where `cargo install` and scripts/setup put it. Neither is on PATH unless the user has seen to that.
  for (const std::filesystem::path& root :
       {user_folder("CARGO_HOME", ".cargo"), user_folder("XDG_CACHE_HOME", ".cache") / "putlog/veripb-3.0.2"}) {
    if (const auto installed = find_executable(root / "bin/veripb"); installed && root.is_absolute()) return *installed;
  }
  throw EnvironmentError("cannot find VeriPB; {}", veripb_tool.install_advice);
}

void run_veripb(const std::filesystem::path& veripb, std::span<const Check> checks, const OnWait& on_wait) {
  std::list<Process> runs;
  double bytes = 0;
  for (const Check& check : checks) {
    std::vector<std::string> words{veripb, "--opb", absolute(check.formula), absolute(check.proof)};
    if (!check.reduced.empty()) words.push_back(absolute(check.reduced));
    if (check.deletion == Deletion::unchecked) words.emplace_back("-u");
    runs.emplace_back(words);
    bytes += static_cast<double>(file_size(check.formula) + file_size(check.proof));
  }
  const Stopwatch stopwatch;
  auto check = checks.begin();
  for (Process& run : runs) {
    constexpr int redraw_milliseconds = 100;
    while (!run.ends_within(redraw_milliseconds)) {
      const double expected = std::max(bytes / usual_bytes_per_second, 1.1 * stopwatch.seconds());
      if (on_wait) on_wait(stopwatch.seconds() / expected);
    }
    const ProcessResult result = run.wait();
    try {
      judge(*check++, result);
    } catch (const Error&) {
      if (result.signal == 0) refuse_if_too_old(veripb_tool, veripb, version_of(veripb));
      throw;
    }
  }
}

}  // namespace putlog

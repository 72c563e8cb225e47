#include "cli/veripb.hpp"

#include <cstdlib>
#include <list>

#include "support/process.hpp"
#include "support/progress.hpp"

namespace putlog::cli {
namespace {

constexpr std::string_view install_advice = "install it with `cargo install veripb --version 3.0.2 --locked`";
/// VeriPB does not say how far it is, so the progress bar goes by its usual pace.
constexpr double usual_bytes_per_second = 40e6;

std::string_view last_lines(std::string_view text) {
  constexpr std::size_t shown = 1000;
  return text.substr(text.size() - std::min(text.size(), shown));
}

void judge(const Check& check, const ProcessResult& result) {
  const std::string said = result.output + result.errors;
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

std::filesystem::path find_veripb(const Invocation& invocation) {
  std::optional<std::string> named = invocation.text(veripb_option);
  if (const char* const variable = std::getenv("VERIPB"); !named && variable != nullptr && *variable != 0)
    named = variable;
  if (named) {
    if (const auto found = find_executable(*named)) return *found;
    throw EnvironmentError("{}: VeriPB is not there, or cannot be run; {}", printable(*named), install_advice);
  }
  if (const auto beside = find_executable(own_executable().parent_path() / "veripb")) return *beside;
  if (const auto on_path = find_executable("veripb")) return *on_path;
  throw EnvironmentError("cannot find VeriPB; {}", install_advice);
}

void run_veripb(const std::filesystem::path& veripb, std::span<const Check> checks) {
  std::list<Process> runs;
  double bytes = 0;
  for (const Check& check : checks) {
    runs.emplace_back(std::vector<std::string>{veripb, "--opb", absolute(check.formula), absolute(check.proof)});
    bytes += static_cast<double>(file_size(check.formula) + file_size(check.proof));
  }
  Progress progress("checking");
  const Stopwatch stopwatch;
  auto check = checks.begin();
  for (Process& run : runs) {
    constexpr int redraw_milliseconds = 100;
    while (!run.ends_within(redraw_milliseconds)) {
      const double expected = std::max(bytes / usual_bytes_per_second, 1.1 * stopwatch.seconds());
      progress.show(stopwatch.seconds() / expected);
    }
    judge(*check++, run.wait());
  }
}

}  // namespace putlog::cli

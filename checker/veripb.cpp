#include "checker/veripb.hpp"

#include <cstdlib>
#include <list>

#include "checker/tool.hpp"
#include "support/process.hpp"
#include "support/source.hpp"
#include "support/stopwatch.hpp"

namespace putlog {
namespace {

constexpr Tool veripb_tool{
    "VeriPB",
    {3, 0, 2},
    "install it with `CARGO_PROFILE_RELEASE_OVERFLOW_CHECKS=true cargo install veripb --version 3.0.2 --locked`"};
/// VeriPB does not say how far it is, so the progress bar goes by its usual pace.
constexpr double usual_bytes_per_second = 40e6;

/// The cause may come first or last, and between them may stand a constraint of megabytes.
std::string abridged(const std::string& text) {
  constexpr std::size_t shown = 600;
  return text.size() <= 2 * shown ? text : text.substr(0, shown) + " [...] " + text.substr(text.size() - shown);
}

Surroundings surroundings_of_veripb() {
  // A backtrace would bury the message.
  Surroundings surroundings{{"RUST_BACKTRACE=0", "RUST_LIB_BACKTRACE=0"}};
  // Its allocator otherwise reserves gigabytes at a time, and under a limit on memory runs out at a third of it.
  if (std::getenv("MIMALLOC_ARENA_RESERVE") == nullptr)
    surroundings.variables.emplace_back("MIMALLOC_ARENA_RESERVE=128MiB");
  return surroundings;
}

/// The folder that the variable names, or else this one in the user's home.
std::filesystem::path user_folder(const char* variable, std::string_view in_home) {
  if (const char* const named = std::getenv(variable); named != nullptr && *named != 0) return named;
  const char* const home = std::getenv("HOME");
  return std::filesystem::path(home != nullptr ? home : "") / in_home;
}

/// The shell and the loader end with 126 or 127, but for the loader's complaint about a library's version.
bool never_started(const ProcessResult& result) {
  constexpr int not_executable = 126, not_found = 127;
  return result.exit_code == not_executable || result.exit_code == not_found ||
         (result.output.empty() && result.errors.find("not found (required by") != std::string::npos);
}

bool confirms(const ProcessResult& result, const pb::Conclusion& conclusion) {
  return result.succeeded() && ('\n' + result.output).find('\n' + conclusion.verdict() + '\n') != std::string::npos &&
         (result.output + result.errors).find("Warning") == std::string::npos;
}

void require_confirmation(const gate::Proof& proof, const ProcessResult& result) {
  if (confirms(result, proof.demand().conclusion)) return;
  const std::string file = proof.file();
  const std::string said = abridged(replaced(result.output + result.errors, proof.copy().native(), file));
  if (never_started(result)) {
    throw EnvironmentError("VeriPB cannot start, so it gave no verdict: it ended with {}; {}\n{}", result.ending(),
                           veripb_tool.install_advice, said);
  }
  if (result.errors.find("with overflow") != std::string::npos) {
    throw NotCertified(
        "VeriPB does not confirm the answer; on {} it met an overflow. If an earlier putlog wrote this proof, certify "
        "its scaffold again. It said:\n{}",
        file, said);
  }
  if (result.signal != 0 || said.empty())
    throw EnvironmentError("VeriPB gave no verdict on {}: it ended with {}\n{}", file, result.ending(), said);
  throw NotCertified("VeriPB does not confirm the answer; on {} it ended with {} and said:\n{}", file, result.ending(),
                     said);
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
  if (const auto own = find_executable(own_executable().parent_path().parent_path() / "libexec/putlog/veripb"))
    return *own;
  if (const auto on_path = find_executable("veripb")) return *on_path;
  // Where scripts/setup and `cargo install` put it, and then where scripts/setup used to. None of them is on PATH
  // unless the user has seen to that.
  const std::filesystem::path cache = user_folder("XDG_CACHE_HOME", ".cache") / "putlog";
  for (const std::filesystem::path& root :
       {cache / "veripb-3.0.2-overflow-checks", user_folder("CARGO_HOME", ".cargo"), cache / "veripb-3.0.2"}) {
    if (const auto installed = find_executable(root / "bin/veripb"); installed && root.is_absolute()) return *installed;
  }
  throw EnvironmentError("cannot find VeriPB; {}", veripb_tool.install_advice);
}

void run_veripb(const std::filesystem::path& veripb, std::span<const Check> checks, const OnWait& on_wait) {
  std::list<Process> runs;
  double bytes = 0;
  for (const Check& check : checks) {
    std::vector<std::string> words{veripb, "--opb", check.formula, check.proof.copy()};
    if (!check.output.empty()) words.push_back(check.output);
    // A segment need only show that what it leaves follows, so it may drop rows without showing that they are implied.
    if (check.proof.demand().purpose == gate::Purpose::segment) words.emplace_back("--unchecked-deletion");
    runs.emplace_back(words, "", surroundings_of_veripb());
    bytes += static_cast<double>(file_size(check.formula) + file_size(check.proof.copy()));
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
      require_confirmation(check++->proof, result);
    } catch (const Error&) {
      if (result.signal == 0) refuse_if_too_old(veripb_tool, veripb, version_of(veripb));
      throw;
    }
  }
}

bool is_fooled_by_overflow(const std::filesystem::path& veripb) {
  const ScratchFolder scratch;
  const pb::Conclusion no_solution{pb::Conclusion::Kind::unsatisfiable};
  write_file(scratch / "true.opb", "1 x1 >= 1;\n");
  // The degree of the sum is -10^19, which wraps round to a positive number.
  write_file(scratch / "false.pbp", pb::proof_header(1) +
                                        "rup 4000000000000000000 x2 >= -6000000000000000000;\n"
                                        "pol 2 ~x2 4000000000000000000 * +;\n" +
                                        no_solution.footer(pb::ProofId{3}));
  Process run({veripb, "--opb", scratch / "true.opb", scratch / "false.pbp"}, "", surroundings_of_veripb());
  return confirms(run.wait(), no_solution);
}

}  // namespace putlog

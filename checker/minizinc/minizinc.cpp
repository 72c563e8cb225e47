#include "checker/minizinc/minizinc.hpp"

#include <fmt/format.h>

#include "support/source.hpp"

namespace putlog {
namespace {

constexpr Tool minizinc_tool{
    "MiniZinc", {2, 6, 0}, "install it with `sudo apt-get install minizinc`, or from minizinc.org"};

}  // namespace

MiniZinc::MiniZinc(Edition edition) : program_(find_executable("minizinc").value_or("")) {
  if (program_.empty()) throw EnvironmentError("a .mzn model needs MiniZinc; {}", minizinc_tool.install_advice);
  program_ = absolute(program_);
  const std::filesystem::path share = find_shared_file("minizinc/solvers/putlog.msc").parent_path().parent_path();
  // An edition whose library has since changed keeps it here. The first has none of its own: that one let MiniZinc 2.6
  // mistranslate, so a forger could have asked for it.
  const std::filesystem::path earlier =
      share / "putlog/editions" / std::to_string(index_of(std::max(edition, Edition::second)));
  library_ = exists(earlier) ? earlier : share / "putlog";
  configuration_ = exists(earlier) ? earlier / "solver.msc" : share / "solvers/putlog.msc";
  version_ = version_of(program_);
  refuse_if_too_old(minizinc_tool, program_, version_);
}

std::string MiniZinc::version_name() const {
  return version_ ? fmt::format("{}", fmt::join(*version_, ".")) : "of unknown version";
}

ProcessResult MiniZinc::run(std::vector<std::string> arguments, std::string_view input, const Poll& poll,
                            const std::filesystem::path& folder) const {
  constexpr int poll_milliseconds = 10;
  arguments.insert(arguments.begin(), program_);
  Process process(arguments, input, {.folder = folder});
  while (poll && !process.ends_within(poll_milliseconds)) poll();
  ProcessResult result = process.wait();
  if (result.signal != 0)
    throw EnvironmentError("MiniZinc ended with {}\n{}", result.ending(), printable_lines(result.errors));
  return result;
}

}  // namespace putlog

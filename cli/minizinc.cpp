#include "cli/minizinc.hpp"

#include "cli/console.hpp"
#include "cli/tool.hpp"
#include "model/solutions.hpp"
#include "support/error.hpp"
#include "support/input_file.hpp"
#include "support/process.hpp"

namespace putlog::cli {
namespace {

constexpr Tool minizinc_tool{
    "MiniZinc", {2, 6, 0}, "install it with `sudo apt-get install minizinc`, or from minizinc.org"};

std::filesystem::path find_minizinc() {
  if (const auto found = find_executable("minizinc")) return *found;
  throw EnvironmentError("a .mzn model needs MiniZinc; {}", minizinc_tool.install_advice);
}

/// Beside the program in a build folder, and one level up in an installation.
std::filesystem::path solver_configuration() {
  const std::filesystem::path folder = own_executable().parent_path();
  for (const std::filesystem::path& prefix : {folder, folder.parent_path()}) {
    std::filesystem::path file = prefix / "share/minizinc/solvers/putlog.msc";
    if (exists(file)) return file;
  }
  throw EnvironmentError("cannot find share/minizinc/solvers/putlog.msc near {}; install putlog again",
                         folder.string());
}

std::string run_minizinc(std::span<const std::filesystem::path> files, std::initializer_list<std::string> options) {
  const std::filesystem::path minizinc = find_minizinc();
  std::vector<std::string> command = {minizinc, "--compile", "--solver", solver_configuration(),
                                      "--output-fzn-to-stdout"};
  command.insert(command.end(), options);
  for (const std::filesystem::path& file : files) {
    const InputFile readable(file);
    // A name that starts with a dash must not read as an option.
    command.push_back(file.string().starts_with('-') ? "." / file : file);
  }
  ProcessResult result = Process(command).wait();
  if (result.signal != 0) throw EnvironmentError("MiniZinc ended with {}\n{}", result.ending(), result.errors);
  if (!result.succeeded()) {
    refuse_if_too_old(minizinc_tool, minizinc);
    throw InputError("MiniZinc cannot flatten {}:\n{}", files.front().string(), result.errors);
  }
  print_error(result.errors);
  return std::move(result.output);
}

}  // namespace

std::string flatten(std::span<const std::filesystem::path> files) { return run_minizinc(files, {"--no-output-ozn"}); }

std::string OutputItem::flatten_and_apply(std::span<const std::filesystem::path> files) {
  const std::filesystem::path output_model = scratch_.emplace() / "output.ozn";
  std::string flatzinc = run_minizinc(files, {"--ozn", output_model});
  // Solutions that look alike are counted apart, so they are shown apart. An error in the output item must not cost
  // the answer, so the rest is then read and dropped. A closed pipe gives another status, and does end the search.
  constexpr const char* script = R"("$0" --ozn-file "$1" --non-unique || { [ $? = 1 ] && cat >/dev/null; exit 1; })";
  filter_.emplace(std::vector<std::string>{"/bin/sh", "-c", script, find_minizinc(), output_model});
  return flatzinc;
}

void OutputItem::finish(const Model& model, const std::optional<Assignment>& solution) {
  if (!filter_) return;
  if (!filter_->close()) {
    print("% warning: MiniZinc failed on the model's output item, so any solution follows in FlatZinc's format\n");
    if (solution) print(format_solution(model, *solution));
  }
  print("% note: the certificate starts from the flattened model, so MiniZinc's translation is trusted\n");
}

}  // namespace putlog::cli

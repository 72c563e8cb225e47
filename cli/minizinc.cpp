#include "cli/minizinc.hpp"

#include "cli/console.hpp"
#include "support/error.hpp"
#include "support/input_file.hpp"
#include "support/process.hpp"

namespace putlog::cli {
namespace {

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

}  // namespace

std::string flatten(std::span<const std::filesystem::path> files) {
  const std::optional<std::filesystem::path> minizinc = find_executable("minizinc");
  if (!minizinc) throw EnvironmentError("a .mzn model needs MiniZinc; install it with `sudo apt-get install minizinc`");
  std::vector<std::string> command = {
      *minizinc, "--compile", "--solver", solver_configuration(), "--output-fzn-to-stdout", "--no-output-ozn"};
  for (const std::filesystem::path& file : files) {
    const InputFile readable(file);
    // A name that starts with a dash must not read as an option.
    command.push_back(file.string().starts_with('-') ? "." / file : file);
  }
  ProcessResult result = Process(command).wait();
  if (result.signal != 0) throw EnvironmentError("MiniZinc ended with {}\n{}", result.ending(), result.errors);
  if (!result.succeeded()) throw InputError("MiniZinc cannot flatten {}:\n{}", files.front().string(), result.errors);
  print_error(result.errors);
  return std::move(result.output);
}

}  // namespace putlog::cli

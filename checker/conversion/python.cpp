// CP-SAT's models and XCSP3, which the Python package translates on their makers' own parsers.
#include <ranges>

#include "checker/conversion/conversion.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

class PythonConversion final : public Conversion {
 public:
  PythonConversion(Source source, std::string format, const Poll& poll) : format_(std::move(format)) {
    original = std::move(source);
    write_file(scratch_ / "model", original.text);
    const ProcessResult result = run("translate", "", poll);
    flatzinc_ = read_text(scratch_ / "result");
    translator_ = printable(result.output);
  }

  const std::string& flatzinc() const override { return flatzinc_; }
  std::string translator() const override { return translator_; }

  /// A line for each solution: the objective, and the outputs, which are the model's own variables.
  Evaluation evaluate(const Model& model, std::span<const Assignment> solutions) const override {
    std::string lines;
    for (const Assignment& solution : solutions) {
      lines += model.goal == Goal::satisfy ? "none" : model.objective_unit.exact(solution[model.objective]);
      for (const VarId var : model.variables.ids()) {
        const std::string& name = model.variables[var].name;
        if (!name.empty() && !is_introduced(name)) lines += fmt::format(" {}", solution[var]);
      }
      lines += '\n';
    }
    run("evaluate", lines);
    return passed_in_original(solutions.size());
  }

  std::string read_answer(const Source& printed, const Model& /*model*/,
                          std::vector<std::string>& notes) const override {
    for (const std::string said = run("answer", printed.text, {}, printed.name).output;
         const auto line : said | std::views::split('\n')) {
      if (!line.empty()) notes.emplace_back(line.begin(), line.end());
    }
    return read_text(scratch_ / "result");
  }

 private:
  ProcessResult run(const std::string& job, std::string_view input, const Poll& poll = {},
                    const std::string& input_name = "") const {
    const char* const chosen = std::getenv("PUTLOG_PYTHON");
    const std::optional<std::filesystem::path> python =
        find_executable(chosen != nullptr && *chosen != 0 ? chosen : "python3");
    if (!python)
      throw EnvironmentError("{}: this format needs Python; install python3, or set PUTLOG_PYTHON", original.name);
    // The package takes the place of the working folder on the path, so that no file there is run.
    const char* const script =
        "import sys; sys.path.insert(0, sys.argv.pop(1)); sys.path[:] = filter(None, sys.path); import "
        "putlog._translators.main as m; m.main()";
    Process process({*python, "-Bc", script, find_shared_file("putlog/python"), job, format_, scratch_.path(),
                     original.name, input_name},
                    input);
    constexpr int poll_milliseconds = 10;
    while (poll && !process.ends_within(poll_milliseconds)) poll();
    ProcessResult result = process.wait();
    if (result.succeeded()) return result;
    constexpr std::string_view prefix = "putlog: ";
    const std::size_t message = result.errors.find(prefix);
    if (result.signal != 0 || message == std::string::npos ||
        result.exit_code > static_cast<int>(ExitStatus::environment))
      throw EnvironmentError("{}: the translator ended with {}\n{}", original.name, result.ending(),
                             printable_lines(result.errors));
    throw Error(static_cast<ExitStatus>(result.exit_code),
                printable_lines(result.errors.substr(message + prefix.size())));
  }

  std::string format_, flatzinc_, translator_;
  ScratchFolder scratch_;
};

}  // namespace

std::unique_ptr<Conversion> convert_in_python(Source original, std::string format, const Poll& poll) {
  return std::make_unique<PythonConversion>(std::move(original), std::move(format), poll);
}

}  // namespace putlog

#include "checker/minizinc/evaluation.hpp"

#include <algorithm>
#include <ranges>

#include "checker/minizinc/flat_text.hpp"
#include "model/read_model.hpp"
#include "model/solutions.hpp"
#include "support/input_file.hpp"

namespace putlog {
namespace {

/// Sorted, since MiniZinc does not keep to one order.
std::vector<std::string_view> constraint_items(std::string_view flatzinc) {
  std::vector<std::string_view> items;
  for (const auto range : flatzinc | std::views::split('\n')) {
    const std::string_view line(range.begin(), range.end());
    if (line.starts_with("constraint ") && !line.starts_with("constraint putlog_output_if(")) items.push_back(line);
  }
  std::ranges::sort(items);
  return items;
}

/// MiniZinc 2.6 prints `o = [<>, <>];` or `o = [2: <>, 3: <>];`, and cannot tell the type when it reads that.
std::string with_absent_arrays_readable(std::string_view data) {
  std::string text;
  for (const auto range : data | std::views::split('\n')) {
    std::string line(range.begin(), range.end());
    const std::size_t start = line.find(" = [") + 4, colon = line.find(": ", start);
    const auto count = std::ranges::count(line, ',') + 1;
    if (line.ends_with("<>];") && start > 3 && std::ranges::count(line, '>') == count) {
      const std::string first = colon == std::string::npos ? "1" : line.substr(start, colon - start);
      line =
          fmt::format("{0}array1d({1}..{1} + {2}, [<> | i in 0..{2}]);", line.substr(0, start - 1), first, count - 1);
    }
    text += line + '\n';
  }
  return text;
}

/// The output item may show only some variables, so the model is flattened again with all of them as outputs. If that
/// gives the same constraints, a name means the same in both, and a variable that only it has is in no constraint.
class AsData {
 public:
  AsData(const Flattening& flattening, const Model& model) : flattening_(flattening), model_(model) {
    Flattening::Compiled compiled = flattening.compile({"--output-mode", "dzn"});
    if (constraint_items(compiled.flatzinc) != constraint_items(model.source.text)) {
      throw InputError("the flattened model lacks some of its variables");
    }
    whole_ = parse_model({"", std::move(compiled.flatzinc)}, model.edition);
    output_model_ = std::move(compiled.output_model);
  }

  std::string operator()(const Assignment& solution) const {
    Assignment values;
    for (const Variable& variable : whole_.variables) {
      const std::optional<VarId> var = model_.find_variable(variable.name);
      values.push_back(var ? solution[*var] : variable.domain.lower());
    }
    const std::string shown = show_solutions(flattening_, output_model_, format_solution(whole_, values));
    return shown.substr(0, shown.rfind("----------"));
  }

 private:
  const Flattening& flattening_;
  const Model& model_;
  Model whole_;
  std::string output_model_;
};

/// The globals have their standard definitions here, but for the few in our library's folder `evaluation`.
Flattening::Compiled compile_with(const Flattening& flattening, std::string_view data) {
  const ScratchFolder scratch;
  write_file(scratch / "solution.dzn", with_absent_arrays_readable(data));
  write_file(
      scratch / "evaluation.msc",
      R"({"id": "org.putlog.evaluation", "name": "evaluation", "version": "1", "executable": "false", "mznlib": "./library"})");
  copy(flattening.minizinc().library() / "evaluation", scratch / "library");
  copy(flattening.minizinc().library() / "putlog.mzn", scratch / "library");
  try {
    return flattening.compile({scratch / "solution.dzn", "--allow-multiple-assignments"}, {},
                              scratch / "evaluation.msc");
  } catch (const InputError&) {
    throw InputError("MiniZinc cannot flatten the model with the values as data");
  }
}

/// Whether every constraint was evaluated.
bool evaluate(const Flattening& flattening, const Model& model, const Assignment& solution, std::string_view data) {
  const auto rejection = [&](std::string_view cause) {
    return NotCertified(
        "{}: the solution holds in the flattened model, but {}, so MiniZinc {} has mistranslated the model; try a "
        "newer MiniZinc. The solution:\n{}",
        flattening.inputs().files().name(), cause, flattening.minizinc().version_name(), printable_lines(data));
  };
  const Flattening::Compiled rest = compile_with(flattening, data);
  const std::vector<std::string_view> constraints = constraint_items(rest.flatzinc);
  if (is_found_inconsistent(rest.flatzinc)) throw rejection("the model itself rejects it");
  if (!constraints.empty() || model.goal == Goal::satisfy) return constraints.empty();
  const Model evaluated = parse_model({"", rest.flatzinc});
  if (evaluated.goal == Goal::satisfy) return false;
  const Domain& objective = evaluated.domain(evaluated.objective);
  if (objective.is_fixed() && objective.lower() != solution[model.objective]) {
    throw rejection(fmt::format("the model itself gives it the objective {}, not {}", objective.lower(),
                                solution[model.objective]));
  }
  return objective.is_fixed();
}

}  // namespace

std::string show_solutions(const Flattening& flattening, const std::string& output_model, std::string_view solutions) {
  const ScratchFolder scratch;
  // MiniZinc 2.6 writes a call to this builtin for an optional variable, and cannot evaluate it.
  write_file(scratch / "data.ozn", replaced(output_model, "= int_ne(", "= '!='("));
  const MiniZinc& minizinc = flattening.minizinc();
  ProcessResult shown = minizinc.run(
      {"--solver", minizinc.configuration(), "--ozn-file", scratch / "data.ozn", "--non-unique"}, solutions);
  if (!shown.succeeded()) throw InputError("MiniZinc cannot write the values as data");
  return std::move(shown.output);
}

std::string_view name_of(Evaluation::Outcome outcome) {
  return outcome == Evaluation::Outcome::passed    ? "passed"
         : outcome == Evaluation::Outcome::partial ? "partial"
                                                   : "not_made";
}

Evaluation evaluate_in_minizinc(const Flattening& flattening, const Model& model,
                                std::span<const Assignment> solutions) {
  const std::string subject =
      solutions.size() == 1 ? "the solution" : fmt::format("a sample of {} solutions", solutions.size());
  bool is_whole = true;
  try {
    if (model.has_decimals()) throw InputError("MiniZinc would round its decimals");
    const AsData as_data(flattening, model);
    for (const Assignment& solution : solutions) is_whole &= evaluate(flattening, model, solution, as_data(solution));
  } catch (const Error& error) {
    if (error.status() == ExitStatus::not_certified) throw;
    const std::string_view cause = error.what();
    return {Evaluation::Outcome::not_made, fmt::format("{} could not be checked against the .mzn model: {}", subject,
                                                       cause.substr(0, cause.find('\n')))};
  }
  if (is_whole)
    return {Evaluation::Outcome::passed, fmt::format("MiniZinc has checked {} against the .mzn model too", subject)};
  return {
      Evaluation::Outcome::partial,
      fmt::format("MiniZinc could check {} against the .mzn model only in part, as data cannot fix a local variable",
                  subject)};
}

}  // namespace putlog

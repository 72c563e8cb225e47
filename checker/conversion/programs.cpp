// MPS and LP files, which putlog reads itself.
#include <algorithm>

#include "checker/conversion/conversion.hpp"
#include "checker/conversion/solution_file.hpp"
#include "model/conversion/linear_flatzinc.hpp"
#include "model/solutions.hpp"

namespace putlog {
namespace {

using conversion::ColumnId;
using conversion::LinearProgram;

class ProgramConversion final : public Conversion {
 public:
  ProgramConversion(Source source, bool is_mps)
      : is_mps_(is_mps),
        program_(is_mps ? conversion::read_mps(source) : conversion::read_lp(source)),
        flat_(flatzinc_of(program_, source)) {
    original = std::move(source);
  }

  const std::string& flatzinc() const override { return flat_.text; }
  std::string translator() const override { return is_mps_ ? "putlog's reader of MPS" : "putlog's reader of LP files"; }

  Evaluation evaluate(const Model& model, std::span<const Assignment> solutions) const override {
    for (const Assignment& solution : solutions) {
      Values values;
      for (const ColumnId id : program_.columns.ids())
        values.emplace_back(Rational(solution[model.find_variable(flat_.names[id]).value()]) / flat_.denominators[id]);
      std::vector<std::string> faults = breaches(values);
      const std::string objective = exact_text(total(program_.objective.terms, values) + program_.objective_constant);
      if (model.goal != Goal::satisfy && objective != model.objective_unit.exact(solution[model.objective]))
        faults.push_back("its objective is " + objective);
      if (!faults.empty())
        throw NotCertified("{}: the solution holds in the flat model, but not in this one, which is a bug: {}",
                           original.name, printable(faults.front()));
    }
    return passed_in_original(solutions.size());
  }

  std::string read_answer(const Source& printed, const Model& model, std::vector<std::string>& notes) const override {
    std::optional<SolutionFile> file = read_solution_file(printed, program_);
    if (!file) return printed.text;
    if (file->status == SolutionFile::Status::infeasible) return std::string(unsatisfiable_line);
    if (!file->values) return std::string(unknown_line);
    Values& values = *file->values;
    const Rational before_rounding = total(program_.objective.terms, values);
    round(values, printed, notes);
    constexpr std::size_t most_notes = 5;
    const std::vector<std::string> faults = breaches(values);
    for (const std::string& fault : faults | std::views::take(most_notes)) notes.push_back(fault);
    if (faults.size() > most_notes)
      notes.push_back(fmt::format("{} more rows or bounds are broken", faults.size() - most_notes));

    std::string text;
    for (const ColumnId id : program_.columns.ids()) {
      if (program_.columns[id].is_integer) text += fmt::format("{} = {}; ", flat_.names[id], exact_text(values[id]));
    }
    if (model.goal == Goal::satisfy) return text + "\n----------\n";
    // The objective that it states is that of its values as they were.
    const Rational objective = *file->objective - before_rounding + total(program_.objective.terms, values);
    return fmt::format("{}_objective = {};\n----------\n{}", text,
                       objective.get_den() == 1 ? objective.get_str() : fmt::format("{:#}", nearest_double(objective)),
                       file->status == SolutionFile::Status::optimal ? search_complete_line : "");
  }

 private:
  using Values = IdVector<ColumnId, Rational>;

  static Rational total(const LinearProgram::Terms& terms, const Values& values) {
    Rational sum;
    for (const auto& [coefficient, id] : terms) sum += coefficient * values[id];
    return sum;
  }

  /// The integer columns. The others then take the values that their equations give.
  void round(Values& values, const Source& printed, std::vector<std::string>& notes) const {
    const Rational tolerance(1, 10'000);
    Rational farthest;
    std::string example;
    std::size_t count = 0;
    for (const ColumnId id : program_.columns.ids()) {
      const LinearProgram::Column& column = program_.columns[id];
      const Rational meant = column.is_integer ? nearest_integer(values[id]) : column.lower.value_or(0),
                     distance = abs(meant - values[id]);
      if (column.is_integer && distance > 0) ++count;
      if (column.is_integer && distance > farthest) {
        farthest = distance;
        example = fmt::format("{} = {}", column.name, exact_text(values[id]));
      }
      values[id] = meant;
    }
    if (farthest > tolerance)
      throw InputError("{}: {} is not within 0.0001 of an integer; is this the answer to the relaxation?", printed.name,
                       printable(example));
    if (count > 0)
      notes.push_back(fmt::format("{} rounded to the nearest integer; the farthest was {}",
                                  count == 1 ? "1 value is" : fmt::format("{} values are", count), example));
    for (const auto& [id, number] : flat_.definitions) {
      const LinearProgram::Row& equation = program_.rows[number];
      values[id] = 1;
      const Rational with_one = total(equation.terms, values);
      values[id] = 0;
      const Rational rest = total(equation.terms, values);
      values[id] = (*equation.lower - rest) / (with_one - rest);
    }
  }

  std::vector<std::string> breaches(const Values& values) const {
    const auto excess = [](const Rational& value, const auto& limited) -> Rational {
      return std::max<Rational>(limited.lower.value_or(value) - value, value - limited.upper.value_or(value));
    };
    std::vector<std::string> faults;
    for (const LinearProgram::Row& row : program_.rows) {
      const Rational amount = excess(total(row.terms, values), row);
      if (amount > 0 && (!row.indicator || values[row.indicator->first] == (row.indicator->second ? 1 : 0)))
        faults.push_back(
            fmt::format("the solution breaks this row by {}: {}", exact_text(amount), program_.describe(row)));
    }
    for (const ColumnId id : program_.columns.ids()) {
      const LinearProgram::Column& column = program_.columns[id];
      if (const Rational amount = excess(values[id], column); amount > 0 && !(column.may_be_zero && values[id] == 0))
        faults.push_back(fmt::format("the solution breaks a bound of {} by {}", column.name, exact_text(amount)));
    }
    return faults;
  }

  bool is_mps_;
  LinearProgram program_;
  conversion::FlatProgram flat_;
};

}  // namespace

std::unique_ptr<Conversion> convert_program(Source original, bool is_mps) {
  return std::make_unique<ProgramConversion>(std::move(original), is_mps);
}

}  // namespace putlog

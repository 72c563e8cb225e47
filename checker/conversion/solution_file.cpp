#include "checker/conversion/solution_file.hpp"

#include <ranges>

namespace putlog {
namespace {

class SolutionFileReader {
 public:
  SolutionFileReader(const Source& source, const conversion::LinearProgram& program)
      : source_(source), program_(program) {
    for (const auto range : std::string_view(source.text) | std::views::split('\n')) {
      if (const std::string_view line = trimmed({range.begin(), range.end()}); !line.empty()) lines_.push_back(line);
    }
  }

  std::optional<SolutionFile> read() {
    if (accept("Model status")) {
      read_highs();
    } else if (next().starts_with("solution status:") || next().starts_with("objective value:") ||
               next() == "no solution available") {
      read_scip();
    } else {
      return std::nullopt;
    }
    return std::move(file_);
  }

 private:
  static std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
    return text.substr(0, text.find_last_not_of(" \t") + 1);
  }

  std::string_view next() const {
    return at_ < lines_.size() ? lines_[at_] : std::string_view(source_.text).substr(source_.text.size());
  }
  InputError error(std::string_view place, std::string_view cause) const {
    return source_.error_at(static_cast<std::size_t>(place.data() - source_.text.data()), cause);
  }

  /// Takes the line if it starts so, and gives the rest of it.
  std::optional<std::string_view> accept(std::string_view start) {
    if (at_ >= lines_.size() || !next().starts_with(start)) return std::nullopt;
    return trimmed(lines_[at_++].substr(start.size()));
  }
  std::string_view expect(std::string_view start) {
    if (const std::optional<std::string_view> rest = accept(start)) return *rest;
    throw error(next(),
                start.empty() ? "expected another line, but the file ends" : fmt::format("expected `{}`", start));
  }

  Rational number(std::string_view text) const {
    if (const std::optional<Rational> value = parse_decimal(text)) return *value;
    throw error(text, "expected a finite number");
  }

  void read_value(std::string_view line) {
    const std::size_t blank = line.find_last_of(" \t");
    const auto column = program_.column_names.find(trimmed(line.substr(0, blank)));
    if (blank == std::string_view::npos || column == program_.column_names.end())
      throw error(line, "expected a column of the model and its value; is this the answer to another model?");
    if (!given_.emplace(column->second, true).second) throw error(line, "this column is given twice");
    (*file_.values)[column->second] = number(line.substr(blank + 1));
  }

  /// Its sparse style has a negative count, and each column's number after its value.
  void read_highs() {
    const std::string_view status = expect("");
    if (status.starts_with(':')) throw error(status, "expected the raw style of HiGHS, which is its default");
    if (status == "Optimal") file_.status = SolutionFile::Status::optimal;
    if (status == "Infeasible") return void(file_.status = SolutionFile::Status::infeasible);
    expect("# Primal solution values");
    if (expect("") == "None") return;
    file_.objective = number(expect("Objective"));
    while (accept("Objective_") || accept("MIP_")) continue;
    file_.values.emplace(program_.columns.size());
    const Rational count = number(expect("# Columns"));
    for (Rational left = abs(count); left > 0; --left) {
      const std::string_view line = expect("");
      read_value(count < 0 ? trimmed(line.substr(0, line.find_last_of(" \t"))) : line);
    }
  }

  void read_scip() {
    const std::string_view status = accept("solution status:").value_or("");
    if (status == "optimal solution found") file_.status = SolutionFile::Status::optimal;
    if (status == "infeasible") file_.status = SolutionFile::Status::infeasible;
    if (status == "infeasible" || accept("no solution available")) return;
    file_.objective = number(expect("objective value:"));
    file_.values.emplace(program_.columns.size());
    while (const std::optional<std::string_view> line = accept("")) {
      // For an indicator row it adds a variable of its own.
      const bool is_slack =
          line->starts_with("indslack_") && !program_.column_names.contains(line->substr(0, line->find(' ')));
      if (!is_slack) read_value(trimmed(line->substr(0, line->rfind("(obj:"))));
    }
  }

  const Source& source_;
  const conversion::LinearProgram& program_;
  std::vector<std::string_view> lines_;
  std::size_t at_ = 0;
  SolutionFile file_;
  HashMap<conversion::ColumnId, bool> given_;
};

}  // namespace

std::optional<SolutionFile> read_solution_file(const Source& source, const conversion::LinearProgram& program) {
  return SolutionFileReader(source, program).read();
}

}  // namespace putlog

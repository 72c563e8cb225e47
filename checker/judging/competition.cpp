#include "checker/judging/competition.hpp"

#include <algorithm>
#include <charconv>
#include <ranges>
#include <set>

#include "checker/wording.hpp"
#include "model/opb/problem.hpp"

namespace putlog {
namespace {

template <typename Number>
std::optional<Number> whole_number(std::string_view word) {
  Number number = 0;
  const auto [end, problem] = std::from_chars(word.begin() + (word.starts_with('+') ? 1 : 0), word.end(), number);
  return problem == std::errc{} && end == word.end() ? std::optional(number) : std::nullopt;
}

/// The N of `xN`, or zero.
std::size_t number_in_name(std::string_view name) {
  return name.starts_with('x') ? whole_number<std::size_t>(name.substr(1)).value_or(0) : 0;
}

std::vector<std::string_view> words_of(std::string_view line) {
  std::vector<std::string_view> words;
  for (std::size_t start = 0; (start = line.find_first_not_of(" \t", start)) < line.size();
       start += words.back().size())
    words.push_back(line.substr(start, line.find_first_of(" \t", start) - start));
  return words;
}

}  // namespace

CompetitionLines::CompetitionLines(const Source& source, const Model& model) : source_(source), model_(model) {
  for (const Output& output : model.outputs) highest_used_ = std::max(highest_used_, number_in_name(output.name));
  highest_declared_ = std::max(highest_used_, model.zero_one->original->promised_variables);
}

bool CompetitionLines::take(std::string_view line) {
  Words words = words_of(line);
  const std::string_view first = words.front(), second = words.size() > 1 ? words[1] : line.substr(line.size());
  if (second == "=") return false;
  if (first == "s" || first == "SAT" || first == "UNSAT" || first == "INDET") {
    take_status(first == "s" ? second : first);
  } else if (first == "o") {
    if (!whole_number<Value>(second) || words.size() > 2)
      throw source_.error_at(offset_of(second), "expected the objective's value");
    objective_ = second;
  } else if (first == "v" || whole_number<Value>(first)) {
    if (first == "v") words.erase(words.begin());
    if (!words.empty()) value_lines_.push_back(std::move(words));
  } else {
    return first == "c" || first == "d";
  }
  return true;
}

void CompetitionLines::take_status(std::string_view word) {
  using Ending = PrintedAnswer::Ending;
  if (word == "SAT" || word == "SATISFIABLE" || word == "OPTIMUM") {
    claim_of_solution_ = word;
    ending_ = word == "OPTIMUM" && model_.goal != Goal::satisfy ? Ending::complete : Ending::none;
  } else {
    ending_ = word == "UNSAT" || word == "UNSATISFIABLE" ? Ending::unsatisfiable : Ending::none;
  }
}

/// `1 0` is a literal and its terminator, or two bits. Only MaxSAT has bits, and then one for every variable.
bool CompetitionLines::are_bits() const {
  std::size_t digits = 0;
  bool are_literals = value_lines_.back().back() == "0";
  for (std::string_view before = "0"; const std::string_view word : value_lines_ | std::views::join) {
    if (word.find_first_not_of("01") != std::string_view::npos) return false;
    digits += word.size();
    const bool is_literal = word[0] == '1' && whole_number<std::size_t>(word).value_or(SIZE_MAX) <= highest_declared_;
    are_literals = are_literals && word != before && (is_literal || word == "0");
    before = word;
  }
  if (highest_declared_ == 0) return false;
  return !are_literals || (model_.goal != Goal::satisfy && digits >= highest_used_ && digits <= highest_declared_);
}

std::vector<PrintedSolution> CompetitionLines::read_bits() const {
  std::vector<PrintedSolution> solutions;
  for (const Words& line : value_lines_) {
    const auto digits = line | std::views::join;
    const auto count = static_cast<std::size_t>(std::ranges::distance(digits));
    const std::size_t so_far = solutions.empty() ? 0 : solutions.back().values.size();
    if (solutions.empty() || (so_far >= highest_used_ && so_far + count > highest_declared_))
      solutions.push_back({offset_of(line.front())});
    auto& values = solutions.back().values;
    for (const char digit : digits) values.emplace_back(fmt::format("x{}", values.size() + 1), digit - '0');
  }
  for (const auto& [offset, values] : solutions) {
    if (values.size() < highest_used_ || values.size() > highest_declared_) {
      throw source_.error_at(offset, fmt::format("expected a digit for each of {} variables, but there are {}",
                                                 highest_declared_, values.size()));
    }
  }
  return solutions;
}

/// `x1 -x2` or `1 -2 0`. A solution ends at a zero. Without zeros, it ends where a line starts with a variable that it
/// has already.
std::vector<PrintedSolution> CompetitionLines::read_literals() const {
  std::vector<PrintedSolution> solutions;
  std::set<std::string> named;
  const bool has_zeros = std::ranges::count(value_lines_ | std::views::join, "0") > 0;
  for (const Words& line : value_lines_) {
    for (const std::string_view& word : line) {
      const bool is_false = word.starts_with('-') || word.starts_with('~');
      const std::string_view variable = word.substr(is_false ? 1 : 0);
      const std::optional<std::size_t> number = whole_number<std::size_t>(variable);
      const std::string name = number ? fmt::format("x{}", *number) : std::string(variable);
      if (word == "0" || (!has_zeros && &word == &line.front() && named.contains(name))) named.clear();
      if (word == "0") continue;
      if (named.empty()) solutions.push_back({offset_of(word)});
      named.insert(name);
      solutions.back().values.emplace_back(name, is_false ? 0 : 1);
    }
  }
  if (!has_zeros && solutions.size() > 1 && solutions.back().values.size() < solutions.end()[-2].values.size())
    throw source_.error_at(solutions.back().offset,
                           "this variable has a value already, and no whole solution starts here");
  return solutions;
}

bool CompetitionLines::is_unused(const std::string& name) const {
  const std::optional<VarId> var = model_.find_variable(name);
  const std::size_t number = number_in_name(name);
  return (!var || model_.zero_one->original->is_added(*var)) && number >= 1 && number <= highest_declared_;
}

void CompetitionLines::add_to(PrintedAnswer& answer) const {
  if (ending_) answer.ending = *ending_;
  std::vector<PrintedSolution> solutions;
  if (!value_lines_.empty()) solutions = are_bits() ? read_bits() : read_literals();
  if (solutions.empty() && answer.solutions.empty() && (objective_ || claim_of_solution_))
    solutions.push_back({offset_of(objective_ ? *objective_ : *claim_of_solution_)});
  std::vector<std::string> unused;
  for (PrintedSolution& solution : solutions) {
    unused.clear();
    for (const std::string& name : solution.values | std::views::keys) {
      if (is_unused(name)) unused.push_back(name);
    }
    std::erase_if(solution.values, [&](const auto& value) { return is_unused(value.first); });
    answer.solutions.push_back(std::move(solution));
  }
  if (!unused.empty())
    answer.notes.push_back(fmt::format("no constraint has {}, so any value will do", list_in_words(unused)));
  if (objective_) answer.solutions.back().values.emplace_back(printed_objective, *whole_number<Value>(*objective_));
}

}  // namespace putlog

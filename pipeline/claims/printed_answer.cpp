#include "pipeline/claims/printed_answer.hpp"

#include <algorithm>
#include <charconv>
#include <sstream>

#include "pipeline/claims/dzn.hpp"

namespace putlog {
namespace {

using Ending = PrintedAnswer::Ending;

class AnswerReader {
 public:
  AnswerReader(const Source& source, bool is_zero_one)
      : source_(source), text_(source.text), is_zero_one_(is_zero_one) {}

  PrintedAnswer read() {
    for (std::size_t next = 0; (at_ = text_.find_first_not_of(" \t\n", next)) < text_.size();) {
      next = std::min(text_.find('\n', at_), text_.size());
      const std::string_view line = text_.substr(at_, next - at_);
      if (line.starts_with("----------")) {
        end_solution();
      } else if (line.starts_with("=====")) {
        read_marker(line);
      } else if (is_competition_line(line)) {
        read_competition_line(line);
      } else if (line.starts_with('{')) {
        next = read_json();
      } else if (!line.starts_with('%')) {
        next = read_assignment();
      }
    }
    // A solver that is killed may leave half a solution, which the earlier ones outrank.
    if (open_ && !open_->values.empty() && (answer_.solutions.empty() || has_value_lines_)) end_solution();
    return std::move(answer_);
  }

 private:
  PrintedSolution& open() { return open_ ? *open_ : open_.emplace(PrintedSolution{at_}); }

  void end_solution() {
    answer_.solutions.push_back(std::move(open()));
    open_.reset();
  }

  void add(std::string name, PrintedValue value) {
    if (name == "_objective" && value.is_number_integer()) open().objective = value.get<Value>();
    if (name != "_objective" && name != "_output" && name != "_checker")
      open().values.emplace_back(std::move(name), std::move(value));
  }

  void read_marker(std::string_view line) {
    if (line.starts_with("==========")) answer_.ending = Ending::complete;
    if (line.starts_with("=====UNSATISFIABLE=====")) answer_.ending = Ending::unsatisfiable;
    if (line.starts_with("=====UNBOUNDED") || line.starts_with("=====UNSATorUNBOUNDED")) {
      throw source_.error_at(at_, "putlog cannot certify that an objective is unbounded");
    }
  }

  std::size_t read_assignment() {
    std::optional<DznAssignment> assignment = read_dzn_assignment(text_, at_);
    if (!assignment) {
      throw source_.error_at(
          at_,
          "expected `NAME = VALUE;`. If the model's output item printed this, run the solver again with "
          "`minizinc --output-mode dzn --output-objective`");
    }
    add(std::move(assignment->name), std::move(assignment->value));
    return assignment->end;
  }

  /// A solution of `--output-mode json`, or a message of `--json-stream`.
  std::size_t read_json() {
    std::size_t end = at_;
    for (int depth = 0; end < text_.size() && (depth > 0 || end == at_); ++end) {
      if (text_[end] == '"') {
        for (++end; end < text_.size() && text_[end] != '"';) end += text_[end] == '\\' ? 2U : 1U;
      } else {
        depth += text_[end] == '{' || text_[end] == '[' ? 1 : text_[end] == '}' || text_[end] == ']' ? -1 : 0;
      }
      if (depth > limits::nesting)
        throw source_.error_at(end, fmt::format("nested deeper than the limit of {}", limits::nesting));
    }
    const auto object = PrintedValue::parse(text_.substr(at_, end - at_), nullptr, false);
    if (!object.is_object()) throw source_.error_at(at_, "this is not a whole JSON object");
    const PrintedValue type = object.value("type", PrintedValue());
    if (type == "status") {
      const PrintedValue status = object.value("status", PrintedValue());
      if (status == "OPTIMAL_SOLUTION" || status == "ALL_SOLUTIONS") answer_.ending = Ending::complete;
      if (status == "UNSATISFIABLE") answer_.ending = Ending::unsatisfiable;
    } else if (type == "solution") {
      const PrintedValue::json_pointer place("/output/json");
      if (!object.contains(place))
        throw source_.error_at(at_, "this solution has no values; run the solver again with `--output-mode json`");
      for (const auto& member : object.at(place).items()) add(member.key(), member.value());
      end_solution();
    } else if (!type.is_string()) {
      for (const auto& member : object.items()) add(member.key(), member.value());
    }
    return end;
  }

  bool is_competition_line(std::string_view line) const {
    return is_zero_one_ && std::string_view("csovd").find(line[0]) != std::string_view::npos &&
           (line.size() == 1 || line[1] == ' ' || line[1] == '\t');
  }

  void read_competition_line(std::string_view line) {
    std::istringstream stream{std::string(line.substr(1))};
    const std::vector<std::string> words{std::istream_iterator<std::string>(stream), {}};
    if (words.empty()) return;
    if (line[0] == 's') {
      answer_.ending = words[0] == "OPTIMUM"         ? Ending::complete
                       : words[0] == "UNSATISFIABLE" ? Ending::unsatisfiable
                                                     : Ending::none;
    } else if (line[0] == 'o') {
      Value objective = 0;
      if (std::from_chars(words[0].data(), words[0].data() + words[0].size(), objective).ec != std::errc{})
        throw source_.error_at(at_, "expected the objective's value");
      if (open_ && !open_->values.empty() && open_->objective) end_solution();
      open().objective = objective;
    } else if (line[0] == 'v') {
      read_values(words);
    }
  }

  /// `x1 -x2`, `1 -2 0`, or MaxSAT's one digit for each variable.
  void read_values(const std::vector<std::string>& words) {
    has_value_lines_ = true;
    const bool continues = open_ && !open_->values.empty();
    if (words.size() == 1 && !continues && words[0].find_first_not_of("01") == std::string::npos) {
      for (std::size_t number = 1; const char digit : words[0]) add(fmt::format("x{}", number++), digit - '0');
      return;
    }
    for (std::string_view word : words) {
      const bool is_false = word.starts_with('-') || word.starts_with('~');
      word.remove_prefix(is_false ? 1 : 0);
      if (word.empty() || word == "0") continue;
      add(fmt::format("{}{}", std::isdigit(static_cast<unsigned char>(word[0])) != 0 ? "x" : "", word),
          is_false ? 0 : 1);
    }
  }

  const Source& source_;
  std::string_view text_;
  bool is_zero_one_;
  std::size_t at_ = 0;
  PrintedAnswer answer_;
  std::optional<PrintedSolution> open_;
  bool has_value_lines_ = false;
};

}  // namespace

PrintedAnswer read_printed_answer(const Source& source, bool is_zero_one) {
  return AnswerReader(source, is_zero_one).read();
}

}  // namespace putlog

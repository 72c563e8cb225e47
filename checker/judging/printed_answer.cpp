#include "checker/judging/printed_answer.hpp"

#include <algorithm>
#include <set>

#include "checker/judging/competition.hpp"
#include "checker/judging/dzn.hpp"

namespace putlog {
namespace {

using Ending = PrintedAnswer::Ending;

class AnswerReader {
 public:
  AnswerReader(const Source& source, const Model& model) : source_(source), text_(source.text) {
    if (model.zero_one) competition_.emplace(source, model);
  }

  PrintedAnswer read() {
    for (std::size_t next = 0; (at_ = text_.find_first_not_of(" \t\n", next)) < text_.size();) {
      next = std::min(text_.find('\n', at_), text_.size());
      const std::string_view line = text_.substr(at_, next - at_);
      if (line.starts_with("----------")) {
        end_solution();
      } else if (line.starts_with("=====")) {
        read_marker(line);
      } else if (competition_ && competition_->take(line)) {
        continue;
      } else if (line.starts_with('{')) {
        next = read_json();
      } else if (!line.starts_with('%')) {
        next = read_assignment();
      }
    }
    // A solver that is killed may leave half a solution, which the earlier ones outrank.
    if (open_ && !answer_.solutions.empty() && answer_.ending == Ending::none) {
      answer_.notes.push_back(fmt::format("{}:{}: no line of dashes ends these values, so they are passed over",
                                          source_.name, LineCounter(text_).line_at(open_->offset)));
    } else if (open_) {
      end_solution();
    }
    if (competition_) competition_->add_to(answer_);
    return std::move(answer_);
  }

 private:
  PrintedSolution& open() { return open_ ? *open_ : open_.emplace(PrintedSolution{at_}); }

  void end_solution() {
    answer_.solutions.push_back(std::move(open()));
    open_.reset();
  }

  void add(std::string name, PrintedValue value) {
    if (name != "_output" && name != "_checker") open().values.emplace_back(std::move(name), std::move(value));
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
    std::vector<std::set<std::string>> keys;  // Of each object that is open.
    const auto refuse_repeats = [&](int /*depth*/, PrintedValue::parse_event_t event, const PrintedValue& parsed) {
      if (event == PrintedValue::parse_event_t::object_start) keys.emplace_back();
      if (event == PrintedValue::parse_event_t::object_end) keys.pop_back();
      if (event == PrintedValue::parse_event_t::key && !keys.back().insert(parsed).second)
        throw source_.error_at(at_,
                               fmt::format("this object has the key {} twice", printable(parsed.get<std::string>())));
      return true;
    };
    const auto object = PrintedValue::parse(text_.substr(at_, end - at_), refuse_repeats, false);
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

  const Source& source_;
  std::string_view text_;
  std::optional<CompetitionLines> competition_;
  std::size_t at_ = 0;
  PrintedAnswer answer_;
  std::optional<PrintedSolution> open_;
};

}  // namespace

PrintedAnswer read_printed_answer(const Source& source, const Model& model) {
  return AnswerReader(source, model).read();
}

}  // namespace putlog

#include "model/opb/read_clauses.hpp"

#include <algorithm>
#include <charconv>

#include "model/opb/program_builder.hpp"
#include "support/input_file.hpp"
#include "support/limits.hpp"
#include "support/sort.hpp"

namespace putlog::opb {
namespace {

/// The words of a text, without the comments. Each runs from a word that starts with `c` to the end of its line.
class Words {
 public:
  explicit Words(std::string_view text) : text_(text) { take(); }

  /// Empty at the end.
  std::string_view peek() const { return text_.substr(start_, end_ - start_); }
  std::size_t offset() const { return start_; }

  std::string_view take() {
    constexpr std::string_view blanks = " \t\n";
    const std::string_view word = peek();
    for (bool is_comment = true; is_comment;) {
      start_ = std::min(text_.find_first_not_of(blanks, end_), text_.size());
      is_comment = text_.substr(start_).starts_with('c') && word != "p";  // As in `p cnf`.
      end_ = std::min(text_.find_first_of(is_comment ? "\n" : blanks, start_), text_.size());
    }
    return word;
  }

 private:
  std::string_view text_;
  std::size_t start_ = 0, end_ = 0;
};

class ClauseReader {
 public:
  explicit ClauseReader(const Source& source) : source_(source), words_(source.text), lines_(source.text) {}

  Program read() && {
    if (words_.peek() == "p") {
      read_header();
    } else if (has_extension(source_.name, ".cnf")) {
      throw error("expected the line `p cnf VARIABLES CLAUSES`");
    }
    if (is_weighted_) builder_.set_objective({});
    std::size_t clauses = 0;
    // SATLIB's files end in a line with a percent sign.
    for (; !words_.peek().empty() && words_.peek() != "%"; ++clauses) read_clause();
    Program program = std::move(builder_).finish();
    program.reason_for_copy = "the file holds clauses, so VeriPB checks putlog's copy of them in OPB";
    program.promised_constraints = promised_clauses_;
    program.stated_constraints = clauses;
    return program;
  }

 private:
  InputError error(std::string_view cause) const { return source_.error_at(words_.offset(), cause); }
  std::size_t line() { return lines_.line_at(words_.offset()); }

  Integer weight() {
    const std::string_view word = words_.peek();
    if (word.empty() || word.find_first_not_of("0123456789") != std::string_view::npos) {
      throw error("expected a weight, which is a whole number, or h for a hard clause");
    }
    return Integer::parse(words_.take());
  }

  std::int64_t number(std::string_view expected, std::int64_t least = 0) {
    const std::string_view word = words_.peek();
    std::int64_t value = 0;
    const auto [end, problem] = std::from_chars(word.begin(), word.end(), value);
    if (problem != std::errc{} || end != word.end() || value < least) throw error(fmt::format("expected {}", expected));
    words_.take();
    return value;
  }

  VarId variable(std::int64_t number) { return builder_.variable(fmt::format("x{}", number)); }

  void read_header() {
    const std::size_t header_line = line();
    words_.take();
    if (words_.peek() != "cnf" && words_.peek() != "wcnf") throw error("expected cnf or wcnf");
    is_weighted_ = words_.take() == "wcnf";
    const std::size_t place = words_.offset();
    const std::int64_t variables = number("the number of variables");
    if (static_cast<std::size_t>(variables) > limits::array_length) {
      throw source_.error_at(place, fmt::format("more variables than the limit of {}", limits::array_length));
    }
    // One that no clause mentions still doubles the number of solutions.
    for (std::int64_t number = 1; number <= variables; ++number) variable(number);
    promised_clauses_ = static_cast<std::size_t>(number("the number of clauses"));
    if (is_weighted_ && !words_.peek().empty() && line() == header_line) hard_weight_ = weight();
  }

  void read_clause() {
    builder_.set_line(static_cast<std::uint32_t>(line()));
    std::optional<Integer> cost;
    if (is_weighted_ && words_.peek() == "h") {
      words_.take();
    } else if (is_weighted_) {
      cost = weight();
      if (hard_weight_ && *cost >= *hard_weight_) cost.reset();
    }
    std::vector<Literal> literals;
    while (const std::int64_t literal = number("a literal, or the 0 that ends a clause", -INT64_MAX)) {
      literals.push_back(literal_of(variable(std::abs(literal)), literal > 0));
    }
    sort_unique(literals);
    if (cost) return builder_.prefer(Row::clause(literals), *cost);
    builder_.require(Row::clause(literals));
  }

  const Source& source_;
  Words words_;
  LineCounter lines_;
  ProgramBuilder builder_;
  bool is_weighted_ = true;
  std::optional<Integer> hard_weight_;
  std::size_t promised_clauses_ = 0;
};

}  // namespace

bool looks_like_clauses(std::string_view text) {
  if (text.starts_with("constraint")) return false;
  const Words words(text);
  if (words.peek() == "p" || words.peek() == "h") return true;
  if (words.peek().empty()) return text.starts_with("c ") || text.starts_with("c\n");
  // A row of OPB may start with a number too, but has more than numbers on its line.
  const std::string_view rest = text.substr(words.offset());
  const std::size_t other = rest.find_first_not_of("0123456789- \t");
  return other == std::string_view::npos || rest[other] == '\n' || rest.substr(other).starts_with("c ");
}

Program read_clauses(const Source& source) { return ClauseReader(source).read(); }

}  // namespace putlog::opb

#include "model/opb/read_program.hpp"

#include <algorithm>
#include <charconv>

#include "model/opb/program_builder.hpp"

namespace putlog::opb {
namespace {

bool is_decimal(char c) { return c >= '0' && c <= '9'; }
bool starts_name(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool continues_name(char c) {
  return is_decimal(c) || starts_name(c) || c == '-' || c == '^' || c == '[' || c == ']' || c == '{' || c == '}';
}

/// VeriPB may take a machine integer for a row whose numbers fit one, and overflow in bringing it to normal form.
bool may_overflow(const Row& row, bool is_turned) {
  Integer reach = std::max(row.degree, -row.degree);
  for (const Term& term : row.terms) reach += std::max(term.weight, -term.weight);
  if (reach.is_word()) return false;
  const Integer past_128_bits = Integer(__int128{1} << 64) * Integer(__int128{1} << 64);
  if (std::ranges::any_of(row.terms,
                          [&](const Term& term) { return std::max(term.weight, -term.weight) > past_128_bits; }))
    return false;
  Row normal = row;
  normal.normalise();
  const bool is_normal = !is_turned && normal.terms.size() == row.terms.size() && !normal.is_trivial() &&
                         std::ranges::all_of(row.terms, [](const Term& term) { return term.weight.is_positive(); });
  return !is_normal;
}

/// From the first line, as in `* #variable= 5 #constraint= 4`.
std::size_t promised(std::string_view text, std::string_view label) {
  text = text.substr(0, text.find('\n'));
  const std::size_t at = text.find(label);
  if (!text.starts_with('*') || at == std::string_view::npos) return 0;
  text.remove_prefix(std::min(text.find_first_not_of(" \t", at + label.size()), text.size()));
  std::size_t count = 0;
  std::from_chars(text.begin(), text.end(), count);
  return count;
}

class ProgramReader {
 public:
  explicit ProgramReader(const Source& source) : source_(source), text_(source.text) {}

  Program read() && {
    for (std::uint32_t line = 1; at_ < text_.size(); ++line) {
      builder_.set_line(line);
      advance(0);
      if (peek() != '\n' && peek() != '*') read_item(line);
      at_ = std::min(text_.find('\n', at_), text_.size()) + 1;
    }
    if (top_cost_) {
      builder_.set_line(soft_line_);
      builder_.require_cost_below(*top_cost_);
    }
    Program program = std::move(builder_).finish();
    if (is_misread_)
      program.reason_for_copy = "VeriPB may misread a row or a label of the file, so it checks a normalised copy";
    if (has_products_ || soft_line_ != 0)
      program.reason_for_copy = "the file has products or soft constraints, so VeriPB checks putlog's linearised copy";
    program.promised_constraints = promised(text_, "#constraint=");
    program.promised_variables = promised(text_, "#variable=");
    program.stated_constraints = constraints_;
    return program;
  }

 private:
  char peek(std::size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\n'; }
  InputError error(std::string_view cause) const { return source_.error_at(at_, cause); }

  std::string_view advance(std::size_t count) {
    const std::string_view passed = text_.substr(at_, count);
    for (at_ += count; peek() == ' ' || peek() == '\t';) ++at_;
    return passed;
  }

  bool accept(std::string_view symbol) {
    return text_.substr(at_).starts_with(symbol) && !advance(symbol.size()).empty();
  }

  std::size_t run_of(std::size_t length, bool (*belongs)(char)) const {
    while (belongs(peek(length))) ++length;
    return length;
  }

  bool at_number() const { return is_decimal(peek(peek() == '+' || peek() == '-' ? 1 : 0)); }
  bool at_literal() const { return peek() == '~' || starts_name(peek()); }

  Integer number() {
    const std::size_t length = run_of(1, is_decimal);
    if (peek(length) == '.') throw error("expected an integer; scale the row to remove its fractions");
    return Integer::parse(advance(length));
  }

  Literal literal() {
    const bool is_positive = !accept("~");
    if (!starts_name(peek())) throw error("expected a variable");
    const std::size_t length = run_of(1, continues_name);
    if (length < 2) throw error("VeriPB needs two characters at least in a variable's name");
    return literal_of(builder_.variable(advance(length)), is_positive);
  }

  Literal product() {
    const Literal first = literal();
    if (!at_literal()) return first;
    has_products_ = true;
    std::vector<Literal> factors = {first};
    while (at_literal()) factors.push_back(literal());
    return builder_.product(std::move(factors));
  }

  /// An objective may end in a constant, which goes to the other side.
  Row sum(bool is_objective) {
    Row row;
    while (at_number()) {
      Integer weight = number();
      if (is_objective && peek() == ';') {
        row.degree = -weight;
        break;
      }
      row.terms.push_back({std::move(weight), product()});
    }
    if (at_literal()) throw error("expected a coefficient, as in +1 x1");
    return row;
  }

  Integer cost() {
    if (!at_number() || peek() == '-') throw error("expected a cost, which is not negative");
    return number();
  }

  void read_item(std::uint32_t line) {
    const std::size_t start = at_;
    const bool is_maximised = accept("max:"), is_soft = !is_maximised && accept("soft:");
    if (!is_maximised && !is_soft && !accept("min:")) {
      read_constraint();
    } else if (builder_.has_objective()) {
      throw source_.error_at(start, "this is a second objective");
    } else if (is_soft) {
      soft_line_ = line;
      if (peek() != ';') top_cost_ = cost();
      builder_.set_objective({});
    } else {
      const Row objective = sum(true);
      builder_.set_objective(is_maximised ? objective.opposite_sense() : objective, is_maximised);
    }
    if (!accept(";")) throw error("expected ; on this line");
    if (peek() != '\n' && peek() != '*') throw error("expected the end of the line: VeriPB reads one item from each");
  }

  std::optional<Integer> cost_of_violation() {
    if (peek() != '[') return std::nullopt;
    if (soft_line_ == 0) throw error("a soft constraint needs a line `soft: ;` or `soft: TOP ;` before it");
    advance(1);
    Integer weight = cost();
    if (!accept("]")) throw error("expected ]");
    return weight;
  }

  void read_constraint() {
    ++constraints_;
    const std::optional<Integer> cost = cost_of_violation();
    const bool has_label = peek() == '@';
    if (has_label && advance(run_of(1, continues_name)).find('-') != std::string_view::npos) is_misread_ = true;
    Row row = sum(false);
    if (has_label && peek() == '=') throw error("VeriPB allows no label on an equation");
    const bool is_equation = accept("="), is_at_most = !is_equation && accept("<=");
    if (!is_equation && !is_at_most && !accept(">=")) throw error("expected a coefficient, >=, <= or = on this line");
    if (!at_number()) throw error("expected an integer");
    row.degree = number();
    // A sum cannot be both too low and too high, so a soft equation costs once at most.
    const auto state = [&](Row half) {
      is_misread_ = is_misread_ || may_overflow(half, is_at_most);
      cost ? builder_.prefer(std::move(half), *cost) : builder_.require(std::move(half));
    };
    if (!is_at_most) state(row);
    if (is_at_most || is_equation) state(row.opposite_sense());
  }

  const Source& source_;
  std::string_view text_;
  std::size_t at_ = 0;
  ProgramBuilder builder_;
  std::size_t constraints_ = 0;
  std::uint32_t soft_line_ = 0;
  std::optional<Integer> top_cost_;
  bool has_products_ = false, is_misread_ = false;
};

}  // namespace

bool looks_like_program(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  return text.starts_with("min:") || text.starts_with("max:") || text.starts_with("soft:") ||
         text.substr(0, 1).find_first_of("*+-@[<=>0123456789") == 0;
}

Program read_program(const Source& source) { return ProgramReader(source).read(); }

}  // namespace putlog::opb

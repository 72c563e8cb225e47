#include "model/opb/read_program.hpp"

#include <algorithm>

#include "model/model.hpp"

namespace putlog::opb {
namespace {

bool is_decimal(char c) { return c >= '0' && c <= '9'; }
bool starts_name(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool continues_name(char c) {
  return is_decimal(c) || starts_name(c) || c == '-' || c == '^' || c == '[' || c == ']' || c == '{' || c == '}';
}

/// The length of the character that the text starts with, or zero if that is not well formed.
std::size_t utf8_length(std::string_view text) {
  const auto byte = [&](std::size_t at) { return at < text.size() ? static_cast<unsigned char>(text[at]) : 0U; };
  const unsigned lead = byte(0);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  unsigned code = lead & (0x7FU >> length);
  for (std::size_t at = 1; at < length; ++at) {
    if ((byte(at) & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte(at) & 0x3F);
  }
  const bool is_overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  return is_overlong || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : length;
}

Row opposite_sense(Row row) {
  for (Term& term : row.terms) term.weight = -term.weight;
  row.degree = -row.degree;
  return row;
}

class ProgramReader {
 public:
  explicit ProgramReader(const Source& source) : source_(source), text_(source.text) {}

  Program read() {
    for (; at_ < text_.size(); ++line_) {
      advance(0);
      if (peek() != '\n' && peek() != '*') read_item();
      at_ = std::min(text_.find('\n', at_), text_.size()) + 1;
    }
    program_.unused_prefix = "aux_";
    while (std::ranges::any_of(program_.names,
                               [&](const auto& name) { return name.starts_with(program_.unused_prefix); })) {
      program_.unused_prefix += '_';
    }
    return std::move(program_);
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
    const std::string_view name = advance(length);
    auto known = vars_.find(name);
    if (known == vars_.end()) known = vars_.emplace(name, program_.names.add(std::string(name))).first;
    return literal_of(known->second, is_positive);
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
      row.terms.push_back({std::move(weight), literal()});
      if (at_literal()) throw error("expected a coefficient; products of variables are not supported");
    }
    if (at_literal()) throw error("expected a coefficient, as in +1 x1; only linear OPB is supported");
    return row;
  }

  void read_item() {
    const std::size_t start = at_;
    if (const bool is_maximised = accept("max:"); is_maximised || accept("min:")) {
      if (program_.objective) throw source_.error_at(start, "this is a second objective");
      program_.is_maximised = is_maximised;
      program_.objective = is_maximised ? opposite_sense(sum(true)) : sum(true);
      program_.objective->normalise();
    } else {
      read_constraint();
    }
    if (!accept(";")) throw error("expected ; on this line");
    if (peek() != '\n' && peek() != '*') throw error("expected the end of the line: VeriPB reads one item from each");
  }

  void read_constraint() {
    const bool has_label = peek() == '@';
    if (has_label) advance(run_of(1, continues_name));
    Row row = sum(false);
    if (has_label && peek() == '=') throw error("VeriPB allows no label on an equation");
    const bool is_equation = accept("="), is_at_most = !is_equation && accept("<=");
    if (!is_equation && !is_at_most && !accept(">=")) throw error("expected a coefficient, >=, <= or = on this line");
    if (!at_number()) throw error("expected an integer");
    row.degree = number();
    if (!is_at_most) program_.add(row, line_);
    if (is_at_most || is_equation) program_.add(opposite_sense(std::move(row)), line_);
  }

  const Source& source_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::uint32_t line_ = 1;
  NameMap<VarId> vars_;
  Program program_;
};

}  // namespace

bool looks_like_program(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
  return text.starts_with("min:") || text.starts_with("max:") ||
         text.substr(0, 1).find_first_of("*+-@<=>0123456789") == 0;
}

void make_utf8(std::string& text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return;
  std::string mended;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t length = utf8_length(rest);
    const auto byte = static_cast<unsigned char>(rest.front());
    mended += rest.substr(0, length);
    if (length == 0) mended += {static_cast<char>(0xC0 | byte >> 6), static_cast<char>(byte & 0xBF)};
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  text = std::move(mended);
}

Program read_program(const Source& source) { return ProgramReader(source).read(); }

}  // namespace putlog::opb

#include "model/flatzinc/syntax.hpp"

#include <algorithm>
#include <charconv>

namespace putlog::flatzinc {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool starts_name(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool continues_name(char c) { return starts_name(c) || is_digit(c); }
bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

}  // namespace

using Kind = Expression::Kind;

Parser::Parser(const Source& source) : source_(source), text_(source.text) { advance(0); }

void Parser::advance(std::size_t bytes) {
  offset_ += bytes;
  while (true) {
    if (is_space(peek())) {
      ++offset_;
    } else if (peek() == '%') {
      offset_ = std::min(text_.find('\n', offset_), text_.size());
    } else if (peek() == '/' && peek(1) == '*') {
      const std::size_t end = text_.find("*/", offset_ + 2);
      if (end == std::string_view::npos) throw source_.error_at(offset_, "this comment is never closed");
      offset_ = end + 2;
    } else {
      return;
    }
  }
}

bool Parser::accept(std::string_view word) {
  if (peek() != word.front() || !text_.substr(offset_).starts_with(word)) return false;
  if (continues_name(word.back()) && continues_name(peek(word.size()))) return false;
  advance(word.size());
  return true;
}

void Parser::expect(std::string_view word) {
  if (!accept(word)) throw expected(fmt::format("'{}'", word));
}

InputError Parser::expected(std::string_view what) const {
  return source_.error_at(offset_, fmt::format("expected {}{}", what, at_end() ? ", but the file ends" : ""));
}

void Parser::check_depth(int depth) const {
  if (depth > limits::nesting) {
    throw source_.error_at(offset_, fmt::format("nested deeper than the limit of {}", limits::nesting));
  }
}

Expression Parser::name() {
  if (!starts_name(peek())) throw expected("a name");
  std::size_t length = 1;
  while (continues_name(peek(length))) ++length;
  Expression name{.kind = Kind::name, .offset = offset_, .text = text_.substr(offset_, length)};
  advance(length);
  return name;
}

Expression Parser::name_or_boolean() {
  Expression word = name();
  if (word.text == "true" || word.text == "false") {
    word.kind = Kind::boolean;
    word.number = word.text == "true" ? 1 : 0;
  }
  return word;
}

Expression Parser::within_limit(Expression number) const {
  if (fits_value(number.number)) return number;
  throw source_.error_at(number.offset, "this integer is beyond the limit of 2^62 in magnitude");
}

Expression Parser::number_or_infinity() {
  Expression number{.offset = offset_};
  const bool negative = peek() == '-';
  if (accept("infinity") || accept("+infinity") || accept("-infinity")) {
    number.number = negative ? -limits::magnitude - 1 : limits::magnitude + 1;
    return number;
  }
  std::size_t length = negative || peek() == '+' ? 1 : 0;
  int base = 10;
  if (peek(length) == '0' && (peek(length + 1) == 'x' || peek(length + 1) == 'o')) {
    base = peek(length + 1) == 'x' ? 16 : 8;
    length += 2;
  }
  std::uint64_t digits = 0;
  const char* const start = text_.data() + offset_;
  const auto [end, problem] = std::from_chars(start + length, text_.data() + text_.size(), digits, base);
  if (problem == std::errc::invalid_argument) throw expected("a number");
  length = static_cast<std::size_t>(end - start);

  if (base == 10 && ((peek(length) == '.' && is_digit(peek(length + 1))) || (peek(length) | ' ') == 'e')) {
    double ignored = 0;
    const char* const unsigned_start = is_digit(*start) ? start : start + 1;
    length =
        static_cast<std::size_t>(std::from_chars(unsigned_start, text_.data() + text_.size(), ignored).ptr - start);
    number.kind = Kind::real;
  } else {
    const Wide size = problem == std::errc{} ? digits : UINT64_MAX;
    number.number = clamp_to_value(negative ? -size : size);
  }
  number.text = text_.substr(offset_, length);
  advance(length);
  return number;
}

Expression Parser::string() {
  if (peek() != '"') throw expected("a string");
  std::size_t length = 1;
  for (; peek(length) != '"'; length += peek(length) == '\\' ? 2U : 1U) {
    if (offset_ + length >= text_.size() || peek(length) == '\n') {
      throw source_.error_at(offset_, "this string is never closed");
    }
  }
  Expression string{.kind = Kind::string, .offset = offset_, .text = text_.substr(offset_ + 1, length - 1)};
  advance(length + 1);
  return string;
}

template <typename ReadItem>
std::vector<Expression> Parser::list(std::string_view closer, ReadItem read_item) {
  std::vector<Expression> items;
  while (!accept(closer)) {
    // An item takes far more memory than its text, so the rest of a long list is counted before it is read.
    constexpr std::size_t long_list = 1 << 16;
    const std::string_view rest =
        items.size() == long_list ? text_.substr(offset_, text_.find(closer, offset_) - offset_) : "";
    if (items.size() + static_cast<std::size_t>(std::ranges::count(rest, ',')) >= limits::array_length) {
      throw source_.error_at(offset_, fmt::format("a list is longer than the limit of {}", limits::array_length));
    }
    read_item(items);
    if (!accept(",") && peek() != closer.front()) throw expected(fmt::format("',' or '{}'", closer));
  }
  return items;
}

Expression Parser::expression(int depth) {
  check_depth(depth);
  const auto item = [&](std::vector<Expression>& items) { items.push_back(expression(depth + 1)); };
  const std::size_t start = offset_;
  if (accept("[")) return {.kind = Kind::array, .offset = start, .items = list("]", item)};
  if (accept("{")) return {.kind = Kind::set, .offset = start, .items = list("}", item)};
  if (peek() == '"') return string();
  if (starts_name(peek())) {
    Expression word = name_or_boolean();
    if (accept("(")) {
      word.kind = Kind::call;
      word.items = list(")", item);
    } else if (accept("[")) {
      word.kind = Kind::access;
      word.number = number().number;
      expect("]");
    }
    return word;
  }
  if (!is_digit(peek()) && peek() != '-' && peek() != '+') throw expected("an expression");
  Expression first = number_or_infinity();
  if (!accept("..")) return within_limit(std::move(first));
  // A range may run past the limit, and is then open on that side. It may not lie wholly beyond.
  Expression last = number_or_infinity();
  if (first.number > 0) within_limit(first);
  if (last.number < 0) within_limit(last);
  return {.kind = Kind::range, .offset = start, .items = {std::move(first), std::move(last)}};
}

Expression Parser::json(int depth) {
  check_depth(depth);
  const auto item = [&](std::vector<Expression>& items) { items.push_back(json(depth + 1)); };
  const auto member = [&](std::vector<Expression>& items) {
    items.push_back(string());
    expect(":");
    item(items);
  };
  const std::size_t start = offset_;
  if (accept("[")) return {.kind = Kind::array, .offset = start, .items = list("]", item)};
  if (accept("{")) return {.kind = Kind::object, .offset = start, .items = list("}", member)};
  if (peek() == '"') return string();
  if (is_digit(peek()) || peek() == '-') return number();
  if (peek() == 't' || peek() == 'f' || peek() == 'n') {
    Expression word = name_or_boolean();
    if (word.kind == Kind::boolean || word.text == "null") return word;
  }
  throw source_.error_at(start, "expected a JSON value");
}

std::vector<Expression> Parser::annotations() {
  std::vector<Expression> annotations;
  while (accept("::")) annotations.push_back(expression());
  return annotations;
}

void Parser::skip_item() {
  while (!accept(";")) {
    if (at_end()) throw expected("';'");
    advance(1);
  }
}

}  // namespace putlog::flatzinc

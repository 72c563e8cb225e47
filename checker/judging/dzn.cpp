#include "checker/judging/dzn.hpp"

#include <charconv>

namespace putlog {
namespace {

class DznReader {
 public:
  struct Unreadable {};

  DznReader(std::string_view text, std::size_t offset) : text_(text), at_(offset) {}

  DznAssignment assignment() {
    std::string assigned = name();
    expect("=");
    PrintedValue read = value(0);
    expect(";");
    return {std::move(assigned), std::move(read), at_};
  }

 private:
  char peek() {
    at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size());
    return at_ < text_.size() ? text_[at_] : '\0';
  }

  bool accept(std::string_view word) {
    if (peek() != word.front() || !text_.substr(at_).starts_with(word)) return false;
    at_ += word.size();
    return true;
  }

  void expect(std::string_view word) {
    if (!accept(word)) throw Unreadable{};
  }

  std::string up_to_quote(char quote) {
    const std::size_t start = ++at_;
    while (at_ < text_.size() && text_[at_] != quote) at_ += text_[at_] == '\\' ? 2U : 1U;
    if (at_ >= text_.size()) throw Unreadable{};
    return std::string(text_.substr(start, at_++ - start));
  }

  std::string name() {
    if (peek() == '\'') return replaced(replaced(up_to_quote('\''), "\\'", "'"), "\\\\", "\\");
    const std::size_t start = at_;
    while (at_ < text_.size() && (std::isalnum(static_cast<unsigned char>(text_[at_])) != 0 || text_[at_] == '_'))
      ++at_;
    if (at_ == start) throw Unreadable{};
    return std::string(text_.substr(start, at_ - start));
  }

  /// An item that a colon follows is an index, and goes to `indices`.
  PrintedValue list(std::string_view closer, int depth, PrintedValue* indices = nullptr) {
    PrintedValue items = PrintedValue::array();
    while (!accept(closer)) {
      if (accept(",")) continue;
      PrintedValue item = value(depth + 1);
      (indices != nullptr && accept(":") ? *indices : items).push_back(std::move(item));
    }
    return items;
  }

  /// A list, or a matrix, whose first row may hold the indices of the columns.
  PrintedValue array(int depth) {
    PrintedValue rows = PrintedValue::array(), of_rows = rows, of_columns = rows;
    if (!accept("|")) {
      rows = list("]", depth, &of_rows);
    } else {
      while (!accept("]")) {
        PrintedValue indices = PrintedValue::array(), row = list("|", depth, &indices);
        if (!row.empty()) rows.push_back(row);
        (row.empty() ? of_columns : of_rows)
            .insert((row.empty() ? of_columns : of_rows).end(), indices.begin(), indices.end());
      }
    }
    if (of_rows.empty() && of_columns.empty()) return rows;
    return {{"items", std::move(rows)}, {"indices", PrintedValue::array({of_rows, of_columns})}};
  }

  PrintedValue number() {
    const char *const start = text_.data() + at_, *const last = text_.data() + text_.size();
    Value integer = 0;
    double real = 0;
    auto [end, problem] = std::from_chars(start, last, integer);
    if (problem != std::errc{}) throw Unreadable{};
    const bool is_real = last - end > 1 && (*end == 'e' || (*end == '.' && end[1] != '.'));
    at_ = static_cast<std::size_t>((is_real ? std::from_chars(start, last, real).ptr : end) - text_.data());
    return is_real ? PrintedValue(real) : PrintedValue(integer);
  }

  PrintedValue simple_value(int depth) {
    if (accept("<>")) return nullptr;
    if (accept("[")) return array(depth);
    if (accept("(")) return list(")", depth);
    if (accept("{")) return {{"set", list("}", depth)}};
    if (peek() == '"') return {{"text", up_to_quote('"')}};
    if (peek() == '-' || std::isdigit(static_cast<unsigned char>(peek())) != 0) return number();
    std::string word = name();
    if (word == "true" || word == "false") return word == "true";
    if (!accept("(")) return word;
    PrintedValue arguments = list(")", depth);
    if (word.starts_with("array") && !arguments.empty())
      return {{"items", arguments.back()}, {"indices", PrintedValue(arguments.begin(), arguments.end() - 1)}};
    return {{"call", word}, {"of", std::move(arguments)}};
  }

  PrintedValue value(int depth) {
    if (depth > limits::nesting) throw Unreadable{};
    PrintedValue read = simple_value(depth);
    if (accept("..")) read = {{"set", PrintedValue::array({PrintedValue::array({read, simple_value(depth)})})}};
    if (!read.contains("set") || !accept("union")) return read;
    for (const PrintedValue rest = value(depth + 1);
         const PrintedValue& part : rest.contains("set") ? rest["set"] : throw Unreadable{})
      read["set"].push_back(part);
    return read;
  }

  std::string_view text_;
  std::size_t at_;
};

}  // namespace

std::optional<DznAssignment> read_dzn_assignment(std::string_view text, std::size_t offset) {
  try {
    return DznReader(text, offset).assignment();
  } catch (const DznReader::Unreadable&) {
    return std::nullopt;
  }
}

}  // namespace putlog

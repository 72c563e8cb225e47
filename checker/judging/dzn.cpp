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
    if (peek() == '\'') return up_to_quote('\'');
    const std::size_t start = at_;
    while (at_ < text_.size() && (std::isalnum(static_cast<unsigned char>(text_[at_])) != 0 || text_[at_] == '_'))
      ++at_;
    if (at_ == start) throw Unreadable{};
    return std::string(text_.substr(start, at_ - start));
  }

  /// Commas and a matrix's bars both separate, and an index, which a colon follows, is passed over.
  PrintedValue list(std::string_view closer, int depth) {
    PrintedValue items = PrintedValue::array();
    while (!accept(closer)) {
      if (accept(",") || accept("|")) continue;
      PrintedValue item = value(depth + 1);
      if (!accept(":")) items.push_back(std::move(item));
    }
    return items;
  }

  PrintedValue simple_value(int depth) {
    if (accept("<>")) return nullptr;
    if (accept("[")) return list("]", depth);
    if (accept("(")) return list(")", depth);
    if (accept("{")) return {{"set", list("}", depth)}};
    if (peek() == '"') return up_to_quote('"');
    if (peek() == '-' || std::isdigit(static_cast<unsigned char>(peek())) != 0) {
      Value number = 0;
      const auto [end, problem] = std::from_chars(text_.data() + at_, text_.data() + text_.size(), number);
      if (problem != std::errc{}) throw Unreadable{};
      at_ = static_cast<std::size_t>(end - text_.data());
      return number;
    }
    std::string word = name();
    if (word == "true" || word == "false") return word == "true";
    if (!accept("(")) return word;
    PrintedValue arguments = list(")", depth);
    if (word.starts_with("array") && !arguments.empty()) return arguments.back();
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

#include "app/jobs/explain/minizinc_syntax.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/limits.hpp"
#include "support/source.hpp"

namespace putlog {
namespace {

bool is_in_word(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  /// Up to a closing bracket or `endif`, which it takes too.
  std::vector<Token> group(int depth = 0) {
    if (depth > limits::nesting) throw InputError("the model is nested deeper than the limit of {}", limits::nesting);
    std::vector<Token> tokens;
    for (skip_blanks(); at_ < text_.size(); skip_blanks()) {
      const std::size_t start = at_;
      take_token(depth);
      const std::string_view word = text_.substr(start, at_ - start);
      if (depth > 0 && (word == ")" || word == "]" || word == "}" || word == "endif")) break;
      std::vector<Token> inner =
          word == "(" || word == "[" || word == "{" || word == "if" ? group(depth + 1) : std::vector<Token>();
      tokens.push_back({text_.substr(start, at_ - start), std::move(inner)});
    }
    return tokens;
  }

 private:
  std::string_view rest() const { return text_.substr(at_); }
  void skip_past(std::string_view end, std::size_t from) {
    at_ = std::min(std::min(text_.find(end, from), text_.size()) + end.size(), text_.size());
  }

  void skip_blanks() {
    while ((at_ = std::min(text_.find_first_not_of(" \t\n\f\r", at_), text_.size())) < text_.size()) {
      if (!rest().starts_with('%') && !rest().starts_with("/*")) return;
      rest().starts_with('%') ? skip_past("\n", at_) : skip_past("*/", at_ + 2);
    }
  }

  /// A string may hold expressions, as `\(x)`, and those may hold strings.
  void take_string(int depth) {
    for (++at_; at_ < text_.size() && text_[at_] != '"';) {
      const bool opens = rest().starts_with("\\(");
      at_ = std::min(at_ + (text_[at_] == '\\' ? 2 : 1), text_.size());
      if (opens) group(depth + 1);
    }
    at_ = std::min(at_ + 1, text_.size());
  }

  void take_token(int depth) {
    if (text_[at_] == '"') return take_string(depth);
    if (text_[at_] == '\'') return skip_past("'", at_ + 1);
    if (is_in_word(text_[at_]))
      return void(at_ += static_cast<std::size_t>(std::ranges::find_if_not(rest(), is_in_word) - rest().begin()));
    for (const std::string_view symbol :
         {"<->", "->", "<-", "\\/", "/\\", "::", "..", "==", "<=", ">=", "!=", "∧", "∨", "→", "←", "↔", "⟷", "⊻"}) {
      if (rest().starts_with(symbol)) return void(at_ += symbol.size());
    }
    ++at_;
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace

bool Token::is_name() const {
  return inner.empty() && (text.front() == '\'' || std::isalpha(static_cast<unsigned char>(text.front())) != 0 ||
                           (text.front() == '_' && text.size() > 1));
}

std::vector<Token> tokens_of(std::string_view text) { return Scanner(text).group(); }

std::string_view text_of(Tokens tokens) {
  return tokens.empty() ? std::string_view() : std::string_view(tokens.front().text.begin(), tokens.back().text.end());
}

std::string one_line(Tokens tokens) {
  std::string line;
  for (const char* end = nullptr; const Token& token : tokens) {
    if (std::exchange(end, token.text.end()) != token.text.begin() && !line.empty()) line += ' ';
    if (token.inner.empty()) {
      line += token.text;
    } else {
      line += token.is_conditional() ? "if " + one_line(token.inner) + " endif"
                                     : token.text.front() + one_line(token.inner) + token.text.back();
    }
  }
  return line;
}

std::string string_literal(std::string_view text) {
  return fmt::format("\"{}\"", replaced(replaced(std::string(text), "\\", "\\\\"), "\"", "\\\""));
}

std::vector<Tokens> split(Tokens tokens, std::initializer_list<std::string_view> separators) {
  const bool ends_let = std::ranges::count(separators, ";") + std::ranges::count(separators, ",") +
                            std::ranges::count(separators, "then") >
                        0;
  std::vector<Tokens> parts;
  auto first = tokens.begin();
  for (auto next = first; next != tokens.end() && (ends_let || !next->is("let")); ++next) {
    if (std::ranges::count(separators, next->text) > 0) parts.emplace_back(std::exchange(first, next + 1), next);
  }
  parts.emplace_back(first, tokens.end());
  return parts;
}

bool has_word(Tokens tokens, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(tokens, [&](const Token& token) { return std::ranges::count(words, token.text) > 0; });
}

std::optional<Declaration> declaration_in(Tokens item) {
  const auto colon = std::ranges::find(item, ":", &Token::text), sign = std::ranges::find(item, "=", &Token::text);
  if (colon >= sign || colon == item.begin() || colon + 1 == item.end() ||
      has_word(item.first(1), {"constraint", "solve", "predicate", "function", "test", "output", "annotation"}))
    return std::nullopt;
  const bool is_function = colon + 2 != item.end() && colon[2].is_group('(');
  if (is_function) return std::nullopt;
  return Declaration{{item.begin(), colon}, colon[1].text, {sign == item.end() ? sign : sign + 1, item.end()}};
}

}  // namespace putlog

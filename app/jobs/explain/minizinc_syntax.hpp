// As much of MiniZinc's syntax as it takes to find its items and to cut its constraints. The text must be well formed.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace putlog {

/// A word, a number, a symbol, a whole string, or brackets with all that they hold. `if ... endif` is such a group too.
struct Token {
  std::string_view text;          // Of the whole group.
  std::vector<Token> inner = {};  // Without the brackets.

  bool is(std::string_view word) const { return text == word; }
  bool is_group(char opener) const { return text.size() > 1 && text.front() == opener; }
  bool is_conditional() const { return text.starts_with("if") && !inner.empty(); }
  bool is_name() const;
};
using Tokens = std::span<const Token>;

std::vector<Token> tokens_of(std::string_view text);
/// From the first token to the last, with the comments between them.
std::string_view text_of(Tokens tokens);
/// The same on one line, and without the comments.
std::string one_line(Tokens tokens);
std::string string_literal(std::string_view text);
/// A `let` holds all that follows it.
std::vector<Tokens> split(Tokens tokens, std::initializer_list<std::string_view> separators);
bool has_word(Tokens tokens, std::initializer_list<std::string_view> words);

/// `var 0..9: x = 3`, at the top or as a parameter.
struct Declaration {
  Tokens type;
  std::string_view name;
  Tokens value;

  bool is_variable() const { return has_word(type, {"var", "any"}); }
  bool is_array() const { return type.front().is("array") || type.front().is("list"); }
};
std::optional<Declaration> declaration_in(Tokens item);

}  // namespace putlog

#include "app/jobs/explain/split_items.hpp"

#include <algorithm>

namespace putlog {
namespace {

std::size_t past_blanks(std::string_view text, std::size_t at) {
  while ((at = text.find_first_not_of(" \t\n\f", at)) < text.size()) {
    if (text[at] == '%') {
      at = text.find('\n', at);
    } else if (text.substr(at).starts_with("/*")) {
      at = std::min(text.find("*/", at + 2), text.size()) + 2;
    } else {
      return at;
    }
  }
  return text.size();
}

std::size_t past_closer(std::string_view text, std::size_t at, char closer);

/// A string may hold expressions, as `\(x)`, and those may hold strings.
std::size_t past_string(std::string_view text, std::size_t at) {
  for (++at; at < text.size() && text[at] != '"';) {
    at = text.substr(at).starts_with("\\(") ? past_closer(text, at + 2, ')') : at + (text[at] == '\\' ? 2 : 1);
  }
  return at + 1;
}

/// Past the first `closer` that is outside brackets, strings, quoted names and comments.
std::size_t past_closer(std::string_view text, std::size_t at, char closer) {
  for (int depth = 0; (at = past_blanks(text, at)) < text.size();) {
    const char c = text[at];
    if (c == closer && depth == 0) return at + 1;
    depth += c == '(' || c == '{' ? 1 : c == ')' || c == '}' ? -1 : 0;
    at = c == '"' ? past_string(text, at) : c == '\'' ? std::min(text.find('\'', at + 1), text.size()) + 1 : at + 1;
  }
  return text.size();
}

/// MiniZinc has it after the keyword, and FlatZinc in an annotation.
std::string name_in(std::string_view item, std::size_t after_keyword) {
  constexpr std::string_view annotation = "mzn_constraint_name(";
  std::size_t at = past_blanks(item, after_keyword);
  if (item.substr(at).starts_with("::")) {
    at = past_blanks(item, at + 2);
  } else {
    at = std::min(item.find(annotation), item.size()) + annotation.size();
  }
  return at < item.size() && item[at] == '"' ? std::string(item.substr(at + 1, past_string(item, at) - at - 2)) : "";
}

}  // namespace

std::vector<ConstraintItem> constraint_items_of(std::string_view text) {
  constexpr std::string_view keyword = "constraint";
  std::vector<ConstraintItem> items;
  for (std::size_t begin = 0, end = 0; (begin = past_blanks(text, end)) < text.size();) {
    end = past_closer(text, begin, ';');
    const std::string_view item = text.substr(begin, end - begin);
    if (!item.starts_with(keyword) || item.size() == keyword.size()) continue;
    const auto next = static_cast<unsigned char>(item[keyword.size()]);
    if (std::isalnum(next) == 0 && next != '_') items.push_back({begin, end, name_in(item, keyword.size())});
  }
  return items;
}

}  // namespace putlog

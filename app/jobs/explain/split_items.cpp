#include "app/jobs/explain/split_items.hpp"

#include <algorithm>

#include "app/jobs/explain/minizinc_syntax.hpp"

namespace putlog {
namespace {

/// MiniZinc has it after the keyword, and FlatZinc in an annotation.
std::string name_in(Tokens item) {
  Tokens name = item.size() > 2 && item[1].is("::") ? item.subspan(2) : Tokens();
  if (const auto call = std::ranges::find(item, "mzn_constraint_name", &Token::text); item.end() - call > 1)
    name = call[1].inner;
  const std::string_view text = name.empty() ? "" : name.front().text;
  return text.size() > 1 && text.starts_with('"') ? std::string(text.substr(1, text.size() - 2)) : "";
}

}  // namespace

std::vector<ConstraintItem> constraint_items_of(std::string_view text) {
  const std::vector<Token> tokens = tokens_of(text);
  const auto offset_of = [&](const char* place) { return static_cast<std::size_t>(place - text.data()); };
  std::vector<ConstraintItem> items;
  for (const Tokens item : split(tokens, {";"})) {
    if (item.size() < 2 || !item.front().is("constraint")) continue;
    const Token& last = &item.back() == &tokens.back() ? item.back() : *(&item.back() + 1);
    items.push_back({offset_of(item.front().text.begin()), offset_of(last.text.end()), name_in(item)});
  }
  return items;
}

}  // namespace putlog

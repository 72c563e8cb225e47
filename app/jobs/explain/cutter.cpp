#include "app/jobs/explain/cutter.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace putlog {
namespace {

/// Of an array that is read by an index of an inner loop, and so is shown whole.
constexpr int most_shown_items = 12;
constexpr std::size_t deepest_call = 4;

bool is_string(const Token& token) { return token.text.starts_with('"'); }

}  // namespace

Cutter::Cutter(const Outline& outline, std::span<const ItemId> items, Wrap wrap) : outline_(outline), wrap_(wrap) {
  Scope top{};
  for (const auto& [item, declaration] : outline.declarations) declare(declaration, top);
  for (const auto& [name, definitions] : outline.callables) {
    const auto gives_variables = [](Tokens item) { return has_word(item, {"predicate", "var", "any"}); };
    if (std::ranges::any_of(definitions, gives_variables)) top.names[name] = Kind::variable;
  }
  globals_ = top.names;
  for (const ItemId id : items) {
    Scope scope = top;
    scope.item = id;
    Tokens body = outline.tokens_of(id).subspan(1);
    if (body.size() > 2 && body[0].is("::") && is_string(body[1])) {
      scope.name = body[1].text;
      body = body.subspan(2);
    }
    edits.emplace_back(text_of(body), cut(body, std::move(scope)));
  }
}

void Cutter::declare(const Declaration& declaration, Scope& scope) {
  const bool is_datum = !has_word(declaration.type, {"ann", "string"}) &&
                        (declaration.is_array() || !has_word(declaration.type, {"set"}));
  scope.names[declaration.name] = declaration.is_variable() ? Kind::variable
                                  : !is_datum               ? Kind::loop
                                  : declaration.is_array()  ? Kind::array
                                                            : Kind::scalar;
}

bool Cutter::is_fixed(Tokens tokens, const Scope& scope) {
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const Token& token = tokens[at];
    if (token.is_name() &&
        (token.text.starts_with("index_set") ||
         has_word({&token, 1}, {"length", "lb", "ub", "dom", "lb_array", "ub_array", "dom_array"}))) {
      ++at;
    } else if (const auto found = scope.names.find(token.text);
               (found != scope.names.end() && found->second == Kind::variable) || !is_fixed(token.inner, scope)) {
      return false;
    }
  }
  return true;
}

/// Whether passing it cannot itself rule out a value, as a variable index or a division can.
bool Cutter::is_total(Tokens argument, const Scope& scope) {
  if (is_fixed(argument, scope)) return true;
  for (std::size_t at = 0; at < argument.size(); ++at) {
    const Token& token = argument[at];
    const bool is_applied =
        at > 0 && !token.inner.empty() && (argument[at - 1].is_name() || !argument[at - 1].inner.empty());
    const bool only_rearranges =
        is_applied && has_word(argument.subspan(at - 1, 1), {"row", "col", "array1d", "array2d", "sum", "in"});
    if (has_word({&token, 1}, {"div", "mod", "/", "^", "let"}) ||
        !(is_applied && !only_rearranges ? is_fixed(token.inner, scope) : is_total(token.inner, scope)))
      return false;
  }
  return true;
}

/// Whether it is an index whose value is known at the site, which it is not if it has an inner loop's variable.
bool Cutter::is_evaluable(Tokens tokens, const Scope& scope) const {
  return !tokens.empty() && std::ranges::all_of(tokens, [&](const Token& token) {
    const auto found = scope.names.find(token.text);
    if (found != scope.names.end()) return found->second != Kind::variable;
    return token.is_name() ? outline_.members.contains(token.text)
                           : !token.is("..") && (token.inner.empty() || is_evaluable(token.inner, scope));
  });
}

/// An index that is out of range makes only its own test false.
void Cutter::add_data(Tokens tokens, Scope& scope) const {
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    add_data(tokens[at].inner, scope);
    const auto found = scope.names.find(tokens[at].text);
    if (found == scope.names.end() || found->second < Kind::scalar) continue;
    std::string value(found->first), label = string_literal(value), condition = "true";
    const Token* const index = at + 1 < tokens.size() && tokens[at + 1].is_group('[') ? &tokens[at + 1] : nullptr;
    if (found->second == Kind::array && index != nullptr && is_evaluable(index->inner, scope)) {
      std::vector<std::string> parts;
      for (const Tokens part : split(index->inner, {","})) parts.push_back(fmt::format("show({})", one_line(part)));
      label += fmt::format(R"( ++ "[" ++ join(", ", [{}]) ++ "]")", fmt::join(parts, ", "));
      value += one_line({index, 1});
      condition = fmt::format("string_length(show({})) > 0", value);
    } else if (found->second == Kind::array) {
      condition = fmt::format("length({}) <= {}", value, most_shown_items);
    }
    std::string datum = fmt::format(R"(if {} then {} ++ " = " ++ show({}) else "" endif)", condition, label, value);
    if (std::ranges::count(scope.data, datum) == 0) scope.data.push_back(std::move(datum));
  }
}

std::string Cutter::cut(Tokens tokens, Scope scope) {
  const bool is_named = tokens.size() > 2 && tokens.end()[-2].is("::") && is_string(tokens.back());
  const bool is_primary =
      tokens.size() == 3 ||
      (tokens.front().is_name() && !tokens.front().is("not") && tokens.size() <= 5 &&
       std::all_of(tokens.begin() + 1, tokens.end() - 2, [](const Token& each) { return each.is_group('('); }));
  if (is_named && is_primary) {
    scope.name = tokens.back().text;
    return cut(tokens.first(tokens.size() - 2), std::move(scope));
  }
  if (tokens.size() == 1 && tokens.front().is_group('(')) return cut(tokens.front().inner, std::move(scope));

  const std::vector<Tokens> conjuncts = split(tokens, {"/\\", "∧"});
  if (conjuncts.size() > 1 &&
      split(tokens, {"<->", "->", "<-", "\\/", "xor", "∨", "→", "←", "↔", "⟷", "⊻"}).size() == 1) {
    scope.is_whole_item = false;
    std::vector<std::string> parts;
    parts.reserve(conjuncts.size());
    for (const Tokens conjunct : conjuncts) parts.push_back(cut(conjunct, scope));
    return fmt::format("({})", fmt::join(parts, " /\\ "));
  }
  const std::optional<std::string> finer = tokens.front().is("forall") ? cut_loop(tokens, scope)
                                           : tokens.front().is("let")  ? cut_let(tokens, scope)
                                           : tokens.size() == 1 && tokens.front().is_conditional()
                                               ? cut_conditional(tokens.front(), scope)
                                               : cut_call(tokens, scope);
  if (finer) return *finer;
  add_data(tokens, scope);
  const SiteId id{sites_++};
  return fmt::format("({})", wrap_(id, {scope.item, tokens, scope.is_whole_item,
                                        fmt::format("\"{}\" ++ {}", index_of(id), scope.key), scope.name, scope.data}));
}

bool Cutter::enter_generators(Tokens generators, Scope& scope) const {
  for (const Tokens generator : split(generators, {","})) {
    if (generator.empty()) continue;
    const Tokens source = split(generator.subspan(std::min<std::size_t>(2, generator.size())), {"where"}).front();
    if (!is_fixed(source, scope) || (generator.size() > 1 && !has_word(generator.subspan(1, 1), {"in", "="})))
      return false;
    // A bound of a range, such as the number of days, says little about one turn.
    if (!has_word(source, {".."})) add_data(source, scope);
    if (!generator.front().is_name()) continue;
    const std::string_view name = generator.front().text;
    if (!scope.in_key.insert(name).second) return false;
    scope.names[name] = Kind::loop;
    scope.key += fmt::format(" ++ {} ++ show({})", string_literal(fmt::format("{}{} = ", key_separator, name)), name);
  }
  return true;
}

std::optional<std::string> Cutter::cut_loop(Tokens tokens, Scope scope) {
  if (!std::ranges::all_of(tokens.subspan(1),
                           [](const Token& each) { return each.is_group('(') && !each.inner.empty(); }))
    return std::nullopt;
  std::vector<Tokens> parts;  // The body, and the generators.
  if (tokens.size() == 3) parts = {tokens[2].inner, tokens[1].inner};
  if (tokens.size() == 2 && tokens[1].inner.size() == 1 && tokens[1].inner.front().is_group('['))
    parts = split(tokens[1].inner.front().inner, {"|"});
  if (parts.size() != 2 || parts[0].empty() || has_word(parts[0], {":"}) || !enter_generators(parts[1], scope))
    return std::nullopt;
  return fmt::format("forall({})({})", text_of(parts[1]), cut(parts[0], scope));
}

std::optional<std::string> Cutter::cut_conditional(const Token& conditional, Scope scope) {
  const std::vector<Tokens> parts = split(conditional.inner, {"then", "elseif", "else"});
  for (std::size_t place = 0; place + 1 < parts.size(); place += 2) {
    if (!is_fixed(parts[place], scope)) return std::nullopt;
    add_data(parts[place], scope);
  }
  scope.is_whole_item = false;
  std::string text;
  for (std::size_t place = 0; place + 1 < parts.size(); place += 2)
    text += fmt::format("{} {} then {} ", place == 0 ? "if" : "elseif", text_of(parts[place]),
                        cut(parts[place + 1], scope));
  return fmt::format("{}else {} endif", text, parts.size() % 2 == 1 ? cut(parts.back(), scope) : "true");
}

/// A local variable or constraint would hold even where every piece is dropped.
std::optional<std::string> Cutter::cut_let(Tokens tokens, Scope scope) {
  if (tokens.size() < 4 || has_word(tokens[1].inner, {"var", "any", "constraint"})) return std::nullopt;
  for (const Tokens item : split(tokens[1].inner, {";", ","})) {
    const std::optional<Declaration> declaration = declaration_in(item);
    if (declaration && scope.in_key.contains(declaration->name)) return std::nullopt;
    if (declaration) declare(*declaration, scope);
  }
  return fmt::format("(let {} in {})", tokens[1].text, cut(tokens.subspan(3), scope));
}

/// Whether its type rules out no value.
bool Cutter::is_plain(const Declaration& parameter) const {
  const Token& last = parameter.type.back();
  return !parameter.is_variable() || (!has_word(parameter.type, {".."}) &&
                                      (last.is("int") || last.is("bool") || outline_.enums.contains(last.text)));
}

std::optional<std::string> Cutter::cut_call(Tokens tokens, const Scope& scope) {
  const auto found = outline_.predicates.find(tokens.front().text);
  if (tokens.size() != 2 || !tokens[1].is_group('(') || found == outline_.predicates.end() || !found->second ||
      std::ranges::count(scope.calls, found->first) > 0 || scope.calls.size() == deepest_call ||
      !is_total(tokens[1].inner, scope))
    return std::nullopt;
  const auto& [parameters, body] = *found->second;
  Scope inner{scope.item, "putlog_key", "putlog_label", globals_, {}, scope.calls, false};
  inner.calls.push_back(found->first);
  for (const Tokens each : split(parameters, {","})) {
    const std::optional<Declaration> parameter = declaration_in(each);
    if (!each.empty() && (!parameter || !is_plain(*parameter))) return std::nullopt;
    if (parameter) declare(*parameter, inner);
  }
  const std::string name = fmt::format("putlog_copy_{}", copies_++), copy = cut(body, inner);
  const char* const comma = parameters.empty() ? "" : ", ";
  predicates += fmt::format("predicate {}(string: putlog_key, string: putlog_label{}{}) = {};\n", name, comma,
                            text_of(parameters), copy);
  return fmt::format("{}({}, {}{}{})", name, scope.key, scope.name, comma, text_of(tokens[1].inner));
}

}  // namespace putlog

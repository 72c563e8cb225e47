#include "app/jobs/explain/declarations.hpp"

#include <algorithm>

namespace putlog {
namespace {

class Mentions {
 public:
  explicit Mentions(const Outline& outline) : outline_(outline) {}

  /// With all that their definitions mention.
  void add(Tokens tokens) {
    for (const Token& token : tokens) {
      add(token.inner);
      if (!token.is_name() || !names_.insert(std::string(token.text)).second) continue;
      for (const auto& [item, declaration] : outline_.declarations) {
        if (declaration.name == token.text && declaration.is_variable()) add(declaration.value);
      }
      if (const auto found = outline_.callables.find(token.text); found != outline_.callables.end())
        std::ranges::for_each(found->second, [&](Tokens item) { add(item); });
    }
  }
  bool has(std::string_view name) const { return names_.contains(name); }

 private:
  const Outline& outline_;
  std::set<std::string, std::less<>> names_;
};

/// What follows `var`, if that is a set of integers.
std::optional<Tokens> domain_of(const Declaration& declaration, const Outline& outline) {
  const Tokens domain = split(declaration.type, {"var", "opt"}).back();
  const bool is_of_enum = std::ranges::any_of(domain, [&](const Token& token) {
    return outline.enums.contains(token.text) || outline.members.contains(token.text);
  });
  return domain.empty() || is_of_enum || has_word(domain, {"int", "bool", "float", "set", "any"})
             ? std::nullopt
             : std::optional(domain);
}

}  // namespace

std::vector<Item> needed_declarations(const Pieces& pieces, std::span<const GroupId> conflict, Trials& trials) {
  const Outline& outline = pieces.outline();
  Mentions mentions(outline);
  for (const GroupId id : conflict) mentions.add(outline.tokens_of(pieces.all()[id].item));
  if (trials.optimum) mentions.add(outline.solve);
  std::vector<Outline::Edit> widened;
  std::set<std::string_view> needed;
  // A definition can make a domain clash with variables that are declared before it.
  for (const auto& [item, declaration] : outline.declarations | std::views::reverse) {
    const std::optional<Tokens> domain = declaration.is_variable() ? domain_of(declaration, outline) : std::nullopt;
    if (!domain ||
        (declaration.value.empty() && !mentions.has(declaration.name) && !conflict.empty() && !trials.assumes))
      continue;
    widened.emplace_back(text_of(*domain), "int");
    if (trials.seems_to_clash(pieces.files_with(conflict, widened))) continue;
    widened.pop_back();
    needed.insert(declaration.name);
    mentions.add(declaration.value);
  }
  std::vector<Item> items;
  for (const auto& [item, declaration] : outline.declarations) {
    if (!needed.contains(declaration.name) &&
        !(declaration.is_variable() && !declaration.value.empty() && mentions.has(declaration.name)))
      continue;
    items.push_back(outline.item_at(text_of(item)));
    std::tie(items.back().name, items.back().text) = std::pair(declaration.name, one_line(item) + ";");
  }
  return items;
}

}  // namespace putlog

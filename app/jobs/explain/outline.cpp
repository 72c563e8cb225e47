#include "app/jobs/explain/outline.hpp"

#include <algorithm>

namespace putlog {

Outline::Outline(const Items& items) : items_(items) {
  for (const auto& [file, source] : items.sources()) {
    for (const Tokens item : split(tokens_.emplace_back(putlog::tokens_of(source.text)), {";"})) {
      if (item.size() > 1) add(item);
    }
  }
  if (constraints_.size() != items.all().size()) throw InputError("the model's items cannot be told apart");
}

void Outline::add(Tokens item) {
  if (item.front().is("constraint")) constraints_.push_back(item);
  if (item.front().is("solve")) solve = item;
  if (item.front().is("enum")) enums.insert(item[1].text);
  if (item.back().is_group('{') && (item.front().is("enum") || enums.contains(item.front().text)))
    std::ranges::transform(item.back().inner, std::inserter(members, members.end()), &Token::text);
  chooses_outputs |= has_word(item, {"add_to_output"});
  if (const std::optional<Declaration> declaration = declaration_in(item))
    declarations.emplace_back(item, *declaration);
  if (!has_word(item.first(1), {"predicate", "function", "test"})) return;
  const auto name = item.front().is("function") ? std::ranges::find(item, ":", &Token::text) : item.begin();
  if (item.end() - name < 3) return;
  callables[name[1].text].push_back(item);
  const auto [known, is_new] = predicates.try_emplace(name[1].text);
  const bool is_plain = item.front().is("predicate") && item.size() > 4 && item[2].is_group('(') && item[3].is("=");
  known->second = is_new && is_plain ? std::optional(Predicate{item[2].inner, item.subspan(4)}) : std::nullopt;
}

const std::pair<std::filesystem::path, Source>& Outline::source_of(std::string_view part) const {
  return *std::ranges::find_if(items_.sources(), [&](const auto& each) {
    const std::string& text = each.second.text;
    return std::less_equal<>()(text.data(), part.data()) && std::less<>()(part.data(), text.data() + text.size());
  });
}

Item Outline::item_at(std::string_view part) const {
  const Source& source = source_of(part).second;
  return {source.name, LineCounter(source.text).line_at(static_cast<std::size_t>(part.data() - source.text.data())), "",
          std::string(part)};
}

ModelFiles Outline::files_with(std::span<const ItemId> kept, std::vector<Edit> edits) const {
  ModelFiles files = items_.files_with(kept);
  std::ranges::sort(edits, std::greater<>(), [](const Edit& edit) { return edit.first.data(); });
  for (const auto& [part, text] : edits) {
    const auto& [file, source] = source_of(part);
    files.edited.at(file).replace(static_cast<std::size_t>(part.data() - source.text.data()), part.size(), text);
  }
  return files;
}

}  // namespace putlog

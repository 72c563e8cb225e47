// What a MiniZinc model's own files declare.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "app/jobs/explain/items.hpp"
#include "app/jobs/explain/minizinc_syntax.hpp"

namespace putlog {

class Outline {
 public:
  /// A text that takes the place of a part of one of the files.
  using Edit = std::pair<std::string_view, std::string>;

  struct Predicate {
    Tokens parameters, body;
  };

  /// The items must outlive it.
  explicit Outline(const Items& items);

  /// The file, the line and the text of a part of one of the files.
  Item item_at(std::string_view part) const;
  /// An item's tokens are without its semicolon.
  Tokens tokens_of(ItemId id) const { return constraints_[id]; }
  /// The files with these items alone, and then with edits that do not overlap.
  ModelFiles files_with(std::span<const ItemId> kept, std::vector<Edit> edits) const;

  std::vector<std::pair<Tokens, Declaration>> declarations;
  std::set<std::string_view> enums, members;  // Not the members that a data file gives.
  bool chooses_outputs = false;               // By `add_to_output`.
  /// A name that has several definitions has no value.
  std::map<std::string_view, std::optional<Predicate>> predicates;
  std::map<std::string_view, std::vector<Tokens>> callables;  // Every predicate, function and test, whole.
  Tokens solve;

 private:
  void add(Tokens item);
  const std::pair<std::filesystem::path, Source>& source_of(std::string_view part) const;

  const Items& items_;
  std::deque<std::vector<Token>> tokens_;
  IdVector<ItemId, Tokens> constraints_;
};

}  // namespace putlog

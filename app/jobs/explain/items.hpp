// A model as a list of the constraint items that its author wrote, any of which can be left out.
#pragma once

#include <map>

#include "app/jobs/explain/core_finder.hpp"
#include "app/jobs/inputs.hpp"

namespace putlog {

enum class ItemId : std::uint32_t {};

struct Item {
  std::string file;
  std::size_t line = 0;
  std::string name;  // From `:: "name"`, or empty.
  std::string text;
};

/// Where one constraint of a flat model came from.
struct Origin {
  std::optional<ItemId> item;  // None for what a declaration says.
  std::string loop_values;     // "day = 3, nurse = 1".
};

struct TracedModel {
  std::shared_ptr<const Model> model;
  IdVector<ConstraintId, Origin> origins;
  std::string output_model = {};
};

/// The constraints of a traced model, in a group for each item and each turn of its loops.
struct Turns {
  explicit Turns(const TracedModel& traced);
  std::vector<GroupId> all() const;

  IdVector<GroupId, Origin> origins;
  IdVector<ConstraintId, std::optional<GroupId>> of_constraints;
};

class Items {
 public:
  Items(ModelFiles files, Subject whole);

  const Subject& whole() const { return whole_; }
  const Item& operator[](ItemId id) const { return items_[id]; }
  std::vector<ItemId> all() const;

  const std::vector<std::pair<std::filesystem::path, Source>>& sources() const { return sources_; }

  /// From now on the expression holds, as a declaration does. It is MiniZinc for such a model, and otherwise
  /// as comparisons.hpp says.
  /// Gives MiniZinc's warnings of undefined results in it, such as an index out of range, which count as false.
  std::string assume(const std::string& expression, const Poll& poll);

  /// For a MiniZinc model.
  ModelFiles files_with(std::span<const ItemId> kept) const;
  /// The model with these items alone, which are sorted, as putlog reads it when the others are deleted.
  Subject subject_of(std::span<const ItemId> kept, const Poll& poll) const;
  /// Much the same model, but with each constraint's origin. MiniZinc shares work between items, and bounds are
  /// derived across them, so leaving out an item's constraints here is only a guess at what deleting it does.
  TracedModel traced(std::span<const ItemId> kept, const Poll& poll) const;

 private:
  struct Span {
    std::size_t source, begin, end;
  };

  void add_items_of(const std::filesystem::path& file, Source source);
  void assume(const std::vector<Given>& comparisons);
  void add_marked_items();
  void add_lines_of_program();
  std::map<std::filesystem::path, std::string> texts_with(std::span<const ItemId> kept) const;
  Source program_with(std::span<const ItemId> kept) const;
  TracedModel traced_program() const;
  std::optional<ItemId> item_on_line(std::size_t line) const;
  Origin origin_on_path(std::string_view flat_item, const MiniZincInputs& inputs) const;

  ModelFiles files_;
  Subject whole_;
  std::shared_ptr<const opb::Program> program_;  // Of a 0-1 program, with the lines of the user's file.
  std::shared_ptr<const ScratchFolder> assumption_;
  std::vector<std::pair<std::filesystem::path, Source>> sources_;
  IdVector<ItemId, Item> items_;
  IdVector<ItemId, Span> spans_;
  std::vector<std::size_t> marked_lines_;  // Where each item starts in a translated model.
};

}  // namespace putlog

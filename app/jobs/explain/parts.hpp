// A model as the smallest parts that can be left out: the pieces of a MiniZinc model that can be cut, and else its
// items.
#pragma once

#include "app/jobs/explain/pieces.hpp"
#include "app/jobs/explain/trials.hpp"

namespace putlog {

class Parts {
 public:
  /// The items must outlive it.
  Parts(const Items& items, Trials& trials);

  /// Null, if the parts are the items.
  const Pieces* pieces() const { return pieces_ ? &*pieces_ : nullptr; }
  const Piece& operator[](GroupId id) const { return pieces_ ? pieces_->all()[id] : whole_items_[id]; }
  /// Of these items, which are sorted.
  Groups of(std::span<const ItemId> items) const;
  Subject subject_of(std::span<const GroupId> kept) const;
  /// A guess, in which each part is a group. Null if there is none.
  const Grouped* traced();

 private:
  const Items& items_;
  Trials& trials_;
  std::optional<Pieces> pieces_;
  IdVector<GroupId, Piece> whole_items_;
  std::optional<Grouped> traced_;
  bool has_tried_tracing_ = false;
};

/// A guess, in which each of these items is a group.
std::optional<Grouped> traced_by_item(const Items& items, std::span<const ItemId> kept, const Poll& poll);

}  // namespace putlog

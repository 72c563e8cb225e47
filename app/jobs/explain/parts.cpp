#include "app/jobs/explain/parts.hpp"

#include <algorithm>

namespace putlog {

Parts::Parts(const Items& items, Trials& trials) : items_(items), trials_(trials) {
  try {
    if (items.whole().flattening) pieces_.emplace(items, trials.stopper());
  } catch (const InputError&) {
    pieces_.reset();
  }
  for (const ItemId id : pieces_ ? std::vector<ItemId>() : items.all()) whole_items_.push_back({id, items[id]});
}

Groups Parts::of(std::span<const ItemId> items) const {
  Groups groups;
  std::ranges::copy_if((pieces_ ? pieces_->all() : whole_items_).ids(), std::back_inserter(groups),
                       [&](GroupId id) { return std::ranges::binary_search(items, (*this)[id].item); });
  return groups;
}

Subject Parts::subject_of(std::span<const GroupId> kept) const {
  if (pieces_) return load_subject(pieces_->files_with(kept), Edition::latest, trials_.stopper());
  std::vector<ItemId> items(kept.size());
  std::ranges::transform(kept, items.begin(), [&](GroupId id) { return whole_items_[id].item; });
  return items_.subject_of(items, trials_.stopper());
}

const Grouped* Parts::traced() {
  try {
    if (!std::exchange(has_tried_tracing_, true))
      traced_ = pieces_ ? pieces_->traced(trials_.stopper()) : traced_by_item(items_, items_.all(), trials_.stopper());
  } catch (const InputError&) {
    return nullptr;
  }
  return traced_ ? &*traced_ : nullptr;
}

std::optional<Grouped> traced_by_item(const Items& items, std::span<const ItemId> kept, const Poll& poll) try {
  const TracedModel traced = items.traced(kept, poll);
  Grouped grouped{traced.model, {}};
  for (const Origin& origin : traced.origins)
    grouped.groups.push_back(origin.item ? std::optional(GroupId{index_of(*origin.item)}) : std::nullopt);
  return grouped;
} catch (const InputError&) {
  return std::nullopt;
}

}  // namespace putlog

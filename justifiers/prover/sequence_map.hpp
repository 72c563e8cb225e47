#pragma once

#include <algorithm>
#include <memory>
#include <memory_resource>
#include <span>

#include "support/hash.hpp"

namespace putlog {

/// Copies the items into an arena, where they stay until it is released.
template <typename Item>
std::span<Item> copy_into(std::pmr::memory_resource& arena, std::span<const Item> items) {
  Item* const start = static_cast<Item*>(arena.allocate(items.size_bytes(), alignof(Item)));
  return {start, std::uninitialized_copy(items.begin(), items.end(), start)};
}

/// A map whose keys are sequences, and which copies a key only when it is new.
template <typename Item, typename Mapped>
class SequenceMap {
 public:
  struct Key {
    std::span<const Item> items;
    std::uint32_t tag;
    std::uint32_t digest;

    /// The tag keeps equal sequences with different meanings apart.
    explicit Key(std::span<const Item> sequence, std::uint32_t meaning = 0) : items(sequence), tag(meaning) {
      std::uint64_t hash = tag;
      for (const Item& item : items) hash = mix_hash(hash, item.hash());
      digest = static_cast<std::uint32_t>(hash);
    }
    std::uint64_t hash() const { return digest; }
    bool operator==(const Key& other) const {
      return digest == other.digest && tag == other.tag && std::ranges::equal(items, other.items);
    }
  };

  const Mapped* find(const Key& key) const {
    const auto found = map_.find(key);
    return found == map_.end() ? nullptr : &found->second;
  }

  /// Gives the lasting copy of the sequence.
  std::span<const Item> insert(Key key, const Mapped& mapped) {
    key.items = copy_into(arena_, key.items);
    map_.emplace(key, mapped);
    return key.items;
  }

 private:
  std::pmr::monotonic_buffer_resource arena_;
  HashMap<Key, Mapped> map_;
};

}  // namespace putlog

#pragma once

#include <vector>

#include "encoders/variables.hpp"

namespace putlog {

/// Maps a value of a variable to an item that is zero until it is set. A narrow variable gets a slot for each value
/// when it is first set, since the proof of a long search looks them up at every step.
template <typename Item>
class ValueMap {
 public:
  explicit ValueMap(const EncodedVariables& variables) : variables_(variables), first_slots_(variables.size(), unset) {}

  Item get(VarId var, Value value) const {
    const std::uint32_t first = first_slots_[var];
    if (first < hashed) return slots_[slot_of(first, var, value)];
    const auto found = first == hashed ? others_.find(equal(var, value)) : others_.end();
    return found != others_.end() ? found->second : Item{};
  }

  void set(VarId var, Value value, Item item) {
    std::uint32_t& first = first_slots_[var];
    if (first == unset) {
      const Wide width = variables_.hull(var).size();
      first = width <= widest && slots_.size() < most_slots ? size32(slots_) : hashed;
      if (first != hashed) slots_.resize(first + static_cast<std::size_t>(width));
    }
    (first == hashed ? others_[equal(var, value)] : slots_[slot_of(first, var, value)]) = item;
  }

  /// Of one that has been set.
  void clear(VarId var, Value value) {
    first_slots_[var] == hashed ? void(others_.erase(equal(var, value))) : set(var, value, {});
  }

 private:
  static constexpr std::uint32_t hashed = UINT32_MAX - 1, unset = UINT32_MAX;
  static constexpr std::size_t widest = 512, most_slots = 1 << 20;

  std::size_t slot_of(std::uint32_t first, VarId var, Value value) const {
    return first + static_cast<std::size_t>(value - variables_.hull(var).lower);
  }

  const EncodedVariables& variables_;
  IdVector<VarId, std::uint32_t> first_slots_;
  std::vector<Item> slots_;
  HashMap<Atom, Item> others_;
};

}  // namespace putlog

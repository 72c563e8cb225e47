// Candidates for branching, ordered by how much they took part in recent conflicts (Moskewicz and others, 2001).
#pragma once

#include <optional>
#include <vector>

#include "solver/engine/trail.hpp"
#include "solver/tuning.hpp"

namespace putlog::solver {

template <typename Id>
class ActivityHeap {
 public:
  /// Makes it a candidate. A negative activity puts it after all others for good. Ties go to the lowest id.
  void add(Id id, double activity) {
    if (!items_.has(id)) items_.resize(index_of(id) + 1);
    items_[id].activity = activity;
    insert(id);
  }

  /// For a candidate that it has.
  void put_last(Id id) {
    items_[id].activity = -1;
    is_ordered_ = false;
  }

  void bump(Id id) {
    if (!items_.has(id) || items_[id].place == unknown) return add(id, increment_);
    Item& item = items_[id];
    if (item.activity < 0) return;
    item.activity += increment_;
    // While other kinds of search have their turn, the order is not kept up.
    if (++unread_bumps_ > heap_.size()) is_ordered_ = false;
    if (is_ordered_ && item.place != set_aside) sift_up(id);
  }

  void decay() {
    increment_ /= tuning::activity_decay;
    if (increment_ < rescale_at) return;
    for (Item& item : items_) item.activity /= item.activity < 0 ? 1 : rescale_at;
    increment_ /= rescale_at;
  }

  /// The most active candidate that is open. Those before it are set aside until `level` is undone.
  std::optional<Id> best(Level level, const auto& is_open) {
    if (!std::exchange(is_ordered_, true)) {
      for (std::size_t index = heap_.size() / 2; index-- > 0;) sift_down(heap_[index], index);
    }
    unread_bumps_ = 0;
    while (!heap_.empty() && !is_open(heap_.front())) {
      const Id id = pop();
      items_[id].place = level == Level::root ? unknown : set_aside;
      if (level != Level::root) aside_.push_back({id, level});
    }
    if (!heap_.empty()) return heap_.front();
    return std::nullopt;
  }

  void backtrack(Level level) {
    for (; !aside_.empty() && aside_.back().level > level; aside_.pop_back()) insert(aside_.back().id);
  }

 private:
  static constexpr std::uint32_t unknown = UINT32_MAX, set_aside = UINT32_MAX - 1;
  static constexpr double rescale_at = 1e100;

  struct Item {
    double activity = 0;
    std::uint32_t place = unknown;
  };
  struct Aside {
    Id id;
    Level level;
  };

  bool outranks(Id left, Id right) const {
    const double own = items_[left].activity, other = items_[right].activity;
    return own > other || (own == other && left < right);
  }

  void place(Id id, std::size_t index) {
    heap_[index] = id;
    items_[id].place = static_cast<std::uint32_t>(index);
  }

  void insert(Id id) {
    items_[id].place = size32(heap_);
    heap_.push_back(id);
    sift_up(id);
  }

  void sift_up(Id id) {
    std::size_t index = items_[id].place;
    for (; index > 0 && outranks(id, heap_[(index - 1) / 2]); index = (index - 1) / 2) {
      place(heap_[(index - 1) / 2], index);
    }
    place(id, index);
  }

  Id pop() {
    const Id first = heap_.front(), last = heap_.back();
    heap_.pop_back();
    if (!heap_.empty()) sift_down(last, 0);
    return first;
  }

  void sift_down(Id id, std::size_t index) {
    for (std::size_t child = 2 * index + 1; child < heap_.size(); index = std::exchange(child, 2 * child + 1)) {
      if (child + 1 < heap_.size() && outranks(heap_[child + 1], heap_[child])) ++child;
      if (!outranks(heap_[child], id)) break;
      place(heap_[child], index);
    }
    place(id, index);
  }

  IdVector<Id, Item> items_;
  std::vector<Id> heap_;
  std::vector<Aside> aside_;
  double increment_ = 1;
  std::size_t unread_bumps_ = 0;
  bool is_ordered_ = true;
};

}  // namespace putlog::solver

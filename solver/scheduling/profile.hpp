// The load on a resource over time, from the *core* of each task: the part that it must run wherever it starts. It is
// kept from one wake to the next, and sorted again only as far as cores have changed.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "model/domain.hpp"

namespace putlog::solver {

class Profile {
 public:
  struct Core {
    Value begin = 0, end = 0, demand = 0;

    bool operator==(const Core&) const = default;
  };
  struct Segment {
    Value begin, end;
    Wide height;
    std::uint32_t opener;  // The task that started last, among those that have by `begin`.
  };

  explicit Profile(std::size_t tasks) : cores_(tasks) {}

  const Core& core(std::uint32_t task) const { return cores_[task]; }
  void set_core(std::uint32_t task, Core core);
  /// Takes in the new cores, and gives the times at which the load may have risen.
  Interval update();

  /// Those with some load, in order.
  std::span<const Segment> segments() const { return segments_; }
  std::span<const Segment> ending_after(Value time) const {
    return {std::ranges::upper_bound(segments_, time, {}, &Segment::end), segments_.end()};
  }
  std::span<const Segment> beginning_before(Value time) const {
    return {segments_.begin(), std::ranges::lower_bound(segments_, time, {}, &Segment::begin)};
  }
  /// The first of the highest, which its opener begins. Null if there is no load.
  const Segment* peak() const { return segments_.empty() ? nullptr : &segments_[peak_]; }

 private:
  /// At one time, ends come first.
  struct Step {
    Value time;
    bool begins;
    std::uint32_t task;

    auto operator<=>(const Step&) const = default;
  };
  static constexpr Interval never{INT64_MAX, INT64_MIN};

  std::vector<Core> cores_;
  std::vector<Step> steps_;
  std::vector<Segment> segments_;
  std::size_t peak_ = 0;
  Interval risen_ = never;
  bool has_changed_ = false;
};

}  // namespace putlog::solver

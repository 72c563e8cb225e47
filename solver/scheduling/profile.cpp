#include "solver/scheduling/profile.hpp"

#include <utility>

namespace putlog::solver {

void Profile::set_core(std::uint32_t task, Core core) {
  if (core.begin >= core.end || core.demand <= 0) core = {};
  const Core old = std::exchange(cores_[task], core);
  if (old == core) return;
  has_changed_ = true;
  for (const bool begins : {true, false}) {
    const Step before{begins ? old.begin : old.end, begins, task}, after{begins ? core.begin : core.end, begins, task};
    if (old.demand > 0 && core.demand > 0 && before == after) continue;
    if (old.demand > 0) steps_.erase(std::ranges::lower_bound(steps_, before));
    if (core.demand > 0) steps_.insert(std::ranges::lower_bound(steps_, after), after);
  }
  const bool has_shrunk =
      core.demand == 0 || (core.demand <= old.demand && core.begin >= old.begin && core.end <= old.end);
  if (!has_shrunk) risen_ = {std::min(risen_.lower, core.begin), std::max(risen_.upper, core.end - 1)};
}

Interval Profile::update() {
  if (!std::exchange(has_changed_, false)) return never;
  segments_.clear();
  peak_ = 0;
  Segment segment{0, 0, 0, 0};
  for (const auto& [time, begins, task] : steps_) {
    segment.end = time;
    if (segment.height > 0 && segment.begin < time) {
      segments_.push_back(segment);
      if (segment.height > segments_[peak_].height) peak_ = segments_.size() - 1;
    }
    segment.begin = time;
    segment.height += begins ? cores_[task].demand : -cores_[task].demand;
    if (begins) segment.opener = task;
  }
  return std::exchange(risen_, never);
}

}  // namespace putlog::solver

#include "model/domain.hpp"

#include <algorithm>

namespace putlog {

Domain::Domain(Value lower, Value upper) {
  if (lower <= upper) intervals_.push_back({lower, upper});
}

Domain::Domain(std::vector<Interval> intervals) {
  std::ranges::sort(intervals, {}, &Interval::lower);
  for (const Interval& interval : intervals) {
    if (interval.size() == 0) continue;
    if (!empty() && interval.lower <= upper() + 1) {
      intervals_.back().upper = std::max(upper(), interval.upper);
    } else {
      intervals_.push_back(interval);
    }
  }
}

Domain Domain::of_values(std::span<const Value> values) {
  std::vector<Interval> intervals;
  intervals.reserve(values.size());
  for (const Value value : values) intervals.push_back({value, value});
  return Domain(std::move(intervals));
}

Wide Domain::size() const {
  Wide size = 0;
  for (const Interval& interval : intervals_) size += interval.size();
  return size;
}

bool Domain::contains(Value value) const { return !empty() && value <= upper() && at_or_above(value) == value; }

std::vector<Value> Domain::values() const {
  std::vector<Value> values;
  for (const Interval& interval : intervals_) {
    for (Value value = interval.lower; value <= interval.upper; ++value) values.push_back(value);
  }
  return values;
}

Value Domain::at_or_above(Value value) const {
  return std::max(value, std::ranges::lower_bound(intervals_, value, {}, &Interval::upper)->lower);
}

Value Domain::at_or_below(Value value) const {
  return std::min(value, std::prev(std::ranges::upper_bound(intervals_, value, {}, &Interval::lower))->upper);
}

bool Domain::entails(Atom atom) const {
  if (atom.comparison == Comparison::not_equal) return !contains(atom.value);
  return atom.holds_for(lower()) && atom.holds_for(upper());
}

Domain Domain::intersection(const Domain& other) const {
  Domain common;
  auto mine = intervals_.begin(), theirs = other.intervals_.begin();
  while (mine != intervals_.end() && theirs != other.intervals_.end()) {
    const Interval overlap{std::max(mine->lower, theirs->lower), std::min(mine->upper, theirs->upper)};
    if (overlap.size() > 0) common.intervals_.push_back(overlap);
    ++(mine->upper < theirs->upper ? mine : theirs);
  }
  return common;
}

Domain Domain::without(const Domain& other) const {
  std::vector<Interval> gaps;
  Value start = -limits::magnitude;
  for (const Interval& interval : other.intervals_) {
    gaps.push_back({start, interval.lower - 1});
    start = interval.upper + 1;
  }
  gaps.push_back({start, limits::magnitude});
  return intersection(Domain(std::move(gaps)));
}

}  // namespace putlog

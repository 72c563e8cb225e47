#pragma once

#include <span>
#include <vector>

#include "model/atom.hpp"

namespace putlog {

struct Interval {
  Value lower;
  Value upper;

  Wide size() const { return upper < lower ? 0 : Wide{upper} - lower + 1; }
  bool contains(Value value) const { return lower <= value && value <= upper; }
  friend bool operator==(const Interval&, const Interval&) = default;
};

/// A set of integers, as sorted intervals with gaps between them.
class Domain {
 public:
  Domain() = default;
  Domain(Value lower, Value upper);
  /// The union of intervals in any order.
  explicit Domain(std::vector<Interval> intervals);
  static Domain of_values(std::span<const Value> values);

  bool empty() const { return intervals_.empty(); }
  Value lower() const { return intervals_.front().lower; }
  Value upper() const { return intervals_.back().upper; }
  Interval hull() const { return {lower(), upper()}; }
  Wide size() const;
  bool is_fixed() const { return lower() == upper(); }
  bool has_holes() const { return intervals_.size() > 1; }
  bool contains(Value value) const;
  std::span<const Interval> intervals() const { return intervals_; }
  /// Every member, so only for a domain known to be small.
  std::vector<Value> values() const;

  /// The least member that is not below `value`, which must not exceed `upper()`.
  Value at_or_above(Value value) const;
  /// The greatest member that is not above `value`, which must not be below `lower()`.
  Value at_or_below(Value value) const;

  /// Whether the atom holds for every member.
  bool entails(Atom atom) const;

  Domain intersection(const Domain& other) const;
  Domain without(const Domain& other) const;

  friend bool operator==(const Domain&, const Domain&) = default;

 private:
  std::vector<Interval> intervals_;
};

}  // namespace putlog

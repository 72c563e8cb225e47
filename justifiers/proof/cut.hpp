#pragma once

#include <span>
#include <vector>

#include "encoders/pb/inequality.hpp"

namespace putlog::pb {

/// A cutting-planes expression, in postfix order.
class Cut {
 public:
  enum class Operation : std::uint32_t { push, add, divide, saturate };
  struct Instruction {
    __int128 number;  // The multiplier of a pushed line, or the divisor.
    Line line;
    Operation operation;

    friend bool operator==(const Instruction&, const Instruction&) = default;
    std::uint64_t hash() const {
      return (static_cast<std::uint64_t>(number) << 34) + (std::uint64_t{index_of(line)} << 2) + index_of(operation);
    }
  };

  Cut() = default;
  explicit Cut(Line line) { add(line); }

  /// Adds a multiple of a line. The checker merges the two operands of every addition, so a long sum is written as a
  /// balanced tree, which costs it n log n and not n squared.
  Cut& add(Line line, __int128 multiplier = 1) {
    if (line == Line::none || multiplier == 0) return *this;
    instructions_.push_back({multiplier, line, Operation::push});
    ++depth_;
    for (std::size_t count = ++summands_; count % 2 == 0; count /= 2) add_top_two();
    return *this;
  }

  Cut& divide(__int128 divisor) { return apply({divisor, Line::none, Operation::divide}); }
  Cut& saturate() { return apply({0, Line::none, Operation::saturate}); }

  /// Finishes the sum, and gives the instructions.
  std::span<const Instruction> instructions() {
    while (depth_ > 1) add_top_two();
    summands_ = depth_;
    return instructions_;
  }

  bool empty() const { return instructions_.empty(); }
  void clear() {
    instructions_.clear();
    depth_ = summands_ = 0;
  }

 private:
  void add_top_two() {
    instructions_.push_back({0, Line::none, Operation::add});
    --depth_;
  }

  Cut& apply(const Instruction& instruction) {
    if (!instructions().empty()) instructions_.push_back(instruction);
    return *this;
  }

  std::vector<Instruction> instructions_;
  std::size_t depth_ = 0;
  std::size_t summands_ = 0;
};

}  // namespace putlog::pb

// The lemma that all reasoning about a machine rests on. It mentions no time, so its size does not depend on the
// horizon.
//
// Take some tasks *out*. A task's *shifted start* is its start less the durations of those among them that came before
// it, which is linear in the order Booleans. The precedences hold of the shifted starts too: each task that is taken
// out lies between a pair or does not.
#pragma once

#include "justifiers/prover/deduction.hpp"
#include "model/reasoning/machines.hpp"

namespace putlog {

/// A machine that has an atom for each order, with the lines that say what those mean.
struct MachineRows {
  const Machine& machine;
  FunctionRef<pb::Line(std::size_t first, std::size_t second)> precedence;
  /// Appends lines by which an order needs both its tasks, and last, both tasks need one of the orders.
  FunctionRef<void(std::size_t first, std::size_t second, std::vector<pb::Line>&)> add_links;

  pb::Line precedence_in(Direction direction, std::size_t first, std::size_t second) const {
    return direction == Direction::forwards ? precedence(first, second) : precedence(second, first);
  }
};

std::span<const Row> rows_of_pair(const EncodedPart& disjunctive, std::size_t first, std::size_t second);
void with_rows_of(const Disjunctive& part, const EncodedPart& encoded, FunctionRef<void(const MachineRows&)> use);

/// Adds the time at which the task begins, less the durations of those among `out` that are before it.
void add_shifted_start(Row& row, Wide sign, std::size_t task, std::span<const std::size_t> out, const Machine& machine,
                       Direction direction);

/// For each two of some tasks: if the one is before the other, it ends by the other's start, with both shifted.
class Spacings {
 public:
  Spacings(const MachineRows& rows, std::span<const std::size_t> tasks, Direction direction, Prover& prover);

  // Tasks go by their places in the list.

  pb::Line of(std::size_t first, std::size_t second) const { return lines_[first * tasks_.size() + second]; }
  /// Takes out the next one. Only the pairs from `first_kept` on are brought up to date.
  void take_out(std::size_t first_kept);

 private:
  const MachineRows& rows_;
  std::span<const std::size_t> tasks_;
  Direction direction_;
  Prover& prover_;
  std::size_t out_ = 0;
  std::vector<pb::Line> lines_;
};

}  // namespace putlog

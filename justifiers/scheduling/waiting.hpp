// A task waits for those before it. With all the machine's tasks taken out, the spacings are the same for every event,
// so they are derived once. An event then takes a sum for each of its tasks, and shows that one of them is the first.
#pragma once

#include "justifiers/scheduling/spacing.hpp"

namespace putlog {

/// Each of these refutes the deduction. The machine has cheap proofs.
void refute_by_waiting(const MachineRows& rows, const Overload& overload, Deduction& deduction);
/// If some task cannot wait for all those that are known to be before it, or after it.
void refute_by_predecessors(const MachineRows& rows, std::span<const std::size_t> candidates, Deduction& deduction);

}  // namespace putlog

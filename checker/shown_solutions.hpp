// A proof opens with its solutions, which VeriPB then checks against the whole formula. Reading them from there ties
// what is printed and counted to what was checked.
#pragma once

#include "checker/gate/gate.hpp"
#include "encoders/encoder.hpp"

namespace putlog {

/// Visits the solutions on the `count` lines after the header. Each line must give every bit of the model, in order.
void read_shown_solutions(const gate::Proof& proof, std::uint64_t count, const Encoder& encoder,
                          FunctionRef<void(const Assignment&)> visit);

}  // namespace putlog

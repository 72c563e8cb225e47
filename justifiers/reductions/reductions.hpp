// The proof that the reductions of a 0-1 program keep its optimum, after Hoen, Oertel, Gleixner and Nordström (CPAIOR
// 2024). Each is checked before it is written, so that a wrong one is named.
#pragma once

#include "encoders/pb/formula.hpp"
#include "scaffold/reductions/reduced_model.hpp"

namespace putlog {

struct ReducedRows {
  std::vector<pb::Line> lines;  // For each row of the reduced program.
  std::size_t last_number;
};

/// Comes first in a proof. `place` starts the message of an error.
ReducedRows justify_reductions(const opb::Problem& problem, std::string_view place, OutputFile& proof);

}  // namespace putlog

// Finds reductions of a 0-1 program. Nothing here is trusted, and nothing here knows of proofs.
#pragma once

#include "scaffold/reductions/reduced_model.hpp"

namespace putlog {

struct PresolveOptions {
  bool simplify = false;
  bool break_symmetries = false;
  /// The reduced program is the result. Otherwise it is made ready for a search.
  bool is_output = false;
};

/// Generators of its symmetries. Each lists the literals that move, each followed by its image.
std::vector<std::vector<opb::Literal>> symmetries_of(const opb::Program& program);

opb::Problem presolve(std::shared_ptr<const opb::Program> program, const PresolveOptions& options);

}  // namespace putlog

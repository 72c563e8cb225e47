// The model that a search sees, after reductions.
#pragma once

#include "model/opb/problem.hpp"
#include "scaffold/reductions/reduction.hpp"

namespace putlog::opb {

inline std::span<const Reduction> reductions_of(const Problem& problem) {
  return problem.reductions ? *problem.reductions : std::span<const Reduction>();
}
inline std::span<const Reduction> reductions_of(const Model& model) {
  if (model.symmetries) return *model.symmetries;
  return model.zero_one ? reductions_of(*model.zero_one) : std::span<const Reduction>();
}
/// Whether the reduced program is the result, and no search follows.
inline bool is_output(const Problem& problem) {
  return !reductions_of(problem).empty() && reductions_of(problem).back().kind == Reduction::Kind::output;
}

/// The model of the same file as `given`, for another state of its program.
std::shared_ptr<const Model> with_problem(const Model& given, Problem problem);
/// The model of the same file after these reductions, in place of its own. `place` starts the message of an error.
std::shared_ptr<const Model> with_reductions(std::shared_ptr<const Model> model, std::vector<Reduction> reductions,
                                             std::string_view place);

}  // namespace putlog::opb

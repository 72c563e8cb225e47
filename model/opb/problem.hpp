// A 0-1 program as a model: a constraint for each line of the file, and a variable for the objective.
#pragma once

#include <memory>

#include "model/model.hpp"
#include "model/opb/reduction.hpp"

namespace putlog::opb {

struct Problem {
  std::shared_ptr<const Program> original;
  std::vector<Reduction> reductions = {};
  std::optional<Program> reduced = {};  // If there are reductions.

  const Program& current() const { return reduced ? *reduced : *original; }
  bool is_output() const { return !reductions.empty() && reductions.back().kind == Reduction::Kind::output; }
};

/// The variables and rows keep their order, and each row that is not trivial is one part.
Model model_of(Source source, Problem problem);

/// Empty for a model that is not a 0-1 program.
std::span<const Reduction> reductions_of(const Model& model);
/// The model of the same file after these reductions, in place of its own. `place` starts the message of an error.
std::shared_ptr<const Model> with_reductions(std::shared_ptr<const Model> model, std::vector<Reduction> reductions,
                                             std::string_view place);

/// In the sense that the file states.
struct Objective {
  std::vector<putlog::Term> terms;
  Value constant = 0;
  Interval range{0, 0};
};

/// Nothing, if its values can pass the limit on a variable's.
std::optional<Objective> small_objective(const Program& program);
/// A model whose objective is too large for a variable can be presolved, and nothing else.
void require_small_objective(const Model& model);

}  // namespace putlog::opb

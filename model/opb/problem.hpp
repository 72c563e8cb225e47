// A 0-1 program as a model: a constraint for each line of the file, and a variable for the objective.
#pragma once

#include <memory>

#include "model/model.hpp"
#include "model/opb/program.hpp"

namespace putlog::opb {

inline constexpr std::string_view objective_name = "$objective";

struct Problem {
  std::shared_ptr<const Program> original;
  // What a presolver made of it, for the search alone. A verdict is always about the original.
  std::shared_ptr<const std::vector<Reduction>> reductions = {};
  std::optional<Program> reduced = {};

  const Program& current() const { return reduced ? *reduced : *original; }
};

inline bool is_reduced(const Model& model) { return model.unreduced || (model.zero_one && model.zero_one->reduced); }

/// The variables and rows keep their order, and each row that is not trivial is one part.
Model model_of(Source source, Problem problem);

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

// Checks solutions against the MiniZinc model itself. With the values as data, MiniZinc evaluates the constraints where
// it would have translated them, so a mistranslation that lets in a wrong solution shows. One that loses some does not.
#pragma once

#include "checker/minizinc/flattening.hpp"
#include "model/model.hpp"

namespace putlog {

struct Evaluation {
  /// `partial` found no fault, but left constraints on variables that data cannot fix, such as those of a `let`.
  enum class Outcome { passed, partial, not_made };

  Outcome outcome;
  std::string description;
};

std::string_view name_of(Evaluation::Outcome outcome);

/// What the output model prints for these solutions, which are in FlatZinc's format.
std::string show_solutions(const Flattening& flattening, const std::string& output_model, std::string_view solutions);

/// Throws NotCertified if the model rejects a solution, or gives it another objective.
Evaluation evaluate_in_minizinc(const Flattening& flattening, const Model& model,
                                std::span<const Assignment> solutions);

}  // namespace putlog

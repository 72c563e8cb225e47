// What another solver's output claims of a model.
#pragma once

#include "checker/judging/binding.hpp"
#include "checker/subject.hpp"

namespace putlog {

struct SolverClaim {
  enum class Kind { no_solution, solution, optimum, count };

  /// The model has every variable as an output. Throws an InputError if there is nothing to judge.
  SolverClaim(Subject with_all_outputs, Source text);

  /// "FILE:LINE" of one of the solutions.
  std::string place_of(std::size_t solution) const;

  bool has_computed_values() const;

  Subject whole;
  /// For a count, the variables that were printed are its outputs.
  Subject subject;
  Source printed;
  PrintedAnswer answer;  // Of the solutions it keeps those that are judged: for a count all, and otherwise the last.
  EnumValues enums;
  Kind kind = Kind::no_solution;
  /// Empty too where MiniZinc found the model inconsistent, since no variable is left to bind.
  std::vector<ClaimedSolution> solutions;
  /// For each of those, the printed values that only MiniZinc's output model computes. They are not in `answer`.
  std::vector<PrintedSolution> computed;
};

/// The question whether any solution has these atoms.
Question question_about(const Model& model, std::span<const Atom> atoms);

}  // namespace putlog

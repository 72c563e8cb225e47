// What is wrong with a step, in words that its author can act on.
#pragma once

#include <string>
#include <vector>

#include "model/model.hpp"
#include "scaffold/step.hpp"

namespace putlog {

struct Fault {
  enum class Kind {
    false_step,
    /// The search ran out. The step may well be true.
    unproven,
    bad_solution,
  };

  StepId step = StepId::none;
  Kind kind;
  /// Goes on from "step N ".
  std::string message;
  std::optional<ConstraintId> constraint = {};
  /// For a false step: `x == v` for the variables that show it.
  std::vector<Atom> counterexample = {};
};

std::string_view name_of(Fault::Kind kind);

namespace recovery {

/// `values` satisfy the step's atoms, and its constraint if it names one, or else the model.
Fault false_step(const Model& model, const Step& step, std::span<const Atom> atoms, const Assignment& values);
Fault unproven_step(const Model& model, const Step& step, std::string_view cause);

/// "x = 3, y = 4".
std::string describe_values(const Model& model, std::span<const Atom> values);

}  // namespace recovery
}  // namespace putlog

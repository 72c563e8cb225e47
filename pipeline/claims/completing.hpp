#pragma once

#include "recovery/refuter.hpp"
#include "support/function_ref.hpp"

namespace putlog {

/// Finds the solution that a solver's printed values stand for. Where they leave the objective open, that is the best.
class BestCompleter final : StepSink {
 public:
  explicit BestCompleter(const Model& model) : model_(model), refuter_(model, std::nullopt, *this) {}

  /// `refuted` means that there is none. It gives up only when told to.
  recovery::Attempt complete(std::span<const Atom> given, FunctionRef<bool()> should_stop);
  /// Why there is none, as words that go on from "this ".
  std::string blame(std::vector<Atom> given) const;

 private:
  StepId add(const Step& /*step*/) override { return StepId{1}; }

  const Model& model_;
  recovery::Refuter refuter_;
};

/// `x == v` for each variable that is not a constant, as a solution step has them.
std::vector<Atom> atoms_of_solution(const Model& model, const Assignment& values);

}  // namespace putlog

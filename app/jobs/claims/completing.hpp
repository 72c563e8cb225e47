#pragma once

#include "solver/recovery/refuter.hpp"
#include "support/function_ref.hpp"

namespace putlog {

/// Finds the solution that a solver's printed values stand for. Where they leave the objective open, that is the best.
class BestCompleter final : StepSink {
 public:
  explicit BestCompleter(const Model& model) : model_(model) {}

  /// `refuted` means that there is none. It gives up only when told to.
  recovery::Attempt complete(std::span<const Atom> given, FunctionRef<bool()> should_stop);
  /// Nothing, if there is none within the domains, or if it takes a long search.
  std::optional<Assignment> complete_quickly(std::span<const Atom> given);
  /// A solution of another reading of the same text, as one of this model. Nothing, if it leaves the domains.
  std::optional<Assignment> carry_over(const Model& other, const Assignment& solution);
  /// Why there is none, as words that go on from "this ".
  std::string blame(std::vector<Atom> given) const;

 private:
  StepId add(const Step& /*step*/) override { return StepId{1}; }

  const Model& model_;
  std::optional<recovery::Refuter> refuter_;  // Made when it is first needed.
};

bool are_within_domains(const Model& model, std::span<const Atom> atoms);

/// `x == v` for each variable that is not a constant, as a solution step has them.
std::vector<Atom> atoms_of_solution(const Model& model, const Assignment& values);

}  // namespace putlog

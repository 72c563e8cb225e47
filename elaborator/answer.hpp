// What a scaffold claims, once its conclusion and its solutions have been read together.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "checker/claim.hpp"
#include "model/solutions.hpp"
#include "scaffold/reader.hpp"

namespace putlog {

/// The solutions of a scaffold. Each is checked against the model as it is read, so that a wrong one is named.
class Solutions {
 public:
  /// `frames` are those that hold solutions, in order.
  Solutions(const Scaffold& scaffold, std::vector<std::size_t> frames);

  /// Holds the conclusion against the solutions.
  Answer answer(ConclusionKind claim, Value number) const;

  /// Of a satisfaction problem.
  const SolutionList& list() const { return list_; }
  std::size_t place_in_list(StepId step) const;
  /// `none` if there is no solution.
  StepId first_step() const { return steps_.empty() ? StepId::none : steps_.front(); }
  /// Of a satisfaction problem: each that differs from all before it on the output variables.
  void for_each_listed(FunctionRef<void(const Assignment&)> visit) const;

 private:
  void for_each(FunctionRef<void(StepId, const Assignment&)> visit) const;
  Assignment assignment_of(StepId id, const Step& step) const;
  void check(StepId id, const Assignment& values) const;
  Answer optimisation_answer(ConclusionKind claim, Value number) const;

  const Scaffold& scaffold_;
  const Model& model_;
  std::vector<std::size_t> frames_;
  std::vector<StepId> steps_;
  std::vector<std::size_t> places_;  // In the list, for each of those steps.
  SolutionList list_;
  std::optional<Assignment> best_;
};

}  // namespace putlog

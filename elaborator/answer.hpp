// What a scaffold claims, once its conclusion and its solutions have been read together.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "model/solutions.hpp"
#include "scaffold/reader.hpp"

namespace putlog {

/// `reduced` claims only that a reduced 0-1 program has the same answer as the original.
enum class Status { unknown, sat, unsat, optimal, bounds, all_solutions, reduced };

std::string_view name_of(Status status);

struct Answer {
  Status status = Status::unknown;
  std::optional<Value> objective;
  std::optional<Value> bound;
  std::uint64_t solutions = 0;         // That the proof checks.
  std::optional<Assignment> solution;  // The best, or the last.
};

/// The solutions of a scaffold. Each is checked against the model as it is read, so that a wrong one is named.
class Solutions {
 public:
  /// `frames` are those that hold solutions, in order.
  Solutions(const Scaffold& scaffold, std::vector<std::size_t> frames);

  /// Holds the conclusion against the solutions.
  Answer answer(Claim claim, Value number) const;

  /// Of a satisfaction problem.
  const SolutionList& list() const { return list_; }
  std::size_t place_in_list(StepId step) const;
  /// `none` if there is no solution.
  StepId first_step() const { return steps_.empty() ? StepId::none : steps_.front(); }
  void for_each(FunctionRef<void(StepId, const Assignment&)> visit) const;

 private:
  Assignment assignment_of(StepId id, const Step& step) const;
  void check(StepId id, const Assignment& values) const;
  Answer optimisation_answer(Claim claim, Value number) const;

  const Scaffold& scaffold_;
  const Model& model_;
  std::vector<std::size_t> frames_;
  std::vector<StepId> steps_;
  SolutionList list_;
  std::optional<Assignment> best_;
};

}  // namespace putlog

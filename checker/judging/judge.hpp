// Decides and words the outcome of a solver's claim. It takes two kinds of evidence: answers that the checker has
// confirmed, and whole assignments, which it evaluates itself.
#pragma once

#include "checker/judging/solver_claim.hpp"
#include "checker/verdict.hpp"
#include "model/solutions.hpp"

namespace putlog {

struct Judgement {
  enum class Outcome { confirmed, refuted, undecided };

  Outcome outcome;
  /// "that the optimum is 5".
  std::string claim;
  /// Why it is refuted, or what keeps it undecided.
  std::string evidence = {};

  ExitStatus exit_status() const;
};

std::string_view name_of(Judgement::Outcome outcome);

struct CheckedAnswer {
  const Subject& subject;
  const Verdict& verdict;
};

/// The last lines: REFUTED, or else the outcome and then the verdict on what was checked.
std::string closing_lines(const Judgement& judgement, const CheckedAnswer& checked);

class Judge {
 public:
  explicit Judge(const SolverClaim& claim)
      : claim_(claim),
        model_(*claim.subject.model),
        listed_(model_),
        has_computed_values_(claim.has_computed_values()) {}

  /// Takes a whole solution that has the values of the next claimed one.
  void take_completion(Assignment values);
  const SolutionList& completions() const { return listed_; }
  const std::optional<Assignment>& last_completion() const { return last_; }

  /// Of the next claimed solution, which has no completion. `exclusion` should show that. `without_objective` is a
  /// solution with its values alone, if there is one.
  Judgement on_values(const CheckedAnswer& exclusion, const std::optional<Assignment>& without_objective) const;
  /// Values that come without an objective stand for their best completion. This asks whether the last is not that.
  Question question_of_better_completion() const;
  /// From an answer about the model itself, and if one is needed from the answer to that question.
  Judgement on_answer(const CheckedAnswer& checked, const CheckedAnswer* best_completion = nullptr) const;
  Judgement undecided(std::string cause = "") const {
    return {Judgement::Outcome::undecided, claim_in_words(), std::move(cause)};
  }

 private:
  std::string claim_in_words() const;
  std::string shown(Value objective) const { return model_.objective_unit.exact(objective); }
  std::optional<Value> claimed_objective() const;
  bool has_values_of(const ClaimedSolution& claim, const Assignment& values) const;
  bool is_solution(const Assignment& values) const;
  std::optional<std::string> broken_constraint(std::span<const Atom> atoms) const;
  Judgement on_better_solution(Value objective, const CheckedAnswer* best_completion) const;
  Judgement refuted(std::string evidence) const {
    return {Judgement::Outcome::refuted, claim_in_words(), std::move(evidence)};
  }
  /// By an answer that says that something does not exist, which may hold only within assumed ranges.
  Judgement refuted_by(const CheckedAnswer& checked, std::string evidence) const;
  Judgement confirmed_if(bool is_shown) const;

  const SolverClaim& claim_;
  const Model& model_;
  SolutionList listed_;
  std::size_t completed_ = 0;
  std::optional<Assignment> last_;
  bool has_computed_values_;
  std::string printed_completions_;  // Only if so.
};

}  // namespace putlog

#include "checker/judging/judge.hpp"

#include <algorithm>

#include "checker/judging/computed_values.hpp"
#include "checker/wording.hpp"
#include "model/evaluate.hpp"

namespace putlog {
namespace {

using Outcome = Judgement::Outcome;

bool rules_out(const CheckedAnswer& checked, const Question& question) {
  const Status status = checked.verdict.answer.status;
  return checked.subject.model->question.given == question.given &&
         (status == Status::excluded || status == Status::unsat);
}

bool all_hold(std::span<const Atom> atoms, const Assignment& values) {
  return std::ranges::all_of(atoms, [&](const Atom& atom) { return atom.holds_for(values[atom.var]); });
}

}  // namespace

ExitStatus Judgement::exit_status() const {
  return outcome == Outcome::confirmed ? ExitStatus::done
         : outcome == Outcome::refuted ? ExitStatus::not_certified
                                       : ExitStatus::unknown;
}

std::string_view name_of(Outcome outcome) {
  return outcome == Outcome::confirmed ? "confirmed" : outcome == Outcome::refuted ? "refuted" : "undecided";
}

std::string closing_lines(const Judgement& judgement, const CheckedAnswer& checked) {
  const auto& [outcome, claim, evidence] = judgement;
  if (outcome == Outcome::refuted)
    return fmt::format("% REFUTED: the claim {} is wrong: {}\n", claim, printable(evidence));
  return fmt::format("% the claim {} is {}{}{}\n{}", claim, name_of(outcome), evidence.empty() ? "" : ": ",
                     printable(evidence), verdict_line(checked.verdict, checked.subject));
}

bool Judge::has_values_of(const ClaimedSolution& claim, const Assignment& values) const {
  return !claim.mismatch && all_hold(claim.all_atoms(model_), values);
}

bool Judge::is_solution(const Assignment& values) const {
  const auto is_in_domain = [&](VarId var) { return model_.domain(var).contains(values[var]); };
  return values.size() == model_.variables.size() && std::ranges::all_of(values.ids(), is_in_domain) &&
         !first_broken_constraint(model_, values);
}

void Judge::take_completion(Assignment values) {
  if (!is_solution(values) || !has_values_of(claim_.solutions.at(completed_), values))
    throw std::logic_error("a completion is not a solution with the claimed values");
  ++completed_;
  if (has_computed_values_) printed_completions_ += format_solution(*claim_.whole.model, values);
  listed_.add(values);
  last_ = std::move(values);
}

std::optional<Value> Judge::claimed_objective() const {
  if (model_.goal == Goal::satisfy || claim_.solutions.empty()) return std::nullopt;
  return last_ ? (*last_)[model_.objective] : claim_.solutions.back().objective;
}

/// Until the values are known to be a solution, the claim is about them. Its number may be right all the same.
std::string Judge::claim_in_words() const {
  if (claim_.kind == SolverClaim::Kind::no_solution) return "that there is no solution";
  if (claim_.solutions.empty()) return "that this is a solution";
  const bool is_objective_alone = claim_.solutions.back().is_objective_alone(model_);
  if (claim_.kind == SolverClaim::Kind::solution)
    return is_objective_alone ? fmt::format("that a solution has the objective {}", shown(*claimed_objective()))
                              : "that this is a solution";
  if (claim_.kind == SolverClaim::Kind::optimum)
    return is_objective_alone || last_ ? fmt::format("that the optimum is {}", shown(*claimed_objective()))
                                       : "that this solution is optimal";
  if (!last_ || completed_ < claim_.solutions.size()) return "that these are all the solutions";
  return listed_.size() == 1 ? "that there is exactly 1 solution"
                             : fmt::format("that there are exactly {} solutions", listed_.size());
}

/// One whose every variable has a value, so that no assumed range plays a part.
std::optional<std::string> Judge::broken_constraint(std::span<const Atom> atoms) const {
  const PartialAssignment given(model_, atoms);
  const HashMap<VarId, std::string> names = names_for_user(model_);
  for (const ConstraintId id : model_.constraints.ids()) {
    if (!given.breaks(model_.constraints[id])) continue;
    std::vector<Atom> shown;
    for (const VarId var : scope_of(model_.constraints[id])) {
      if (!model_.variables[var].name.empty()) shown.push_back(equal(var, given[var]));
    }
    if (shown.empty() || !std::ranges::all_of(shown, [&](const Atom& atom) { return names.contains(atom.var); }))
      continue;
    return fmt::format("it breaks {}, with {}",
                       is_flattened(model_) || is_translated(model_) ? "a constraint" : model_.describe(id),
                       describe_values(claim_.subject, shown));
  }
  return std::nullopt;
}

Judgement Judge::refuted_by(const CheckedAnswer& checked, std::string evidence) const {
  if (checked.subject.model->assumed_ranges.empty()) return refuted(std::move(evidence));
  return undecided("it is wrong only within the ranges that putlog assumes; give every variable a domain");
}

Judgement Judge::confirmed_if(bool is_shown) const {
  if (!is_shown) return undecided();
  if (has_computed_values_) {
    const std::optional<std::string> place = find_miscomputed_value(claim_, printed_completions_);
    if (place) return undecided(*place + " is not what the model computes from the solution that was checked");
    if (claim_.subject.model != claim_.whole.model)
      return undecided("it may count by a value that is computed from variables which it does not print");
  }
  return {Outcome::confirmed, claim_in_words()};
}

Judgement Judge::on_values(const CheckedAnswer& exclusion, const std::optional<Assignment>& without_objective) const {
  const ClaimedSolution& claim = claim_.solutions.at(completed_);
  const std::string place = claim_.place_of(completed_), no_solution = place + ": this is not a solution: ";
  if (claim.mismatch) {
    return refuted(
        fmt::format("{}{} has a value that its domain and the constraints on it rule out{}", no_solution,
                    *claim.mismatch == printed_objective ? "the objective" : *claim.mismatch,
                    is_flattened(model_) && !model_.has_decimals() ? ", as MiniZinc found while flattening" : ""));
  }
  if (const std::optional<std::string> broken = broken_constraint(claim.atoms)) return refuted(no_solution + *broken);
  if (!rules_out(exclusion, question_about(model_, claim.all_atoms(model_))))
    return undecided(place + ": this could not be completed to a solution in time");
  if (claim.objective && !claim.is_objective_alone(model_) && without_objective && is_solution(*without_objective) &&
      all_hold(claim.atoms, *without_objective)) {
    return refuted_by(exclusion, fmt::format("{}: these values allow the objective {}, but not {}", place,
                                             shown((*without_objective)[model_.objective]), shown(*claim.objective)));
  }
  const auto outside = std::ranges::find_if(claim.atoms, [&](const Atom& atom) {
    return atom.comparison == Comparison::equal && !model_.domain(atom.var).contains(atom.value) &&
           !is_introduced(model_.variables[atom.var].name);
  });
  const bool is_outside = outside != claim.atoms.end() && model_.assumed_ranges.empty();
  return refuted_by(exclusion,
                    no_solution + (is_outside ? describe_values(claim_.subject, {&*outside, 1}) +
                                                    " is ruled out by its domain and the constraints on it"
                                              : describe_answer(exclusion.verdict.answer, exclusion.subject)));
}

Question Judge::question_of_better_completion() const {
  std::vector<Atom> atoms = claim_.solutions.back().atoms;
  atoms.push_back(model_.better_than(last_.value()[model_.objective]));
  return question_about(model_, atoms);
}

Judgement Judge::on_better_solution(Value objective, const CheckedAnswer* best_completion) const {
  std::string evidence =
      fmt::format("putlog has checked this better solution, with the objective {}", shown(objective));
  if (claim_.solutions.back().objective) return refuted(std::move(evidence));
  if (best_completion != nullptr && rules_out(*best_completion, question_of_better_completion()))
    return refuted_by(*best_completion, std::move(evidence));
  return undecided("the best completion of its values was not found in time");
}

Judgement Judge::on_answer(const CheckedAnswer& checked, const CheckedAnswer* best_completion) const {
  if (checked.subject.model != claim_.subject.model)
    throw std::logic_error("the answer is not about the claim's model");
  const Answer& answer = checked.verdict.answer;
  if (claim_.kind == SolverClaim::Kind::no_solution)
    return answer.solution ? refuted("putlog has checked this solution") : confirmed_if(answer.status == Status::unsat);

  const std::optional<Value> objective = claimed_objective();
  if (answer.status == Status::unsat ||
      (objective && answer.bound && model_.better_than(*answer.bound).holds_for(*objective)))
    return refuted_by(checked, describe_answer(answer, checked.subject));
  if (!answer.solution) return undecided();
  const bool is_claimed = std::ranges::any_of(
      claim_.solutions, [&](const ClaimedSolution& claim) { return has_values_of(claim, *answer.solution); });
  switch (claim_.kind) {
    case SolverClaim::Kind::optimum:
      if (!is_claimed && objective && model_.better_than(*objective).holds_for(*answer.objective))
        return on_better_solution(*answer.objective, best_completion);
      return confirmed_if(is_claimed && answer.status == Status::optimal);
    case SolverClaim::Kind::count:
      if (!is_claimed) return refuted("putlog has checked this solution, which the solver missed");
      return confirmed_if(answer.status == Status::all_solutions && completed_ == claim_.solutions.size() &&
                          answer.solutions == listed_.size());
    default: return confirmed_if(is_claimed);
  }
}

}  // namespace putlog

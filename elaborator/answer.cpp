#include "elaborator/answer.hpp"

#include <algorithm>

#include "model/evaluate.hpp"
#include "scaffold/reductions/reduced_model.hpp"

namespace putlog {

Solutions::Solutions(const Scaffold& scaffold, std::vector<std::size_t> frames)
    : scaffold_(scaffold), model_(scaffold.model()), frames_(std::move(frames)), list_(model_) {
  for_each([&](StepId id, const Assignment& values) {
    check(id, values);
    steps_.push_back(id);
    if (model_.goal == Goal::satisfy) {
      const bool is_new = list_.add(values);
      places_.push_back(is_new ? list_.size() - 1 : *list_.find(values));
      if (!is_new) return;
    }
    if (!best_ || model_.goal == Goal::satisfy ||
        model_.better_than((*best_)[model_.objective]).holds_for(values[model_.objective])) {
      best_ = values;
    }
  });
}

void Solutions::for_each(FunctionRef<void(StepId, const Assignment&)> visit) const {
  for (const std::size_t number : frames_) {
    const Frame frame = scaffold_.frame(number);
    for (const Step& step : frame.steps()) {
      if (step.kind == StepKind::solution) visit(frame.id_of(step), assignment_of(frame.id_of(step), step));
    }
  }
}

void Solutions::for_each_listed(FunctionRef<void(const Assignment&)> visit) const {
  std::size_t visited = 0;
  for_each([&](StepId id, const Assignment& values) {
    if (place_in_list(id) != visited) return;
    ++visited;
    visit(values);
  });
}

Assignment Solutions::assignment_of(StepId id, const Step& step) const {
  constexpr Value missing = INT64_MIN;
  Assignment values(model_.variables.size(), missing);
  for (const Atom& atom : step.atoms) {
    if (atom.comparison != Comparison::equal || (values[atom.var] != missing && values[atom.var] != atom.value)) {
      throw InputError("{}: step {}: a solution gives each variable one value, so it cannot hold {}", scaffold_.name(),
                       index_of(id), model_.describe(atom));
    }
    if (!model_.domain(atom.var).contains(atom.value)) {
      throw NotCertified("{}: step {} is not a solution: {} is outside the domain", scaffold_.name(), index_of(id),
                         model_.describe(atom));
    }
    values[atom.var] = atom.value;
  }
  for (const VarId var : values.ids()) {
    if (values[var] != missing) continue;
    if (!model_.domain(var).is_fixed()) {
      throw InputError("{}: step {}: the solution gives no value to {}", scaffold_.name(), index_of(id),
                       printable(model_.variables[var].name));
    }
    values[var] = model_.domain(var).lower();
  }
  return values;
}

void Solutions::check(StepId id, const Assignment& values) const {
  const std::optional<ConstraintId> broken = first_broken_constraint(model_, values);
  if (!broken) return;
  std::vector<Atom> atoms;
  for (const VarId var : scope_of(model_.constraints[*broken])) {
    if (!model_.variables[var].name.empty()) atoms.push_back(equal(var, values[var]));
  }
  throw NotCertified("{}: step {} is not a solution: it breaks {}, with {}", scaffold_.name(), index_of(id),
                     model_.describe(*broken), model_.describe(atoms));
}

std::size_t Solutions::place_in_list(StepId step) const {
  return places_[static_cast<std::size_t>(std::ranges::lower_bound(steps_, step) - steps_.begin())];
}

Answer Solutions::answer(ConclusionKind claim, Value number) const {
  const auto refuse = [&](std::string_view cause) {
    return NotCertified("{}: the conclusion {}", scaffold_.name(), cause);
  };
  if (claim == ConclusionKind::all_solutions && model_.goal == Goal::satisfy &&
      std::cmp_not_equal(number, list_.size())) {
    throw refuse(fmt::format("counts {} solutions, but the scaffold holds {}{}", number, list_.size(),
                             list_.size() < steps_.size() ? " that differ on the output variables" : ""));
  }
  if (claim == ConclusionKind::unsatisfiable && best_) {
    throw refuse(fmt::format("is that there is no solution, but step {} is one", index_of(first_step())));
  }
  if (claim == ConclusionKind::satisfiable && !best_)
    throw refuse("is that there is a solution, but the scaffold holds none");
  if (claim == (model_.goal == Goal::satisfy ? ConclusionKind::bound : ConclusionKind::all_solutions)) {
    throw refuse(claim == ConclusionKind::bound ? "is a bound, but the model has no objective"
                                                : "counts solutions, but the model has an objective");
  }
  if (claim == ConclusionKind::all_solutions && best_ && !opb::reductions_of(model_).empty()) {
    throw refuse("counts solutions, but reductions may have removed some");
  }
  Answer answer;
  if (claim == ConclusionKind::unsatisfiable || (claim == ConclusionKind::all_solutions && !best_)) {
    answer.status = model_.question.given.empty() ? Status::unsat : Status::excluded;
  } else if (model_.goal != Goal::satisfy) {
    answer = optimisation_answer(claim, number);
  } else if (best_) {
    answer.status = claim == ConclusionKind::all_solutions ? Status::all_solutions : Status::sat;
    answer.solutions = list_.size();
  }
  answer.solution = best_;
  return answer;
}

Answer Solutions::optimisation_answer(ConclusionKind claim, Value number) const {
  Answer answer;
  if (!best_ && claim != ConclusionKind::bound) return answer;
  const Domain& declared = model_.domain(model_.objective);
  answer.bound = claim == ConclusionKind::bound  ? number
                 : model_.goal == Goal::minimize ? declared.lower()
                                                 : declared.upper();
  if (best_) {
    answer.objective = (*best_)[model_.objective];
    answer.solutions = 1;
    if (model_.better_than(*answer.bound).holds_for(*answer.objective)) {
      throw NotCertified("{}: the conclusion is that no solution is better than {}, but one has the objective {}",
                         scaffold_.name(), *answer.bound, *answer.objective);
    }
  }
  answer.status = answer.objective == answer.bound ? Status::optimal : Status::bounds;
  return answer;
}

}  // namespace putlog

#include "app/jobs/claims/completing.hpp"

#include "solver/recovery/completion.hpp"
#include "solver/recovery/recover.hpp"
#include "support/sort.hpp"

namespace putlog {

recovery::Attempt BestCompleter::complete(std::span<const Atom> given, FunctionRef<bool()> should_stop) {
  using Result = recovery::Attempt::Outcome;
  if (!are_within_domains(model_, given)) return {Result::refuted};
  if (!refuter_) refuter_.emplace(model_, std::nullopt, static_cast<StepSink&>(*this));
  std::vector<Atom> atoms(given.begin(), given.end());
  constexpr std::size_t few_improvements = 20;
  std::size_t improvements = 0;
  for (std::optional<recovery::Attempt> best;;) {
    recovery::Attempt attempt = refuter_->refute(atoms, default_search_limit);
    if (attempt.outcome == Result::refuted) return best.value_or(attempt);
    if (attempt.outcome == Result::satisfied && model_.goal == Goal::satisfy) return attempt;
    if (attempt.outcome == Result::gave_up && should_stop()) return {};
    if (attempt.outcome == Result::gave_up) continue;
    if (++improvements > few_improvements && should_stop()) return {};
    atoms.resize(given.size());
    atoms.push_back(model_.better_than(attempt.values[model_.objective]));
    best = std::move(attempt);
  }
}

std::optional<Assignment> BestCompleter::complete_quickly(std::span<const Atom> given) {
  recovery::Attempt attempt = complete(given, [] { return true; });
  if (attempt.outcome != recovery::Attempt::Outcome::satisfied) return std::nullopt;
  return std::move(attempt.values);
}

std::optional<Assignment> BestCompleter::carry_over(const Model& other, const Assignment& solution) {
  std::vector<Atom> atoms;
  for (const auto& [name, var] : model_.names) {
    // Those that the reader adds depend on the domains, and follow from the rest.
    const std::optional<VarId> same = name.starts_with('$') ? std::nullopt : other.find_variable(name);
    if (same) atoms.push_back(equal(var, solution[*same]));
  }
  sort_unique(atoms);
  return complete_quickly(atoms);
}

std::string BestCompleter::blame(std::vector<Atom> given) const {
  std::erase_if(given, [](Atom atom) { return atom.comparison != Comparison::equal; });
  const std::variant<Assignment, Fault> found =
      recovery::Completer(model_, std::nullopt, default_search_limit).complete(given);
  const Fault* const fault = std::get_if<Fault>(&found);
  return fault != nullptr && fault->kind == Fault::Kind::bad_solution
             ? fault->message
             : "is not a solution: no values of the other variables go with it";
}

bool are_within_domains(const Model& model, std::span<const Atom> atoms) {
  return std::ranges::all_of(atoms, [&](const Atom& atom) {
    return atom.comparison != Comparison::equal || model.domain(atom.var).contains(atom.value);
  });
}

std::vector<Atom> atoms_of_solution(const Model& model, const Assignment& values) {
  std::vector<Atom> atoms;
  for (const VarId var : model.variables.ids()) {
    if (!model.domain(var).is_fixed()) atoms.push_back(equal(var, values[var]));
  }
  return atoms;
}

}  // namespace putlog

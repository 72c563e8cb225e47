#include "pipeline/claims/completing.hpp"

#include "recovery/completion.hpp"
#include "recovery/recover.hpp"

namespace putlog {

recovery::Attempt BestCompleter::complete(std::span<const Atom> given, FunctionRef<bool()> should_stop) {
  using Result = recovery::Attempt::Outcome;
  std::vector<Atom> atoms(given.begin(), given.end());
  for (std::optional<recovery::Attempt> best;;) {
    recovery::Attempt attempt = refuter_.refute(atoms, default_search_limit);
    if (attempt.outcome == Result::refuted) return best.value_or(attempt);
    if (attempt.outcome == Result::satisfied && model_.goal == Goal::satisfy) return attempt;
    if (should_stop()) return {};
    if (attempt.outcome == Result::gave_up) continue;
    atoms.resize(given.size());
    atoms.push_back(model_.better_than(attempt.values[model_.objective]));
    best = std::move(attempt);
  }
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

std::vector<Atom> atoms_of_solution(const Model& model, const Assignment& values) {
  std::vector<Atom> atoms;
  for (const VarId var : model.variables.ids()) {
    if (!model.domain(var).is_fixed()) atoms.push_back(equal(var, values[var]));
  }
  return atoms;
}

}  // namespace putlog

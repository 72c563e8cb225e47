#include "solver/recovery/completion.hpp"

#include "model/evaluate.hpp"

namespace putlog::recovery {
namespace {

constexpr std::size_t most_constraints_blamed = 5;

Fault not_a_solution(std::string_view cause, std::optional<ConstraintId> constraint = std::nullopt) {
  return {.kind = Fault::Kind::bad_solution,
          .message = fmt::format("is not a solution: {}", cause),
          .constraint = constraint};
}

}  // namespace

std::variant<Assignment, Fault> Completer::complete(std::span<const Atom> given) {
  if (std::optional<Fault> fault = read_values(given)) return std::move(*fault);
  const bool is_whole = std::ranges::count(has_value_, false) == 0;
  if (!is_whole) {
    ++completed_;
    std::variant<Assignment, Fault> found = search(given);
    if (std::holds_alternative<Assignment>(found)) return found;
    return find_broken_constraint(false).value_or(std::get<Fault>(found));
  }
  if (std::optional<Fault> fault = find_broken_constraint(true)) return std::move(*fault);
  return values_;
}

std::optional<Fault> Completer::read_values(std::span<const Atom> given) {
  values_.clear();
  has_value_.clear();
  for (const Variable& variable : model_.variables) {
    values_.push_back(variable.domain.lower());
    has_value_.push_back(variable.domain.is_fixed());
  }
  for (const Atom& atom : given) {
    if (atom.comparison == Comparison::equal && !model_.domain(atom.var).contains(atom.value)) {
      return not_a_solution(fmt::format("{} is outside the domain", model_.describe(atom)));
    }
    if (atom.comparison != Comparison::equal || (has_value_[atom.var] && values_[atom.var] != atom.value)) {
      return not_a_solution(
          fmt::format("it gives each variable one value, so it cannot hold {}", model_.describe(atom)));
    }
    values_[atom.var] = atom.value;
    has_value_[atom.var] = true;
  }
  return std::nullopt;
}

/// Looks only at the parts whose variables all have values.
std::optional<Fault> Completer::find_broken_constraint(bool is_whole) const {
  const auto is_known = [&](VarId var) -> bool { return has_value_[var]; };
  const auto is_broken = [&](const Part& part) {
    return (is_whole || std::ranges::all_of(scope_of(part), is_known)) && !is_satisfied(part, values_);
  };
  for (const ConstraintId id : model_.constraints.ids()) {
    if (std::ranges::none_of(model_.constraints[id].parts, is_broken)) continue;
    std::vector<Atom> atoms;
    for (const VarId var : scope_of(model_.constraints[id])) {
      if (is_known(var) && !model_.variables[var].name.empty()) atoms.push_back(equal(var, values_[var]));
    }
    return not_a_solution(fmt::format("it breaks {}, with {}", model_.describe(id), model_.describe(atoms)), id);
  }
  return std::nullopt;
}

std::variant<Assignment, Fault> Completer::search(std::span<const Atom> given) {
  if (!refuter_) refuter_ = std::make_unique<Refuter>(model_, std::nullopt, ignored_);
  Attempt attempt;
  if (bound_ && !has_value_[model_.objective]) {
    std::vector<Atom> at_bound(given.begin(), given.end());
    at_bound.push_back(equal(model_.objective, *bound_));
    attempt = refuter_->refute(at_bound, conflict_limit_);
  }
  if (attempt.outcome != Attempt::Outcome::satisfied) attempt = refuter_->refute(given, conflict_limit_);
  if (attempt.outcome == Attempt::Outcome::satisfied) return std::move(attempt.values);
  if (attempt.outcome == Attempt::Outcome::refuted) return blame_constraints(given);
  return Fault{.kind = Fault::Kind::unproven,
               .message =
                   "is unproven, and may be a solution: the search for the values that it leaves out reached its "
                   "limit, which --search-limit raises"};
}

/// A new refuter logs every constraint that it uses, where an old one would cite what it had logged before.
Fault Completer::blame_constraints(std::span<const Atom> given) const {
  ConstraintCollector used;
  Refuter(model_, std::nullopt, used).refute(given, conflict_limit_);
  std::string names;
  for (const ConstraintId id : used.constraints | std::views::take(most_constraints_blamed)) {
    names += "\n  " + model_.describe(id);
  }
  if (used.constraints.size() > most_constraints_blamed) {
    names += fmt::format("\n  and {} more", used.constraints.size() - most_constraints_blamed);
  }
  return not_a_solution(fmt::format("whatever the values that it leaves out, it breaks one of:{}", names),
                        used.constraints.size() == 1 ? std::optional(*used.constraints.begin()) : std::nullopt);
}

}  // namespace putlog::recovery

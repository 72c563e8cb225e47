#include "solver/search/activity.hpp"

#include <numeric>
#include <random>

#include "solver/search/objective.hpp"

namespace putlog::solver {

ActivityBrancher::ActivityBrancher(const Model& model, Store& store, std::uint64_t seed)
    : model_(model), store_(store), good_sides_(sides_that_suit_objective(model)), gallop_(store) {
  constexpr double below_any_bump = 1e-100, last_of_all = -1;
  std::mt19937_64 random(seed);
  for (const VarId var : model.variables.ids()) {
    const double tie_breaker = seed != 0 ? std::generate_canonical<double, 32>(random) * below_any_bump : 0;
    variables_.add(var, store.size(var) > tuning::vast_width && !is_objective(var) ? last_of_all : tie_breaker);
    const Value first = store.bound(var, good_sides_[var].value_or(Change::lower));
    store.set_last_value(var, is_far_out(var, first) ? 0 : first);
  }
}

std::optional<Atom> ActivityBrancher::choose(Branching branching) {
  if (branching.subject == Branching::Subject::atoms) {
    const auto is_open = [&](LiteralPair pair) {
      // A literal may have been released, and then only its atom tells.
      const Atom atom = store_.atom_of(first_of(pair));
      return store_.is_open(first_of(pair)) && !store_.holds(atom) && !store_.holds(~atom);
    };
    if (const std::optional<LiteralPair> pair = atoms_.best(store_.level(), is_open)) {
      const Atom atom = store_.atom_of(first_of(*pair));
      return atom.holds_for(preferred(atom.var, branching.values)) ? atom : ~atom;
    }
  }
  const std::optional<VarId> var = variables_.best(store_.level(), [&](VarId each) { return !store_.is_fixed(each); });
  return var ? std::optional(branch_on(*var, branching.values)) : std::nullopt;
}

/// Such a bound is more likely to be a stand-in for infinity than a good value.
bool ActivityBrancher::is_far_out(VarId var, Value bound) const {
  const Value nearest_to_zero = std::clamp<Value>(0, store_.lower(var), store_.upper(var));
  return magnitude(Wide{bound} - nearest_to_zero) > tuning::vast_width;
}

Value ActivityBrancher::preferred(VarId var, Branching::Values values) const {
  if (is_objective(var) || (values == Branching::Values::hopeful && good_sides_[var])) {
    const Value bound = store_.bound(var, *good_sides_[var]);
    if (is_objective(var) || !is_far_out(var, bound)) return bound;
  }
  const bool has_best = values != Branching::Values::last && !best_.empty();
  return std::clamp(has_best ? best_[var] : store_.last_value(var), store_.lower(var), store_.upper(var));
}

Atom ActivityBrancher::branch_on(VarId var, Branching::Values values) {
  const Value lower = store_.lower(var), upper = store_.upper(var);
  if (is_objective(var)) {
    const Atom low_half = at_most(var, std::midpoint(lower, upper));
    return model_.goal == Goal::minimize ? low_half : ~low_half;
  }
  const Value wanted = preferred(var, values);
  if (wanted == lower || wanted == upper) return gallop_.towards(var, wanted == lower ? Change::lower : Change::upper);
  return at_least(var, wanted);
}

void ActivityBrancher::decay() {
  variables_.decay();
  atoms_.decay();
}

void ActivityBrancher::backtrack(Level level) {
  variables_.backtrack(level);
  atoms_.backtrack(level);
}

}  // namespace putlog::solver

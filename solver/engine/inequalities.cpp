// The inequalities that the store follows itself, since most moves of a bound leave their propagators nothing to do.
#include "solver/engine/store.hpp"

namespace putlog::solver {

SumId Store::track(TrackedSum sum, std::span<const Term> terms) {
  for (const auto& [weight, var] : terms) {
    const Change least = weight > 0 ? Change::lower : Change::upper;
    sum.slack -= weight * bound(var, least);
    inequalities_[var][index_of(least)].shares.push_back({sums_.next_id(), weight});
    variables_[var].summed |= bit_of(least);
  }
  pin(sum.guard);
  return sums_.add(sum);
}

void Store::watch(VarId var, const WatchedPair& pair) {
  const Change least = pair.weight > 0 ? Change::lower : Change::upper;
  inequalities_[var][index_of(least)].pairs.push_back(pair);
  variables_[var].summed |= bit_of(least);
  pin(pair.guard);
}

void Store::update_sums(VarId var, Change side, Value distance) {
  const Inequalities& inequalities = inequalities_[var][index_of(side)];
  for (const WatchedPair& pair : inequalities.pairs) {
    if (is_false(pair.guard)) continue;
    // The other term's greatest value is pruned if the guard holds, and otherwise only its least can fail.
    const Value other = (pair.other_weight > 0) == is_true(pair.guard) ? upper(pair.other) : lower(pair.other);
    if (pair.weight * bound(var, side) + pair.other_weight * other > pair.limit) agenda_.schedule(pair.propagator);
  }
  for (const auto [id, weight] : inequalities.shares) {
    TrackedSum& sum = sums_[id];
    sum.slack -= weight * distance;
    if (sum.slack >= static_cast<Value>(sum.reach)) continue;
    if (sum.slack < 0 ? !is_false(sum.guard) : is_true(sum.guard)) agenda_.schedule(sum.propagator);
  }
}

}  // namespace putlog::solver

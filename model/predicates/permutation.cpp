// All-different, and the constraints built on it.
#include <algorithm>

#include "model/predicates/predicates.hpp"

namespace putlog::flatzinc {
namespace {

/// Both the rows and one descent of a search grow with the values, or with the pairs of variables if those are fewer.
void require_room_to_differ(const Statement& s, const Arguments& a, std::span<const VarId> vars) {
  Wide values = 0;
  for (const VarId var : vars) values += s.domain(var).size();
  if (s.edition() >= Edition::third) a.require_room_for(std::min(values, Wide{vars.size()} * vars.size()));
}

void distinct(Statement& s, const Arguments& a, std::vector<VarId> vars, const Domain& exceptions) {
  require_room_to_differ(s, a, vars);
  s.sort(vars);
  for (std::size_t i = 1; i < vars.size(); ++i) {
    if (vars[i] == vars[i - 1]) s.member({}, vars[i], exceptions);
  }
  vars.erase(std::ranges::unique(vars).begin(), vars.end());
  if (vars.size() > 1) s.add(AllDifferent{std::move(vars), exceptions, a.consistency()});
}

void all_different(Statement& s, const Arguments& a) { distinct(s, a, a.vars(0), {}); }
void all_different_except(Statement& s, const Arguments& a) { distinct(s, a, a.vars(0), a.set(1)); }
void all_different_except_0(Statement& s, const Arguments& a) { distinct(s, a, a.vars(0), {0, 0}); }

Domain index_set(const Arguments& a, Value first, std::size_t size) {
  a.require(fits_value(Wide{first} + size), "the indices pass the limit of 2^62");
  return {first, first + static_cast<Value>(size) - 1};
}

/// An array whose places count from `first`.
struct Indexed {
  std::vector<VarId> vars;
  Value first;
};

void state_inverse(Statement& s, const Arguments& a, const Indexed& f, const Indexed& g) {
  const auto implies_mirror = [&](const Indexed& own, const Indexed& other) {
    const Domain own_indices = index_set(a, own.first, own.vars.size());
    const Domain other_indices = index_set(a, other.first, other.vars.size());
    Wide values = 0;
    for (const VarId var : own.vars) values += s.domain(var).intersection(other_indices).size();
    a.require_room_for(values);
    for (std::size_t i = 0; i < own.vars.size(); ++i) {
      s.member({}, own.vars[i], other_indices);
      for (const Value j : s.domain(own.vars[i]).intersection(other_indices).values()) {
        const VarId mirror = other.vars[static_cast<std::size_t>(j - other_indices.lower())];
        s.clause({not_equal(own.vars[i], j), equal(mirror, own_indices.lower() + static_cast<Value>(i))});
      }
    }
    if (a.consistency() > Consistency::value) distinct(s, a, own.vars, {});
  };
  implies_mirror(f, g);
  implies_mirror(g, f);
}

/// (f, f's first index, g, g's first index)
void inverse(Statement& s, const Arguments& a) {
  const Indexed f{a.vars(0), a.integer(1)}, g{a.vars(2), a.integer(3)};
  state_inverse(s, a, f, g);
}

void inverse_from_one(Statement& s, const Arguments& a) {
  const Indexed f{a.vars(0), 1}, g{a.vars(1), 1};
  state_inverse(s, a, f, g);
}

/// As in MiniZinc's own definition, no vertex follows itself, even if it is the only one.
void state_circuit(Statement& s, const Arguments& a, const Indexed& successors) {
  if (successors.vars.empty()) return;
  std::vector<VarId> sorted = successors.vars;
  std::ranges::sort(sorted);
  if (sorted.size() == 1 || std::ranges::adjacent_find(sorted) != sorted.end()) return s.clause({});
  require_room_to_differ(s, a, sorted);
  s.add(Circuit{successors.vars, index_set(a, successors.first, sorted.size()).lower()});
}

/// (successors, first index)
void circuit(Statement& s, const Arguments& a) { state_circuit(s, a, {a.vars(0), a.integer(1)}); }
void circuit_from_zero(Statement& s, const Arguments& a) { state_circuit(s, a, {a.vars(0), 0}); }

/// Of the array at this place, whose first index is the next argument.
Range indices_at(const Arguments& a, std::size_t place) {
  return {a.integer(place + 1), Wide{a.integer(place + 1)} + a.vars(place).size() - 1};
}

void bound_circuit(RangeRules& r, const Arguments& a) { r.confine(a.vars(0), indices_at(a, 0)); }

void bound_inverse(RangeRules& r, const Arguments& a) {
  const Range of_g = indices_at(a, 2);
  r.confine(a.vars(0), of_g);
  r.confine(a.vars(2), indices_at(a, 0));
}

constexpr Predicate permutation_table[] = {
    {"fzn_all_different_int", 1, all_different},          {"pumpkin_all_different", 1, all_different},
    {"fzn_alldifferent_except", 2, all_different_except}, {"fzn_alldifferent_except_0", 1, all_different_except_0},
    {"putlog_inverse", 4, inverse, bound_inverse},        {"glasgow_inverse", 2, inverse_from_one},
    {"putlog_circuit", 2, circuit, bound_circuit},        {"glasgow_circuit", 1, circuit_from_zero},
};

}  // namespace

std::span<const Predicate> permutation_predicates() { return permutation_table; }

}  // namespace putlog::flatzinc

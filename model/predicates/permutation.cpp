// All-different, and the constraints built on it.
#include <algorithm>

#include "model/predicates/predicates.hpp"

namespace putlog::flatzinc {
namespace {

void distinct(Statement& s, std::vector<VarId> vars, const Domain& exceptions, Consistency consistency) {
  std::ranges::sort(vars);
  for (std::size_t i = 1; i < vars.size(); ++i) {
    if (vars[i] == vars[i - 1]) s.member({}, vars[i], exceptions);
  }
  vars.erase(std::ranges::unique(vars).begin(), vars.end());
  if (vars.size() > 1) s.add(AllDifferent{std::move(vars), exceptions, consistency});
}

void all_different(Statement& s, const Arguments& a) { distinct(s, a.vars(0), {}, a.consistency()); }
void all_different_except(Statement& s, const Arguments& a) { distinct(s, a.vars(0), a.set(1), a.consistency()); }
void all_different_except_0(Statement& s, const Arguments& a) { distinct(s, a.vars(0), {0, 0}, a.consistency()); }

Domain index_set(const Arguments& a, Value first, std::size_t size) {
  a.require(fits_value(Wide{first} + size), "the indices pass the limit of 2^62");
  return {first, first + static_cast<Value>(size) - 1};
}

/// (f, f's first index, g, g's first index)
void inverse(Statement& s, const Arguments& a) {
  const auto implies_mirror = [&](std::size_t own_place, std::size_t other_place) {
    const std::vector<VarId> own = a.vars(own_place), other = a.vars(other_place);
    const Domain own_indices = index_set(a, a.integer(own_place + 1), own.size());
    const Domain other_indices = index_set(a, a.integer(other_place + 1), other.size());
    Wide values = 0;
    for (const VarId var : own) values += s.domain(var).intersection(other_indices).size();
    a.require_room_for(values);
    for (std::size_t i = 0; i < own.size(); ++i) {
      s.member({}, own[i], other_indices);
      for (const Value j : s.domain(own[i]).intersection(other_indices).values()) {
        const VarId mirror = other[static_cast<std::size_t>(j - other_indices.lower())];
        s.clause({not_equal(own[i], j), equal(mirror, own_indices.lower() + static_cast<Value>(i))});
      }
    }
    if (a.consistency() > Consistency::value) distinct(s, own, {}, a.consistency());
  };
  implies_mirror(0, 2);
  implies_mirror(2, 0);
}

/// (successors, first index). As in MiniZinc's own definition, no vertex follows itself, even if it is the only one.
void circuit(Statement& s, const Arguments& a) {
  const std::vector<VarId> successors = a.vars(0);
  if (successors.empty()) return;
  std::vector<VarId> sorted = successors;
  std::ranges::sort(sorted);
  if (sorted.size() == 1 || std::ranges::adjacent_find(sorted) != sorted.end()) return s.clause({});
  s.add(Circuit{successors, index_set(a, a.integer(1), successors.size()).lower()});
}

constexpr Predicate permutation_table[] = {
    {"fzn_all_different_int", 1, all_different},
    {"pumpkin_all_different", 1, all_different},
    {"fzn_alldifferent_except", 2, all_different_except},
    {"fzn_alldifferent_except_0", 1, all_different_except_0},
    {"putlog_inverse", 4, inverse},
    {"putlog_circuit", 2, circuit},
};

}  // namespace

std::span<const Predicate> permutation_predicates() { return permutation_table; }

}  // namespace putlog::flatzinc

// Orders within and between arrays, as chains of linear relations and clauses.
#include <algorithm>

#include "model/predicates/predicates.hpp"

namespace putlog::flatzinc {
namespace {

template <Value Sign, Value Gap>
void monotone(Relations& s, const Arguments& a) {
  const std::vector<VarId> vars = a.vars(0);
  for (std::size_t i = 1; i < vars.size(); ++i) {
    s.linear({}, {{Sign, vars[i - 1]}, {-Sign, vars[i]}}, Relation::at_most, -Gap);
  }
}

/// A Boolean for each place says that the arrays are tied before it.
template <bool IsStrict>
void lexicographic(Statement& s, const Arguments& a) {
  const std::vector<VarId> left = a.vars(0), right = a.vars(1);
  VarId tied = s.constant(1);
  for (std::size_t i = 0; i < std::min(left.size(), right.size()); ++i) {
    const VarId still_tied = s.auxiliary_boolean();
    s.clause({is_false(still_tied), is_true(tied)});
    s.linear({{is_true(tied)}, true}, {{1, left[i]}, {-1, right[i]}}, Relation::at_most, 0);
    s.linear({{is_true(still_tied)}, true}, {{-1, left[i]}, {1, right[i]}}, Relation::at_most, 0);
    s.linear({{is_true(tied), is_false(still_tied)}, true}, {{1, left[i]}, {-1, right[i]}}, Relation::at_most, -1);
    tied = still_tied;
  }
  if (left.size() + (IsStrict ? 1 : 0) > right.size()) s.clause({is_false(tied)});
}

/// (first value, second value, array)
void value_precede(Statement& s, const Arguments& a) {
  VarId seen = s.constant(0);
  for (const VarId var : a.vars(2)) {
    s.clause({not_equal(var, a.integer(1)), is_true(seen)});
    seen = s.reified([&](const Sense& sense) { s.any_of(sense, {is_true(seen), equal(var, a.integer(0))}); });
  }
}

constexpr Predicate ordering_table[] = {
    {"fzn_increasing_int", 1, monotone<1, 0>},          {"fzn_increasing_bool", 1, monotone<1, 0>},
    {"fzn_decreasing_int", 1, monotone<-1, 0>},         {"fzn_decreasing_bool", 1, monotone<-1, 0>},
    {"fzn_strictly_increasing_int", 1, monotone<1, 1>}, {"fzn_strictly_decreasing_int", 1, monotone<-1, 1>},
    {"fzn_lex_less_int", 2, lexicographic<true>},       {"fzn_lex_less_bool", 2, lexicographic<true>},
    {"fzn_lex_lesseq_int", 2, lexicographic<false>},    {"fzn_lex_lesseq_bool", 2, lexicographic<false>},
    {"fzn_value_precede_int", 3, value_precede},
};

}  // namespace

std::span<const Predicate> ordering_predicates() { return ordering_table; }

}  // namespace putlog::flatzinc

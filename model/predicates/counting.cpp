// Counting. Most of it is a linear sum of Booleans, which gives the solver those Booleans to learn about.
#include <algorithm>
#include <map>

#include "model/predicates/predicates.hpp"

namespace putlog::flatzinc {
namespace {

Term occurrence(Statement& s, VarId var, VarId value) {
  return {1, s.reified([&](const Sense& sense) { s.equate(sense, var, value); })};
}

std::vector<Term> occurrences(Statement& s, const std::vector<VarId>& vars, VarId value) {
  std::vector<Term> terms;
  for (const VarId var : vars) {
    if (!s.domain(var).intersection(s.domain(value)).empty()) terms.push_back(occurrence(s, var, value));
  }
  return terms;
}

void sum_equals(Statement& s, std::vector<Term> terms, VarId total) {
  terms.push_back({-1, total});
  s.linear({}, std::move(terms), Relation::equal, 0);
}

/// (entries, value, total): the count less the total, times `Sign`, stands in the relation to `Constant`.
template <Value Sign, Relation Stated, Value Constant>
void count(Statement& s, const Arguments& a) {
  std::vector<Term> terms = occurrences(s, a.vars(0), a.var(1));
  for (Term& term : terms) term.coefficient = Sign;
  terms.push_back({-Sign, a.var(2)});
  s.linear({}, std::move(terms), Stated, Constant);
}

void at_most_one(Statement& s, const Arguments& a) {
  s.linear({}, occurrences(s, a.vars(0), a.var(1)), Relation::at_most, 1);
}

void among(Statement& s, const Arguments& a) {
  std::vector<Term> terms;
  for (const VarId var : a.vars(1)) {
    terms.push_back({1, s.reified([&](const Sense& sense) { s.member(sense, var, a.set(2)); })});
  }
  sum_equals(s, std::move(terms), a.var(0));
}

/// Counts the values that occur, or where there are too many, the entries that differ from all before them.
void nvalue(Statement& s, const Arguments& a) {
  const std::vector<VarId> vars = a.vars(1);
  std::vector<Term> terms;
  const auto count_if = [&](const std::vector<Atom>& atoms, bool any) {
    terms.push_back({1, s.reified([&](const Sense& sense) { s.any_of(any ? sense : sense.opposite(), atoms); })});
  };
  constexpr Wide most_values = 4096;
  if (std::ranges::all_of(vars, [&](VarId var) { return s.domain(var).size() <= most_values; })) {
    std::map<Value, std::vector<Atom>> takers;
    for (const VarId var : vars) {
      for (const Value value : s.domain(var).values()) takers[value].push_back(equal(var, value));
    }
    for (const auto& [value, atoms] : takers) count_if(atoms, true);
  } else {
    a.require_room_for(Wide{vars.size()} * vars.size());
    for (auto var = vars.begin(); var != vars.end(); ++var) {
      std::vector<Atom> repeats;
      for (const Term& term : occurrences(s, {vars.begin(), var}, *var)) repeats.push_back(is_true(term.var));
      count_if(repeats, false);
    }
  }
  sum_equals(s, std::move(terms), a.var(0));
  s.all_of({}, {at_least(a.var(0), vars.empty() ? 0 : 1), at_most(a.var(0), std::ssize(vars))});
}

void cardinality(Statement& s, const Arguments& a, const std::vector<VarId>& counts, bool is_closed) {
  const std::vector<Value> cover = a.integers(1);
  a.require(cover.size() == counts.size(), "the values and their counts differ in number");
  std::map<Value, VarId> by_value;
  for (std::size_t i = 0; i < cover.size(); ++i) {
    if (const auto [first, is_new] = by_value.emplace(cover[i], counts[i]); !is_new)
      s.equate({}, first->second, counts[i]);
  }
  Cardinality part{a.vars(0), {}, {}};
  if (s.edition() >= Edition::third) a.require_room_for(Wide{part.vars.size()} * by_value.size());
  std::vector<Term> total;
  for (const auto& [value, count] : by_value) {
    part.values.push_back(value);
    part.counts.push_back(count);
    total.push_back({1, count});
  }
  const Domain covered = Domain::of_values(cover);
  for (const VarId var : is_closed ? part.vars : std::vector<VarId>()) s.member({}, var, covered);
  is_closed |= std::ranges::all_of(part.vars, [&](VarId var) { return s.domain(var).without(covered).empty(); });
  s.linear({}, std::move(total), is_closed ? Relation::equal : Relation::at_most, part.vars.size());
  s.add(std::move(part));
}

template <bool IsClosed>
void cardinality_of_counts(Statement& s, const Arguments& a) {
  cardinality(s, a, a.vars(2), IsClosed);
}

template <bool IsClosed>
void cardinality_of_ranges(Statement& s, const Arguments& a) {
  const std::vector<Value> least = a.integers(2), most = a.integers(3);
  a.require(least.size() == most.size(), "the lower and the upper bounds differ in number");
  std::vector<VarId> counts;
  for (std::size_t i = 0; i < least.size(); ++i) {
    if (least[i] > most[i]) return s.clause({});
    counts.push_back(s.auxiliary(least[i], most[i]));
  }
  cardinality(s, a, counts, IsClosed);
}

std::vector<Term> load_less_total(const Arguments& a, std::size_t place, const std::vector<VarId>& amounts) {
  const std::vector<Value> sizes = a.integers(place);
  a.require(sizes.size() == amounts.size(), "the arrays differ in length");
  std::vector<Term> terms{{-1, a.var(3 + place)}};
  for (std::size_t i = 0; i < sizes.size(); ++i) terms.push_back({sizes[i], amounts[i]});
  return terms;
}

/// (weights, profits, amounts, total weight, total profit)
void knapsack(Statement& s, const Arguments& a) {
  const std::vector<VarId> amounts = a.vars(2);
  for (const VarId amount : amounts) s.clause({at_least(amount, 0)});
  std::vector<Linear> equations;
  for (const std::size_t place : {0U, 1U}) {
    s.clause({at_least(a.var(3 + place), 0)});
    equations.push_back(s.normalised(load_less_total(a, place, amounts), Relation::equal, 0));
  }
  s.tabulated(std::move(equations));
}

template <bool FromBelow, bool FromAbove>
void bound_count(RangeRules& r, const Arguments& a) {
  const Wide most = FromAbove ? a.vars(0).size() : infinity;
  r.confine({a.var(2)}, {FromBelow ? 0 : -infinity, most});
}

void bound_total(RangeRules& r, const Arguments& a) {
  const Range counts{0, a.vars(1).size()};
  r.confine({a.var(0)}, counts);
}

template <bool HasCounts, bool IsClosed>
void bound_cardinality(RangeRules& r, const Arguments& a) {
  const std::vector<VarId> vars = a.vars(0);
  if (HasCounts) r.confine(a.vars(2), {0, vars.size()});
  if (IsClosed) r.confine(vars, range_of(Domain::of_values(a.integers(1))));
}

void bound_knapsack(RangeRules& r, const Arguments& a) {
  const std::vector<VarId> amounts = a.vars(2);
  r.confine(amounts, naturals);
  for (const std::size_t place : {0U, 1U}) r.tabulated_sum(load_less_total(a, place, amounts));
}

// MiniZinc puts the total on the left: count_leq means that the total is at most the count.
constexpr Predicate counting_table[] = {
    {"fzn_count_eq", 3, count<1, Relation::equal, 0>, bound_count<true, true>},
    {"fzn_count_neq", 3, count<1, Relation::not_equal, 0>},
    {"fzn_count_geq", 3, count<1, Relation::at_most, 0>, bound_count<true, false>},
    {"fzn_count_gt", 3, count<1, Relation::at_most, -1>, bound_count<true, false>},
    {"fzn_count_leq", 3, count<-1, Relation::at_most, 0>, bound_count<false, true>},
    {"fzn_count_lt", 3, count<-1, Relation::at_most, -1>, bound_count<false, true>},
    {"putlog_at_most_one", 2, at_most_one},
    {"fzn_among", 3, among, bound_total},
    {"fzn_nvalue", 2, nvalue, bound_total},
    {"fzn_global_cardinality", 3, cardinality_of_counts<false>, bound_cardinality<true, false>},
    {"fzn_global_cardinality_closed", 3, cardinality_of_counts<true>, bound_cardinality<true, true>},
    {"fzn_global_cardinality_low_up", 4, cardinality_of_ranges<false>},
    {"fzn_global_cardinality_low_up_closed", 4, cardinality_of_ranges<true>, bound_cardinality<false, true>},
    {"fzn_knapsack", 5, knapsack, bound_knapsack},
};

}  // namespace

std::span<const Predicate> counting_predicates() { return counting_table; }

}  // namespace putlog::flatzinc

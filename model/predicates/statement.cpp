#include "model/predicates/statement.hpp"

#include <algorithm>
#include <array>

#include "support/sort.hpp"

namespace putlog::flatzinc {

void Statement::clause(std::vector<Atom> atoms) {
  if (std::ranges::any_of(atoms, [&](Atom atom) { return domain(atom.var).entails(atom); })) return;
  std::erase_if(atoms, [&](Atom atom) { return domain(atom.var).entails(~atom); });
  sort_unique(atoms);
  add(Clause{std::move(atoms)});
}

Linear Statement::normalised(std::vector<Term> terms, Relation relation, Wide constant) const {
  constexpr Wide sum_limit = Wide{1} << 125;
  Linear linear{{}, {}, relation, constant};
  linear.terms.reserve(terms.size());
  Wide reach = magnitude(constant);
  std::ranges::sort(terms, {}, &Term::var);
  for (auto term = terms.begin(); term != terms.end();) {
    const VarId var = term->var;
    Wide coefficient = 0;
    for (; term != terms.end() && term->var == var; ++term) coefficient += term->coefficient;
    arguments_.require(fits_value(coefficient), "a coefficient passes the limit of 2^62 in magnitude");

    const auto [lower, upper] = domain(var).hull();
    reach += magnitude(coefficient) * std::max(magnitude(lower), magnitude(upper));
    arguments_.require(reach < sum_limit, "the sum can pass the limit of 2^125 in magnitude");
    if (lower == upper) {
      linear.constant -= coefficient * lower;
    } else if (coefficient != 0) {
      linear.terms.push_back({static_cast<Value>(coefficient), var});
    }
  }
  return linear;
}

void Statement::linear(const Sense& sense, std::vector<Term> terms, Relation relation, Wide constant) {
  if (!sense.holds && relation == Relation::at_most) {
    for (Term& term : terms) term.coefficient = -term.coefficient;
    constant = -constant - 1;
  } else if (!sense.holds) {
    relation = relation == Relation::equal ? Relation::not_equal : Relation::equal;
  }
  Linear linear = normalised(std::move(terms), relation, constant);
  if (linear.terms.size() <= 1) return unary({sense.conditions, true}, linear);
  for (const Atom& condition : sense.conditions) {
    if (domain(condition.var).entails(~condition)) return;
    if (!domain(condition.var).entails(condition)) linear.conditions.push_back(condition);
  }
  add(std::move(linear));
}

/// A relation on one variable, or on none, is a clause.
void Statement::unary(const Sense& sense, const Linear& linear) {
  const auto [coefficient, var] = linear.terms.empty() ? Term{1, constant(0)} : linear.terms.front();
  if (linear.relation == Relation::at_most) {
    const Value bound = clamp_to_value(floor_div(linear.constant, magnitude(coefficient)));
    return any_of(sense, {coefficient > 0 ? at_most(var, bound) : at_least(var, -bound)});
  }
  std::vector<Atom> solutions;
  if (linear.constant % coefficient == 0)
    solutions.push_back(equal(var, clamp_to_value(linear.constant / coefficient)));
  any_of(linear.relation == Relation::equal ? sense : sense.opposite(), std::move(solutions));
}

void Statement::equate(const Sense& sense, VarId left, VarId right) {
  const std::array vars = {left, right};
  if (const Interval both = hull(vars); both.lower < 0 || both.upper > 1) return Relations::equate(sense, left, right);
  const Atom wanted = sense.holds ? is_true(right) : is_false(right);
  any_of({sense.conditions, true}, {is_false(left), wanted});
  any_of({sense.conditions, true}, {is_true(left), ~wanted});
}

void Statement::member(const Sense& sense, VarId var, const Domain& set) {
  const Domain& own = domain(var);
  const Domain excluded = sense.holds ? own.without(set) : own.intersection(set);
  const Sense holding{sense.conditions, true};
  if (const Domain allowed = own.without(excluded); !sense.conditions.empty() && !excluded.empty()) {
    // This clause says it all, and unlike those below it fails as soon as the last allowed value goes.
    constexpr Wide most_listed_values = 64;
    const bool is_scattered = allowed.has_holes() && allowed.size() <= most_listed_values && excluded.size() > 1;
    if (allowed.size() == 1 || is_scattered) {
      std::vector<Atom> values;
      for (const Value value : allowed.values()) values.push_back(equal(var, value));
      any_of(holding, std::move(values));
      if (!is_scattered) return;
    }
  }
  // A clause on two bounds covers a gap of any length, but only a clause for each value removes it from the domain.
  constexpr Wide longest_listed_gap = 16;
  for (const Interval& gap : excluded.intervals()) {
    if (gap.size() > longest_listed_gap || gap.lower == own.lower() || gap.upper == own.upper()) {
      any_of(holding, {at_most(var, gap.lower - 1), at_least(var, gap.upper + 1)});
    } else {
      for (Value value = gap.lower; value <= gap.upper; ++value) any_of(holding, {not_equal(var, value)});
    }
  }
}

void Statement::table(const std::vector<VarId>& vars, std::span<const Value> tuples) {
  arguments_.require(vars.empty() ? tuples.empty() : tuples.size() % vars.size() == 0,
                     "the values do not fill whole rows");
  if (vars.empty()) return;
  Table table;
  std::vector<std::size_t> first_columns;
  for (const VarId var : vars) {
    first_columns.push_back(static_cast<std::size_t>(std::ranges::find(vars, var) - vars.begin()));
    if (first_columns.back() + 1 == first_columns.size()) table.vars.push_back(var);
  }
  std::vector<Value> possible;
  for (; !tuples.empty(); tuples = tuples.subspan(vars.size())) {
    bool is_possible = true;
    for (std::size_t column = 0; column < vars.size() && is_possible; ++column) {
      is_possible = domain(vars[column]).contains(tuples[column]) && tuples[column] == tuples[first_columns[column]];
    }
    for (std::size_t column = 0; column < vars.size() && is_possible; ++column) {
      if (first_columns[column] == column) possible.push_back(tuples[column]);
    }
  }
  if (possible.empty()) return clause({});
  table.tuples = variables_.shared(Tuples(table.vars.size(), possible));
  add(std::move(table));
}

void Statement::tabulated(std::vector<Linear> equations) {
  Knapsack knapsack;
  for (Linear& equation : equations) {
    equation.terms.size() <= 1 ? unary({}, equation) : knapsack.equations.push_back(std::move(equation));
  }
  if (!knapsack.equations.empty()) add(std::move(knapsack));
}

VarId Statement::auxiliary(Wide lower, Wide upper) {
  arguments_.require(fits_value(lower) && fits_value(upper), "its values can pass the limit of 2^62 in magnitude");
  return variables_.add(fmt::format("${}.{}", index_of(id_) + 1, ++auxiliaries_),
                        Domain(static_cast<Value>(lower), static_cast<Value>(std::max(lower, upper))));
}

void Statement::sort(std::vector<VarId>& vars) const {
  std::ranges::sort(vars, {}, [&](VarId var) {
    const bool is_by_value = edition() >= Edition::third && variables_.is_constant(var);
    return std::pair(is_by_value, is_by_value ? domain(var).lower() : Value{index_of(var)});
  });
}

Interval Statement::hull(std::span<const VarId> vars) const {
  Interval hull = vars.empty() ? Interval{0, 0} : domain(vars.front()).hull();
  for (const VarId var : vars) {
    hull = {std::min(hull.lower, domain(var).lower()), std::max(hull.upper, domain(var).upper())};
  }
  return hull;
}

}  // namespace putlog::flatzinc

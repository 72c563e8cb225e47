// The integer builtins, but for the multiplication family.
#include <algorithm>

#include "model/predicates/predicates.hpp"
#include "support/sort.hpp"

namespace putlog::flatzinc {
namespace {

void int_eq(Relations& s, const Arguments& a, const Sense& sense) { s.equate(sense, a.var(0), a.var(1)); }
void int_ne(Relations& s, const Arguments& a, const Sense& sense) { int_eq(s, a, sense.opposite()); }
void bool2int(Relations& s, const Arguments& a, const Sense& sense) { s.equate(sense, a.boolean(0), a.var(1)); }

/// The first argument less the second, times `Sign`, is at most `Bound`.
template <Value Sign, Value Bound>
void difference(Relations& s, const Arguments& a, const Sense& sense) {
  s.linear(sense, {{Sign, a.var(0)}, {-Sign, a.var(1)}}, Relation::at_most, Bound);
}

template <Relation Stated>
void weighted_sum(Relations& s, const Arguments& a, const Sense& sense) {
  std::vector<Term> terms = a.terms(0);
  terms.push_back({-1, a.var(2)});
  if (Stated == Relation::equal && sense.is_plain() && a.consistency() == Consistency::domain) {
    return s.tabulated_sum(std::move(terms));
  }
  s.linear(sense, std::move(terms), Stated, 0);
}

void int_plus(Relations& s, const Arguments& a, const Sense& sense) {
  s.linear(sense, {{1, a.var(0)}, {1, a.var(1)}, {-1, a.var(2)}}, Relation::equal, 0);
}

void set_in(Relations& s, const Arguments& a, const Sense& sense) { s.member(sense, a.var(0), a.set(1)); }

void int_abs(Statement& s, const Arguments& a, const Sense& sense) {
  const VarId var = a.var(0);
  const Value reach = std::max(-s.domain(var).lower(), s.domain(var).upper());
  s.function(sense, a.var(1), {0, reach}, [&](VarId result) {
    s.clause({at_least(result, 0)});
    s.add(Maximum{{1, result}, {{1, var}, {-1, var}}});
  });
}

void bound_abs(RangeRules& r, const Arguments& a) {
  const VarId var = a.var(0), size = a.var(1);
  r.bound(size, {var}, [=](const ImpliedRanges& of) { return Range{0, of[var].reach()}; });
  r.bound(var, {size}, [=](const ImpliedRanges& of) { return within(of[size].reach()); });
}

/// A minimum is the maximum of the negations, negated.
void extremum(Statement& s, const Sense& sense, Value sign, VarId stated, std::vector<VarId> vars) {
  if (vars.empty()) return s.any_of(sense, {});
  s.sort(vars);
  vars.erase(std::ranges::unique(vars).begin(), vars.end());
  s.function(sense, stated, s.hull(vars), [&](VarId result) {
    Maximum maximum{{sign, result}, {}};
    for (const VarId var : vars) maximum.entries.push_back({sign, var});
    s.add(std::move(maximum));
  });
}

template <Value Sign>
void extremum_of_two(Statement& s, const Arguments& a, const Sense& sense) {
  extremum(s, sense, Sign, a.var(2), {a.var(0), a.var(1)});
}

template <Value Sign>
void extremum_of_array(Statement& s, const Arguments& a, const Sense& sense) {
  extremum(s, sense, Sign, a.var(0), a.vars(1));
}

void bound_extremum(RangeRules& r, Value sign, VarId result, const std::vector<VarId>& entries) {
  r.one_of(result, entries);
  for (const VarId entry : entries) r.inequality({{1, entry}, {-1, result}}, 0, sign);
}

template <Value Sign>
void bound_of_two(RangeRules& r, const Arguments& a) {
  const std::vector<VarId> entries{a.var(0), a.var(1)};
  bound_extremum(r, Sign, a.var(2), entries);
}

template <Value Sign>
void bound_of_array(RangeRules& r, const Arguments& a) {
  const std::vector<VarId> entries = a.vars(1);
  bound_extremum(r, Sign, a.var(0), entries);
}

void element(Statement& s, const Arguments& a, const Sense& sense) {
  const VarId index = a.var(0);
  const std::vector<VarId> entries = a.vars(1);
  const Value size = std::ssize(entries);
  if (entries.empty()) return s.any_of(sense, {});
  if (sense.holds) s.member(sense, index, Domain(1, size));
  if (sense.is_plain()) return s.add(Element{index, 1, entries, a.var(2)});

  // An index out of range makes the relation false, so the function is defined on a copy that stays in range.
  const auto in_range = [&](const Sense& given) { return given.also(at_least(index, 1)).also(at_most(index, size)); };
  s.function(in_range(sense), a.var(2), s.hull(entries), [&](VarId result) {
    const VarId safe_index = s.auxiliary(1, size);
    s.equate(in_range({}), safe_index, index);
    s.add(Element{safe_index, 1, entries, result});
  });
}

void bound_element(RangeRules& r, const Arguments& a) {
  const VarId result = a.var(2);
  std::vector<VarId> entries = a.vars(1), reads = entries;
  const VarId index = reads.emplace_back(a.var(0));
  r.confine({index}, {1, entries.size()});
  r.bound(result, std::move(reads), [index, entries](const ImpliedRanges& of) {
    Range reachable = empty_range;
    for (std::size_t i = 0; i < entries.size(); ++i) {
      if (of[index].contains(i + 1)) reachable = hull(reachable, of[entries[i]]);
    }
    return reachable;
  });
}

/// (row, column, first row, first column, columns, entries row by row, result): a table ties the indices to one place.
void element_2d(Statement& s, const Arguments& a) {
  const std::vector<VarId> entries = a.vars(5);
  const Value size = std::ssize(entries), columns = a.integer(4);
  if (entries.empty()) return s.clause({});
  a.require(columns > 0 && size % columns == 0, "the entries do not fill whole rows");
  a.require(fits_value(Wide{std::max(a.integer(2), a.integer(3))} + size), "the indices pass the limit of 2^62");
  // A table leads from the row and the column to the entry, if that is a constant, or else to its place.
  const bool are_constants = s.edition() > Edition::first &&
                             std::ranges::all_of(entries, [&](VarId entry) { return s.domain(entry).is_fixed(); });
  const VarId last_column = are_constants ? a.var(6) : s.auxiliary(0, size - 1);
  std::vector<Value> cells;
  for (Value i = 0; const VarId entry : entries) {
    cells.insert(cells.end(),
                 {a.integer(2) + i / columns, a.integer(3) + i % columns, are_constants ? s.domain(entry).lower() : i});
    ++i;
  }
  s.table({a.var(0), a.var(1), last_column}, cells);
  if (!are_constants) s.add(Element{last_column, 0, entries, a.var(6)});
}

void bound_element_2d(RangeRules& r, const Arguments& a) {
  const std::vector<VarId> entries = a.vars(5);
  const Wide columns = std::max<Value>(a.integer(4), 1);
  r.confine({a.var(0)}, {a.integer(2), a.integer(2) + entries.size() / columns - 1});
  r.confine({a.var(1)}, {a.integer(3), a.integer(3) + columns - 1});
  r.one_of(a.var(6), entries);
}

constexpr Predicate integers[] = {
    {"int_eq", 2, int_eq},
    {"int_ne", 2, int_ne},
    {"int_le", 2, difference<1, 0>},
    {"int_lt", 2, difference<1, -1>},
    {"int_ge", 2, difference<-1, 0>},
    {"int_gt", 2, difference<-1, -1>},
    {"bool2int", 2, bool2int},
    {"int_lin_eq", 3, weighted_sum<Relation::equal>},
    {"int_lin_ne", 3, weighted_sum<Relation::not_equal>},
    {"int_lin_le", 3, weighted_sum<Relation::at_most>},
    {"bool_lin_eq", 3, weighted_sum<Relation::equal>},
    {"bool_lin_ne", 3, weighted_sum<Relation::not_equal>},
    {"bool_lin_le", 3, weighted_sum<Relation::at_most>},
    {"int_plus", 3, int_plus},
    {"set_in", 2, set_in},
    {"int_abs", 2, int_abs, bound_abs},
    {"int_max", 3, extremum_of_two<1>, bound_of_two<1>},
    {"int_min", 3, extremum_of_two<-1>, bound_of_two<-1>},
    {"array_int_maximum", 2, extremum_of_array<1>, bound_of_array<1>},
    {"array_int_minimum", 2, extremum_of_array<-1>, bound_of_array<-1>},
    {"array_int_element", 3, element, bound_element},
    {"array_bool_element", 3, element, bound_element},
    {"array_var_int_element", 3, element, bound_element},
    {"array_var_bool_element", 3, element, bound_element},
    {"putlog_element_2d", 7, element_2d, bound_element_2d},
};

}  // namespace

std::span<const Predicate> integer_predicates() { return integers; }

}  // namespace putlog::flatzinc

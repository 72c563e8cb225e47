#include "model/ranges/rules.hpp"

namespace putlog::flatzinc {
namespace {

/// The sum is at most the constant if the conditions hold.
void narrow_sum(ImpliedRanges& ranges, std::span<const Atom> conditions, const std::vector<Term>& terms,
                Wide constant) {
  const auto least = [&](const Term& term) {
    return times({term.coefficient, term.coefficient}, ranges[term.var]).lower;
  };
  Wide slack = constant;
  std::vector<Wide> leasts;
  for (const Term& term : terms) {
    leasts.push_back(least(term));
    if (leasts.back() != -infinity) slack -= leasts.back();
    if (magnitude(slack) >= infinity / 2) return;
  }
  const auto open_terms = std::ranges::count(leasts, -infinity);
  if (open_terms == 0 && slack < 0) return ranges.forbid(conditions);
  if (!std::ranges::all_of(conditions, [&](Atom atom) { return ranges.entails(atom); })) return;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const bool is_open = leasts[i] == -infinity;
    const Wide coefficient = terms[i].coefficient;
    if (open_terms > (is_open ? 1 : 0) || coefficient == 0) continue;
    const Range scaled{.upper = floor_div(slack + (is_open ? 0 : leasts[i]), magnitude(coefficient))};
    ranges.narrow(terms[i].var, coefficient > 0 ? scaled : -scaled);
  }
}

std::vector<VarId> variables_in(const auto& items) {
  std::vector<VarId> vars;
  vars.reserve(items.size());
  for (const auto& item : items) vars.push_back(item.var);
  return vars;
}

}  // namespace

Range range_of(const Domain& set) {
  if (set.empty()) return empty_range;
  return {set.lower() < -limits::magnitude ? -infinity : set.lower(),
          set.upper() > limits::magnitude ? infinity : set.upper()};
}

void RangeRules::add(std::vector<VarId> reads, std::function<void(ImpliedRanges&)> narrow) {
  for (const Atom& condition : conditions_) reads.push_back(condition.var);
  rules_.push_back({&call_, std::move(reads), std::move(narrow)});
}

void RangeRules::clause(std::vector<Atom> atoms) {
  rules_.push_back(
      {&call_, variables_in(atoms), [failing = negated(atoms)](ImpliedRanges& ranges) { ranges.forbid(failing); }});
}

void RangeRules::linear(const Sense& sense, std::vector<Term> terms, Relation relation, Wide constant) {
  if (relation == Relation::at_most)
    return inequality(std::move(terms), constant + (sense.holds ? 0 : 1), sense.holds ? 1 : -1);
  if ((relation == Relation::equal) != sense.holds) return disequation(terms, constant);
  for (const Value sign : {1, -1}) inequality(terms, constant, sign);
}

void RangeRules::member(const Sense& sense, VarId var, const Domain& set) {
  if (sense.holds) return confine({var}, range_of(set));
  for (const auto& [lower, upper] : set.intervals()) {
    std::vector<Atom> inside;
    if (fits_value(lower)) inside.push_back(at_least(var, lower));
    if (fits_value(upper)) inside.push_back(at_most(var, upper));
    all_of(sense, std::move(inside));
  }
}

void RangeRules::bound(VarId var, std::vector<VarId> reads, Compute compute) {
  reads.push_back(var);
  add(std::move(reads), [var, compute = std::move(compute), conditions = conditions_](ImpliedRanges& ranges) {
    const Range allowed = compute(ranges);
    if (allowed.lower > ranges[var].upper || allowed.upper < ranges[var].lower) return ranges.forbid(conditions);
    if (std::ranges::all_of(conditions, [&](Atom atom) { return ranges.entails(atom); })) ranges.narrow(var, allowed);
  });
}

void RangeRules::confine(const std::vector<VarId>& vars, Range range) {
  for (const VarId var : vars) bound(var, {}, [range](const ImpliedRanges&) { return range; });
}

void RangeRules::one_of(VarId result, const std::vector<VarId>& entries) {
  bound(result, entries, [entries](const ImpliedRanges& ranges) {
    Range all = empty_range;
    for (const VarId entry : entries) all = hull(all, ranges[entry]);
    return all;
  });
}

void RangeRules::inequality(std::vector<Term> terms, Wide constant, Value sign) {
  for (Term& term : terms) term.coefficient *= sign;
  add(variables_in(terms), [terms, bound = sign * constant, conditions = conditions_](ImpliedRanges& ranges) {
    narrow_sum(ranges, conditions, terms, bound);
  });
}

/// Once all the other terms are fixed, a term with a unit coefficient loses one value.
void RangeRules::disequation(const std::vector<Term>& terms, Wide constant) {
  add(variables_in(terms), [terms, constant, conditions = conditions_](ImpliedRanges& ranges) {
    std::vector<Atom> atoms = conditions;
    std::optional<Term> unfixed;
    Wide rest = -constant;
    for (const Term& term : terms) {
      const Range range = ranges[term.var];
      if (range.lower == range.upper) rest += term.coefficient * range.lower;
      if (!fits_value(rest) || (range.lower != range.upper && std::exchange(unfixed, term))) return;
    }
    if (unfixed ? magnitude(unfixed->coefficient) != 1 : rest != 0) return;
    if (unfixed) atoms.push_back(equal(unfixed->var, static_cast<Value>(-rest * unfixed->coefficient)));
    ranges.forbid(atoms);
  });
}

}  // namespace putlog::flatzinc

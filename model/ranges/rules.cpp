// What each predicate implies about the ranges of its arguments. A predicate that is not named here implies nothing.
#include <array>

#include "model/predicates/predicates.hpp"
#include "model/ranges/implied_ranges.hpp"

namespace putlog::flatzinc {
namespace {

using Rule = ImpliedRanges::Rule;
using Terms = std::vector<Term>;
using Vars = std::vector<VarId>;

/// The sum is at most the constant if the conditions hold.
void narrow_sum(ImpliedRanges& ranges, std::span<const Atom> conditions, const Terms& terms, Wide constant) {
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

Range within(Wide reach) { return {-reach, reach}; }

Range range_of(const Domain& set) {
  if (set.empty()) return empty_range;
  return {set.lower() < -limits::magnitude ? -infinity : set.lower(),
          set.upper() > limits::magnitude ? infinity : set.upper()};
}

/// Collects the rules of one call, in one sense.
class RuleWriter {
 public:
  RuleWriter(const Call& call, const Arguments& arguments, Sense sense, std::vector<Rule>& rules)
      : call_(call), a_(arguments), sense_(std::move(sense)), rules_(rules) {}

  void write(std::string_view name) {
    write_linear(name);
    write_logical(name);
    if (!sense_.holds) return;
    write_choice(name);
    write_arithmetic(name);
    write_permutation_or_table(name);
    write_counting_or_scheduling(name);
  }

 private:
  /// A rule that minds the conditions itself.
  void add(Vars reads, std::function<void(ImpliedRanges&)> narrow) {
    for (const Atom& condition : sense_.conditions) reads.push_back(condition.var);
    rules_.push_back({&call_, std::move(reads), std::move(narrow)});
  }

  /// Under the conditions, `var` lies in the range that `compute` makes of those of `reads`.
  void bound(VarId var, Vars reads, const auto& compute) {
    reads.push_back(var);
    add(std::move(reads), [var, compute, conditions = sense_.conditions](ImpliedRanges& ranges) {
      const Range allowed = compute(ranges);
      if (allowed.lower > ranges[var].upper || allowed.upper < ranges[var].lower) return ranges.forbid(conditions);
      if (std::ranges::all_of(conditions, [&](Atom atom) { return ranges.entails(atom); })) ranges.narrow(var, allowed);
    });
  }

  void confine(const Vars& vars, Range range) {
    for (const VarId var : vars) bound(var, {}, [range](const ImpliedRanges&) { return range; });
  }

  void forbid(std::vector<Atom> atoms) {
    Vars reads;
    for (const Atom& atom : atoms) reads.push_back(atom.var);
    atoms.insert(atoms.end(), sense_.conditions.begin(), sense_.conditions.end());
    add(std::move(reads), [atoms](ImpliedRanges& ranges) { ranges.forbid(atoms); });
  }

  /// The sum, times `sign`, is at most the constant times `sign`, whatever the sense.
  void inequality(Terms terms, Wide constant, Value sign = 1) {
    Vars reads;
    for (Term& term : terms) {
      term.coefficient *= sign;
      reads.push_back(term.var);
    }
    add(std::move(reads), [terms, bound = sign * constant, conditions = sense_.conditions](ImpliedRanges& ranges) {
      narrow_sum(ranges, conditions, terms, bound);
    });
  }

  void equation(const Terms& terms, Wide constant) {
    for (const Value sign : {1, -1}) inequality(terms, constant, sign);
  }

  /// Once all the other terms are fixed, a term with a unit coefficient loses one value.
  void disequation(const Terms& terms) {
    Vars reads;
    for (const Term& term : terms) reads.push_back(term.var);
    add(std::move(reads), [terms, conditions = sense_.conditions](ImpliedRanges& ranges) {
      std::vector<Atom> atoms = conditions;
      std::optional<Term> unfixed;
      Wide rest = 0;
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

  /// The sum stands in the relation to zero, in the sense given. `ending` is that of the predicate's name.
  void compare(const Terms& terms, std::string_view ending) {
    if (ending == "eq" || ending == "ne")
      return (ending == "eq") == sense_.holds ? equation(terms, 0) : disequation(terms);
    const Value sign = ending.front() == 'l' ? 1 : -1, most = ending.back() == 'e' ? 0 : -1;
    sense_.holds ? inequality(terms, sign * most, sign) : inequality(terms, sign * (most + 1), -sign);
  }

  void write_linear(std::string_view name) {
    const std::string_view ending = name.substr(name.rfind('_') + 1), family = name.substr(0, name.rfind('_'));
    const auto difference = [&] { return Terms{{1, a_.var(0)}, {-1, a_.var(1)}}; };
    constexpr std::array comparisons = {"eq", "ne", "le", "lt", "ge", "gt"};
    if ((family == "int" || family == "bool") && std::ranges::count(comparisons, ending) > 0)
      compare(difference(), ending);
    if (name == "bool2int") compare(difference(), "eq");
    if (name == "bool_not" || name == "bool_xor") compare(difference(), "ne");
    if (name == "int_plus") compare({{1, a_.var(0)}, {1, a_.var(1)}, {-1, a_.var(2)}}, "eq");
    if (family == "int_lin" || family == "bool_lin") compare(sum_less(a_.terms(0), a_.var(2)), ending);
    if (family.ends_with("creasing") && family.starts_with("fzn_")) {
      const Vars vars = a_.vars(0);
      const Value sign = family.ends_with("increasing") ? 1 : -1, gap = family.starts_with("fzn_strictly") ? 1 : 0;
      for (std::size_t i = 1; i < vars.size(); ++i) inequality({{sign, vars[i - 1]}, {-sign, vars[i]}}, -gap);
    }
  }

  static Terms sum_less(Terms terms, VarId total) {
    terms.push_back({-1, total});
    return terms;
  }

  /// The atoms do not all hold, or with `all_hold` each of them does.
  void conjunction(const std::vector<Atom>& atoms, bool all_hold) {
    if (!all_hold) return forbid(atoms);
    for (const Atom& atom : atoms) forbid({~atom});
  }

  void write_logical(std::string_view name) {
    const auto truths = [](const Vars& vars) {
      std::vector<Atom> atoms(vars.size());
      std::ranges::transform(vars, atoms.begin(), is_true);
      return atoms;
    };
    const auto operands = [&] {
      return truths(name.starts_with("array") ? a_.booleans(0) : Vars{a_.boolean(0), a_.boolean(1)});
    };
    if (name == "bool_and" || name == "array_bool_and") conjunction(operands(), sense_.holds);
    if (name == "bool_or" || name == "array_bool_or") conjunction(negated(operands()), !sense_.holds);
    if (name == "bool_clause" || name == "putlog_clause") {
      std::vector<Atom> failing = negated(truths(a_.booleans(0)));
      std::ranges::copy(truths(a_.booleans(1)), std::back_inserter(failing));
      conjunction(failing, !sense_.holds);
    }
    if (name != "set_in") return;
    if (sense_.holds) return confine({a_.var(0)}, range_of(a_.set(1)));
    for (const auto& [lower, upper] : a_.set(1).intervals()) {
      std::vector<Atom> inside;
      if (fits_value(lower)) inside.push_back(at_least(a_.var(0), lower));
      if (fits_value(upper)) inside.push_back(at_most(a_.var(0), upper));
      forbid(std::move(inside));
    }
  }

  void one_of(VarId result, const Vars& entries) {
    bound(result, entries, [entries](const ImpliedRanges& ranges) {
      Range all = empty_range;
      for (const VarId entry : entries) all = hull(all, ranges[entry]);
      return all;
    });
  }

  void extremum(VarId result, const Vars& entries, Value sign) {
    one_of(result, entries);
    for (const VarId entry : entries) inequality({{1, entry}, {-1, result}}, 0, sign);
  }

  void element(VarId index, const Vars& entries, VarId result) {
    confine({index}, {1, entries.size()});
    Vars reads = entries;
    reads.push_back(index);
    bound(result, std::move(reads), [index, entries](const ImpliedRanges& ranges) {
      Range reachable = empty_range;
      for (std::size_t i = 0; i < entries.size(); ++i) {
        if (ranges[index].contains(i + 1)) reachable = hull(reachable, ranges[entries[i]]);
      }
      return reachable;
    });
  }

  void write_choice(std::string_view name) {
    if (name == "int_max" || name == "int_min") extremum(a_.var(2), {a_.var(0), a_.var(1)}, name == "int_max" ? 1 : -1);
    if (name == "array_int_maximum") extremum(a_.var(0), a_.vars(1), 1);
    if (name == "array_int_minimum") extremum(a_.var(0), a_.vars(1), -1);
    if (name.starts_with("array_") && name.ends_with("_element")) element(a_.var(0), a_.vars(1), a_.var(2));
    if (name == "putlog_element_2d") {
      const Vars entries = a_.vars(5);
      const Wide columns = std::max<Value>(a_.integer(4), 1);
      confine({a_.var(0)}, {a_.integer(2), a_.integer(2) + entries.size() / columns - 1});
      confine({a_.var(1)}, {a_.integer(3), a_.integer(3) + columns - 1});
      one_of(a_.var(6), entries);
    }
  }

  void write_arithmetic(std::string_view name) {
    using R = const ImpliedRanges&;
    if (name == "int_abs") {
      const VarId x = a_.var(0), size = a_.var(1);
      bound(size, {x}, [=](R r) { return Range{0, r[x].reach()}; });
      bound(x, {size}, [=](R r) { return within(r[size].reach()); });
    }
    const bool is_power = name == "int_pow" || name == "int_pow_fixed";
    if (name != "int_times" && name != "int_div" && name != "int_mod" && !is_power) return;
    const VarId x = a_.var(0), y = a_.var(1), z = a_.var(2);
    if (is_power) {
      bound(z, {x, y}, [=](R r) { return power(r[x], r[y]); });
      bound(x, {y, z}, [=](R r) { return r[y].lower >= 1 ? within(r[z].reach()) : Range{}; });
    } else if (name == "int_times") {
      bound(z, {x, y}, [=](R r) { return times(r[x], r[y]); });
      if (x == y) confine({z}, {.lower = 0});
      for (const std::pair<VarId, VarId>& factors : {std::pair(x, y), std::pair(y, x)}) {
        bound(factors.first, {factors.second, z}, [=](R r) {
          return x == y || !r[factors.second].contains(0) || !r[z].contains(0) ? within(r[z].reach()) : Range{};
        });
      }
    } else if (name == "int_div") {
      bound(z, {x, y}, [=](R r) { return times({r[y].lower < 0 ? -1 : 0, 1}, r[x]); });
      bound(x, {y, z}, [=](R r) { return within(times(r[y].reach(), r[z].reach() + 1)); });
    } else {
      bound(z, {x}, [=](R r) { return times({0, 1}, r[x]); });
      bound(z, {y}, [=](R r) { return within(r[y].reach()); });
    }
  }

  void write_permutation_or_table(std::string_view name) {
    const auto indices = [&](std::size_t place) {
      return Range{a_.integer(place + 1), Wide{a_.integer(place + 1)} + a_.vars(place).size() - 1};
    };
    if (name == "putlog_circuit") confine(a_.vars(0), indices(0));
    if (name == "putlog_inverse") confine(a_.vars(0), indices(2));
    if (name == "putlog_inverse") confine(a_.vars(2), indices(0));
    if (name == "putlog_regular" || name == "putlog_subgraph_isomorphism") confine(a_.vars(0), {1, a_.integer(2)});
    if (name == "fzn_mdd") {
      Range labels = empty_range;
      for (const Domain& label : a_.sets(5)) labels = hull(labels, range_of(label));
      confine(a_.vars(0), labels);
    }
    if (name != "putlog_table" && name != "pumpkin_table_int") return;
    const Vars vars = a_.vars(0);
    const std::vector<Value> values = a_.integers(1);
    for (std::size_t column = 0; column < vars.size(); ++column) {
      Range listed = empty_range;
      for (std::size_t i = column; i < values.size(); i += vars.size()) listed = hull(listed, {values[i], values[i]});
      confine({vars[column]}, listed);
    }
  }

  void write_counting_or_scheduling(std::string_view name) {
    constexpr Range natural{.lower = 0};
    const auto counts_of = [&](std::size_t place) { return Range{0, a_.vars(place).size()}; };
    if (name == "fzn_count_eq") confine({a_.var(2)}, counts_of(0));
    if (name == "fzn_count_leq" || name == "fzn_count_lt") confine({a_.var(2)}, {.upper = counts_of(0).upper});
    if (name == "fzn_count_geq" || name == "fzn_count_gt") confine({a_.var(2)}, natural);
    if (name == "fzn_among" || name == "fzn_nvalue") confine({a_.var(0)}, counts_of(1));
    if (name == "fzn_global_cardinality" || name == "fzn_global_cardinality_closed") confine(a_.vars(2), counts_of(0));
    if (name.starts_with("fzn_global_cardinality") && name.ends_with("_closed")) {
      confine(a_.vars(0), range_of(Domain::of_values(a_.integers(1))));
    }
    if (name == "fzn_knapsack") {
      const Vars amounts = a_.vars(2);
      confine(amounts, natural);
      for (const std::size_t place : {0U, 1U}) {
        const std::vector<Value> sizes = a_.integers(place);
        Terms terms{{-1, a_.var(3 + place)}};
        for (std::size_t i = 0; i < std::min(sizes.size(), amounts.size()); ++i)
          terms.push_back({sizes[i], amounts[i]});
        equation(terms, 0);
      }
    }
    if (name.ends_with("_cumulative") || name.find("_disjunctive") != std::string_view::npos)
      confine(a_.vars(1), natural);
    if (name.ends_with("_cumulative")) confine(a_.vars(2), natural);
    if (name.ends_with("_cumulative") && !a_.vars(0).empty()) confine({a_.var(3)}, natural);
  }

  const Call& call_;
  const Arguments& a_;
  Sense sense_;
  std::vector<Rule>& rules_;
};

}  // namespace

std::vector<Rule> rules_of(std::span<const Call> calls, const Source& source, Variables& variables) {
  std::vector<Rule> rules;
  for (const Call& call : calls) {
    const Arguments arguments(call, source, variables);
    const Reading reading = reading_of(call, arguments);
    for (const Sense& sense : reading.senses) RuleWriter(call, arguments, sense, rules).write(reading.predicate.name);
  }
  return rules;
}

}  // namespace putlog::flatzinc

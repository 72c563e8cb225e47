#include <algorithm>
#include <numeric>
#include <set>

#include "constraints/specs.hpp"

namespace putlog::testing {
namespace {

Number occurrences(const Numbers& values, Number value) { return std::ranges::count(values, value); }

bool are_distinct(const Numbers& values, const Numbers& exceptions = {}) {
  return std::ranges::all_of(
      values, [&](Number value) { return occurrences(values, value) == 1 || occurrences(exceptions, value) > 0; });
}

bool are_counts_within(const Tuple& a, std::size_t least, std::size_t most) {
  for (std::size_t i = 0; i < a.list(1).size(); ++i) {
    const Number count = occurrences(a.list(0), a.list(1)[i]);
    if (count < a.list(least)[i] || count > a.list(most)[i]) return false;
  }
  return true;
}

bool is_covered(const Tuple& a) {
  return std::ranges::all_of(a.list(0), [&](Number value) { return occurrences(a.list(1), value) > 0; });
}

bool is_inverse(const Tuple& a) {
  const Numbers &f = a.list(0), &g = a.list(2);
  for (std::size_t i = 0; i < f.size(); ++i) {
    const auto j = static_cast<std::size_t>(f[i] - a[3]);
    if (j >= g.size() || g[j] != static_cast<Number>(i) + a[1]) return false;
  }
  return f.size() == g.size();
}

bool is_packed(const Tuple& a) {
  const auto total = [&](std::size_t place) {
    return std::inner_product(a.list(2).begin(), a.list(2).end(), a.list(place).begin(), Number{0});
  };
  return total(0) == a[3] && total(1) == a[4] &&
         std::ranges::all_of(a.list(2), [](Number amount) { return amount >= 0; });
}

std::vector<Argument> crowded(Instance& instance) { return {instance.integers(instance.between(0, 6), -2, 3)}; }

/// One wide domain makes the encoding compare pairs.
std::vector<Argument> crowded_and_wide(Instance& instance) {
  Argument vars = instance.integers(instance.between(2, 3), -1, 2);
  Numbers wide(140);
  std::iota(wide.begin(), wide.end(), -3);
  vars.operands.push_back(instance.variable(wide));
  return {vars};
}

std::vector<Argument> variable_counts(Instance& instance) {
  const Number values = instance.between(0, 3);
  return {instance.integers(instance.between(0, 4), -1, 2), instance.constants(values, -1, 2),
          instance.integers(values, -1, 3)};
}

std::vector<Argument> count_ranges(Instance& instance) {
  Numbers least, most;
  while (least.size() < 3) {
    least.push_back(instance.between(0, 2));
    most.push_back(least.back() + instance.between(0, 1));
  }
  return {instance.integers(instance.between(3, 6), -1, 2), Instance::array({2, -1, 0}), Instance::array(least),
          Instance::array(most)};
}

std::vector<Argument> mirrored_arrays(Instance& instance) {
  const Number size = instance.between(0, 3);
  return {instance.integers(size, -1, size - 1), Instance::scalar(1),
          instance.integers(size + (instance.chance(10) ? 1 : 0), 0, size + 1), Instance::scalar(-1)};
}

std::vector<Argument> mirrored_arrays_from_one(Instance& instance) {
  const Number size = instance.between(0, 3);
  return {instance.integers(size, 0, size), instance.integers(size, 1, size + 1)};
}

std::vector<Argument> items(Instance& instance) {
  const Number size = instance.between(0, 3);
  return {instance.constants(size, 0, 4), instance.constants(size, 0, 4), instance.integers(size, -1, 2),
          Instance::scalar(instance.integer(0, 8)), Instance::scalar(instance.integer(0, 8))};
}

std::vector<Argument> few_and_wide(Instance& instance) {
  Numbers wide(4100);
  std::iota(wide.begin(), wide.end(), 0);
  return {Instance::scalar(instance.between(0, 1)),
          {Argument::Shape::array, {instance.variable({1, 5}), instance.variable(wide)}}};
}

}  // namespace

std::vector<Spec> counting_specs() {
  using enum Promise;
  using A = const Tuple&;
  const auto distinct = [](A a) { return are_distinct(a.list(0)); };
  const auto distinct_except = [](A a) { return are_distinct(a.list(0), a.list(1)); };
  const auto nvalue = [](A a) { return a[0] == std::ssize(std::set(a.list(1).begin(), a.list(1).end())); };
  const auto equation = [](A a) {
    return std::inner_product(a.list(0).begin(), a.list(0).end(), a.list(1).begin(), Number{0}) == a[2];
  };
  return {
      {"fzn_all_different_int", "", distinct, none, false, "", crowded},
      {"fzn_all_different_int", "", distinct, bounds, false, "bounds", crowded},
      {"fzn_all_different_int", "", distinct, domain, false, "domain", crowded},
      {"fzn_all_different_int", "", distinct, bounds, false, "bounds", crowded_and_wide},
      {"fzn_all_different_int", "", distinct, domain, false, "domain", crowded_and_wide},
      {"pumpkin_all_different", "I", distinct},
      {"fzn_alldifferent_except", "S", distinct_except, none, false, "bounds", crowded},
      {"fzn_alldifferent_except", "S", distinct_except, domain, false, "domain", crowded},
      {"fzn_alldifferent_except", "S", distinct_except, domain, false, "domain", crowded_and_wide},
      {"fzn_alldifferent_except_0", "I", [](A a) { return are_distinct(a.list(0), {0}); }},
      {"putlog_inverse", "", is_inverse, none, false, "", mirrored_arrays},
      {"putlog_inverse", "", is_inverse, domain, false, "domain", mirrored_arrays},
      {"glasgow_inverse", "", [](A a) { return is_inverse({{a.list(0), {1}, a.list(1), {1}}}); }, none, false, "",
       mirrored_arrays_from_one},
      {"fzn_count_eq", "Iii", [](A a) { return a[2] == occurrences(a.list(0), a[1]); }},
      {"fzn_count_eq", "Ici", [](A a) { return a[2] == occurrences(a.list(0), a[1]); }, domain},
      {"fzn_count_neq", "Iii", [](A a) { return a[2] != occurrences(a.list(0), a[1]); }},
      {"fzn_count_geq", "Iii", [](A a) { return a[2] >= occurrences(a.list(0), a[1]); }},
      {"fzn_count_gt", "Iii", [](A a) { return a[2] > occurrences(a.list(0), a[1]); }},
      {"fzn_count_leq", "Iii", [](A a) { return a[2] <= occurrences(a.list(0), a[1]); }},
      {"fzn_count_lt", "Iii", [](A a) { return a[2] < occurrences(a.list(0), a[1]); }},
      {"putlog_at_most_one", "Ii", [](A a) { return occurrences(a.list(0), a[1]) <= 1; }},
      {"fzn_among", "nIS",
       [](A a) {
         return a[0] == std::ranges::count_if(a.list(1), [&](Number v) { return occurrences(a.list(2), v) > 0; });
       }},
      {"fzn_nvalue", "iI", nvalue},
      {"fzn_nvalue", "", nvalue, none, false, "", few_and_wide},
      {"fzn_global_cardinality", "", [](A a) { return are_counts_within(a, 2, 2); }, none, false, "", variable_counts},
      {"fzn_global_cardinality_closed", "", [](A a) { return are_counts_within(a, 2, 2) && is_covered(a); }, none,
       false, "", variable_counts},
      {"fzn_global_cardinality_low_up", "", [](A a) { return are_counts_within(a, 2, 3); }, domain, false, "",
       count_ranges},
      {"fzn_global_cardinality_low_up_closed", "", [](A a) { return are_counts_within(a, 2, 3) && is_covered(a); },
       domain, false, "", count_ranges},
      {"fzn_knapsack", "", is_packed, domain, false, "", items},
      {"int_lin_eq", "CIc", equation, domain, false, "domain"},
  };
}

}  // namespace putlog::testing

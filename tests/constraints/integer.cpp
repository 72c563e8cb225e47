#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "constraints/specs.hpp"

namespace putlog::testing {
namespace {

Number dot(const Tuple& a) {
  return std::inner_product(a.list(0).begin(), a.list(0).end(), a.list(1).begin(), Number{0});
}

bool is_element(const Tuple& a) {
  return a[0] >= 1 && a[0] <= std::ssize(a.list(1)) && a.list(1)[static_cast<std::size_t>(a[0] - 1)] == a[2];
}

/// Values so far apart that the solver takes its paths for wide domains.
Operand spread_out(Instance& instance) {
  Numbers domain;
  for (const Number value : {-3'000'000'000, -70'000L, -1L, 0L, 1L, 2L, 70'000L, 70'001L, 3'000'000'000}) {
    if (instance.chance(60)) domain.push_back(value);
  }
  if (instance.chance(50)) {
    domain.clear();
    for (Number value = -70; value <= 70; ++value) domain.push_back(value);
  }
  return instance.variable(domain.empty() ? Numbers{5} : domain);
}

std::vector<Argument> wide_pair(Instance& instance) {
  return {Instance::scalar(spread_out(instance)), Instance::scalar(instance.variable({-70'000, -1, 0, 1, 3, 70'000}))};
}

std::vector<Argument> wide_element(Instance& instance) {
  const std::vector<Argument> pair = wide_pair(instance);
  const Argument entries{Argument::Shape::array, {pair[0].operands[0], {.constant = 70'000}, {.constant = 2}}};
  return {Instance::scalar(instance.variable({0, 1, 2, 3})), entries, pair[1]};
}

}  // namespace

std::vector<Spec> integer_specs() {
  using enum Promise;
  using A = const Tuple&;
  return {
      {"int_eq", "ii", [](A a) { return a[0] == a[1]; }, domain, true},
      {"int_ne", "ii", [](A a) { return a[0] != a[1]; }, domain, true},
      {"int_le", "ii", [](A a) { return a[0] <= a[1]; }, domain, true},
      {"int_lt", "ii", [](A a) { return a[0] < a[1]; }, domain, true},
      {"int_ge", "ii", [](A a) { return a[0] >= a[1]; }, domain, true},
      {"int_gt", "ii", [](A a) { return a[0] > a[1]; }, domain, true},
      {"int_eq", "", [](A a) { return a[0] == a[1]; }, none, true, "", wide_pair},
      {"int_ne", "", [](A a) { return a[0] != a[1]; }, domain, true, "", wide_pair},
      {"bool2int", "bi", [](A a) { return a[0] == a[1]; }, domain, true},
      {"int_lin_eq", "CIc", [](A a) { return dot(a) == a[2]; }, none, true},
      {"int_lin_ne", "CIc", [](A a) { return dot(a) != a[2]; }, domain, true},
      {"int_lin_le", "CIc", [](A a) { return dot(a) <= a[2]; }, domain, true},
      {"bool_lin_eq", "CBi", [](A a) { return dot(a) == a[2]; }, none, true},
      {"bool_lin_ne", "CBc", [](A a) { return dot(a) != a[2]; }, domain, true},
      {"bool_lin_le", "CBc", [](A a) { return dot(a) <= a[2]; }, domain, true},
      {"int_plus", "iii", [](A a) { return a[0] + a[1] == a[2]; }, none, true},
      {"set_in", "iS", [](A a) { return std::ranges::count(a.list(1), a[0]) > 0; }, domain, true},
      {"int_abs", "ii", [](A a) { return std::abs(a[0]) == a[1]; }, none, true},
      {"int_max", "iii", [](A a) { return std::max(a[0], a[1]) == a[2]; }, bounds, true},
      {"int_min", "iii", [](A a) { return std::min(a[0], a[1]) == a[2]; }, bounds, true},
      {"array_int_maximum", "iI", [](A a) { return !a.list(1).empty() && std::ranges::max(a.list(1)) == a[0]; }, bounds,
       true},
      {"array_int_minimum", "iI", [](A a) { return !a.list(1).empty() && std::ranges::min(a.list(1)) == a[0]; }, bounds,
       true},
      {"array_int_element", "nCi", is_element, domain, true},
      {"array_var_int_element", "nIi", is_element, domain, true},
      {"array_var_int_element", "", is_element, none, true, "", wide_element},
      {"array_var_bool_element", "iBb", is_element, domain, true},
      {"array_bool_element", "nBb", is_element, domain, true},
  };
}

}  // namespace putlog::testing

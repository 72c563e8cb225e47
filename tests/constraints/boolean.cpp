#include <algorithm>

#include "constraints/specs.hpp"

namespace putlog::testing {
namespace {

Number trues(const Numbers& values) { return std::ranges::count(values, 1); }
Number falses(const Numbers& values) { return std::ranges::count(values, 0); }

}  // namespace

std::vector<Spec> boolean_specs() {
  using enum Promise;
  using A = const Tuple&;
  return {
      {"bool_eq", "bb", [](A a) { return a[0] == a[1]; }, domain, true},
      {"bool_ne", "bb", [](A a) { return a[0] != a[1]; }, domain, true},
      {"bool_not", "bb", [](A a) { return a[0] != a[1]; }, domain, true},
      {"bool_le", "bb", [](A a) { return a[0] <= a[1]; }, domain, true},
      {"bool_lt", "bb", [](A a) { return a[0] < a[1]; }, domain, true},
      {"bool_ge", "bb", [](A a) { return a[0] >= a[1]; }, domain, true},
      {"bool_gt", "bb", [](A a) { return a[0] > a[1]; }, domain, true},
      {"bool_xor", "bb", [](A a) { return a[0] != a[1]; }, domain, true},
      {"bool_and", "bb", [](A a) { return a[0] + a[1] == 2; }, domain, true},
      {"bool_or", "bb", [](A a) { return a[0] + a[1] >= 1; }, domain, true},
      {"pumpkin_bool_xor", "bb", [](A a) { return a[0] != a[1]; }, domain, true},
      {"bool_xor", "bbb", [](A a) { return (a[0] ^ a[1]) == a[2]; }, domain},
      {"bool_and", "bbb", [](A a) { return (a[0] & a[1]) == a[2]; }, domain},
      {"bool_or", "bbb", [](A a) { return (a[0] | a[1]) == a[2]; }, domain},
      {"bool_clause", "BB", [](A a) { return trues(a.list(0)) + falses(a.list(1)) > 0; }, domain, true},
      {"array_bool_and", "B", [](A a) { return falses(a.list(0)) == 0; }, domain, true},
      {"array_bool_or", "B", [](A a) { return trues(a.list(0)) > 0; }, domain, true},
      {"array_bool_and", "Bb", [](A a) { return (falses(a.list(0)) == 0) == (a[1] == 1); }, domain},
      {"array_bool_or", "Bb", [](A a) { return (trues(a.list(0)) > 0) == (a[1] == 1); }, domain},
      {"array_bool_xor", "B", [](A a) { return trues(a.list(0)) % 2 == 1; }, domain, true},
  };
}

}  // namespace putlog::testing

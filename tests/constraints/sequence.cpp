// Orders and tours.
#include <algorithm>
#include <set>

#include "constraints/specs.hpp"

namespace putlog::testing {
namespace {

template <typename Order>
bool is_chain(const Tuple& a) {
  return std::ranges::adjacent_find(a.list(0), std::not_fn(Order())) == a.list(0).end();
}

bool precedes(const Tuple& a) {
  const auto second = std::ranges::find(a.list(2), a[1]);
  return second == a.list(2).end() || std::ranges::find(a.list(2), a[0]) < second;
}

bool is_tour(const Tuple& a) {
  const Numbers& next = a.list(0);
  std::set<std::size_t> seen;
  std::size_t vertex = 0;
  while (vertex < next.size() && seen.insert(vertex).second) vertex = static_cast<std::size_t>(next[vertex] - a[1]);
  return vertex == 0 && seen.size() == next.size() && next.size() != 1;
}

std::vector<Argument> unequal_arrays(Instance& instance) {
  return {instance.integers(instance.between(0, 3), -1, 1), instance.integers(instance.between(0, 3), -1, 1)};
}

Argument successors_from(Number first, Instance& instance) {
  const Number size = instance.between(0, 5);
  Argument vars{Argument::Shape::array, {}};
  for (Number vertex = 0; vertex < size; ++vertex) {
    Numbers targets;
    for (Number to = -1; to <= size; ++to) {
      if (to == (vertex + 1) % size || instance.chance(50)) targets.push_back(first + to);
    }
    vars.operands.push_back(instance.chance(90) ? instance.variable(targets) : instance.integer(first, first + size));
  }
  return vars;
}

std::vector<Argument> successors(Instance& instance) {
  const Number first = instance.between(-2, 2);
  return {successors_from(first, instance), Instance::scalar(first)};
}

std::vector<Argument> successors_from_zero(Instance& instance) { return {successors_from(0, instance)}; }

}  // namespace

std::vector<Spec> sequence_specs() {
  using enum Promise;
  using A = const Tuple&;
  return {
      {"fzn_increasing_int", "I", is_chain<std::less_equal<>>, domain},
      {"fzn_increasing_bool", "B", is_chain<std::less_equal<>>, domain},
      {"fzn_decreasing_int", "I", is_chain<std::greater_equal<>>, domain},
      {"fzn_decreasing_bool", "B", is_chain<std::greater_equal<>>, domain},
      {"fzn_strictly_increasing_int", "I", is_chain<std::less<>>, domain},
      {"fzn_strictly_decreasing_int", "I", is_chain<std::greater<>>, domain},
      {"fzn_lex_less_int", "", [](A a) { return a.list(0) < a.list(1); }, domain, false, "", unequal_arrays},
      {"fzn_lex_lesseq_int", "", [](A a) { return a.list(0) <= a.list(1); }, domain, false, "", unequal_arrays},
      {"fzn_lex_less_bool", "BB", [](A a) { return a.list(0) < a.list(1); }, domain},
      {"fzn_lex_lesseq_bool", "BB", [](A a) { return a.list(0) <= a.list(1); }, domain},
      {"fzn_value_precede_int", "ccI", precedes, domain},
      {"putlog_circuit", "", is_tour, none, false, "", successors},
      {"glasgow_circuit", "", [](A a) { return is_tour({{a.list(0), {0}}}); }, none, false, "", successors_from_zero},
  };
}

}  // namespace putlog::testing

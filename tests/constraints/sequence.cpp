// Orders, schedules and tours.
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

bool has_negative(const Numbers& values) {
  return std::ranges::any_of(values, [](Number value) { return value < 0; });
}

bool fits_capacity(const Tuple& a) {
  if (has_negative(a.list(1)) || has_negative(a.list(2))) return false;
  Numbers times;
  for (const Number start : a.list(0)) times.insert(times.end(), {start - 1, start, start + 1, start + 2});
  for (const Number time : times) {
    Number load = 0;
    for (std::size_t i = 0; i < a.list(0).size(); ++i) {
      if (a.list(0)[i] <= time && time < a.list(0)[i] + a.list(1)[i]) load += a.list(2)[i];
    }
    if (load > a[3]) return false;
  }
  return true;
}

bool all_pairs(std::size_t size, const auto& are_apart) {
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (!are_apart(i, j) && !are_apart(j, i)) return false;
    }
  }
  return true;
}

template <bool IsStrict>
bool take_turns(const Tuple& a) {
  const Numbers &starts = a.list(0), &lengths = a.list(1);
  return !has_negative(lengths) && all_pairs(starts.size(), [&](std::size_t i, std::size_t j) {
    return starts[i] + lengths[i] <= starts[j] || (!IsStrict && lengths[i] == 0);
  });
}

template <bool IsStrict>
bool lie_apart(const Tuple& a) {
  return all_pairs(a.list(0).size(), [&](std::size_t i, std::size_t j) {
    const Number width = a.list(2)[i], height = a.list(3)[i];
    return a.list(0)[i] + width <= a.list(0)[j] || a.list(1)[i] + height <= a.list(1)[j] ||
           (!IsStrict && width * height == 0);
  });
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

std::vector<Argument> fixed_tasks(Instance& instance) {
  const Number size = instance.between(3, 5);
  return {instance.integers(size, -2, 4), instance.constants(size, 0, 3), instance.constants(size, 0, 3),
          Instance::scalar(instance.between(3, 5))};
}

std::vector<Argument> variable_tasks(Instance& instance) {
  const Number size = instance.between(0, 3);
  const Argument capacity = Instance::scalar(instance.integer(-1, 4)), demands = instance.integers(size, -1, 3);
  return {instance.integers(size, -1, 1), instance.integers(size, -1, 3), demands, capacity};
}

std::vector<Argument> long_peak(Instance& instance) {
  const Argument starts{Argument::Shape::array,
                        {instance.integer(0, 3), instance.integer(-4, 40), instance.integer(20, 30)}};
  return {starts, Instance::array({25, 1, 2}), instance.constants(3, 1, 2), Instance::scalar(2)};
}

std::vector<Argument> crowded_machine(Instance& instance) {
  Argument starts{Argument::Shape::array, {}};
  for (Number count = instance.between(3, 5); count > 0; --count) {
    starts.operands.push_back(instance.chance(85) ? instance.variable({-2, -1, 0, 1, 2, 3}) : instance.integer(-3, 4));
  }
  return {starts, instance.constants(std::ssize(starts.operands), 1, 2)};
}

/// Rectangles that can hardly move along one axis, so that some must lie on top of each other along the other.
std::vector<Argument> stacked_rectangles(Instance& instance) {
  const Number size = instance.between(2, 4);
  std::vector<Argument> arguments{instance.chance(50) ? instance.constants(size, -1, 1) : instance.integers(size, 0, 1),
                                  instance.integers(size, -2, 3), instance.constants(size, 0, 3),
                                  instance.constants(size, 0, 2)};
  if (instance.chance(50)) return arguments;
  return {arguments[1], arguments[0], arguments[3], arguments[2]};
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
      {"pumpkin_cumulative", "", fits_capacity, none, false, "", fixed_tasks},
      {"chuffed_cumulative_vars", "", fits_capacity, none, false, "", variable_tasks},
      {"fzn_cumulative", "", fits_capacity, none, false, "", variable_tasks},
      {"fzn_cumulative", "", fits_capacity, none, false, "", long_peak},
      {"fzn_disjunctive", "II", take_turns<false>},
      {"fzn_disjunctive_strict", "IN", take_turns<true>},
      {"chuffed_disjunctive_strict", "IC", take_turns<true>},
      {"pumpkin_disjunctive_strict", "IC", take_turns<true>},
      {"fzn_disjunctive_strict", "", take_turns<true>, none, false, "", crowded_machine},
      {"fzn_diffn", "IINN", lie_apart<true>},
      {"fzn_diffn_nonstrict", "IINN", lie_apart<false>},
      {"fzn_diffn", "", lie_apart<true>, none, false, "", stacked_rectangles},
      {"fzn_diffn_nonstrict", "", lie_apart<false>, none, false, "", stacked_rectangles},
      {"putlog_circuit", "", is_tour, none, false, "", successors},
      {"glasgow_circuit", "", [](A a) { return is_tour({{a.list(0), {0}}}); }, none, false, "", successors_from_zero},
  };
}

}  // namespace putlog::testing

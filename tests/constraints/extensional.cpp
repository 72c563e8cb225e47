#include <algorithm>
#include <map>

#include "constraints/specs.hpp"

namespace putlog::testing {
namespace {

Number at(const Numbers& values, Number place) { return values.at(static_cast<std::size_t>(place)); }

bool is_listed(const Tuple& a) {
  for (auto row = a.list(1).begin(); row != a.list(1).end(); row += std::ssize(a.list(0))) {
    if (std::equal(a.list(0).begin(), a.list(0).end(), row)) return true;
  }
  return false;
}

std::vector<Argument> random_table(Instance& instance) {
  const Number arity = instance.between(1, 4);
  return {instance.integers(arity, -1, 2),
          instance.constants(arity * (instance.chance(20) ? 150 : instance.between(0, 25)), -1, 2)};
}

std::vector<Argument> reified_table(Instance& instance) {
  const Number arity = instance.between(1, 3);
  return {instance.integers(arity, -1, 2), instance.constants(arity * instance.between(0, 8), -1, 2),
          Instance::scalar(instance.boolean())};
}

std::vector<Argument> sparse_table(Instance& instance) {
  const Numbers values{-5'000'000, -1, 0, 7, 5'000'000};
  Numbers cells(16);
  for (Number& cell : cells) cell = at(values, instance.between(0, 4));
  return {{Argument::Shape::array, {instance.variable(values), instance.variable({-5'000'000, 0, 3, 7})}},
          Instance::array(cells)};
}

std::vector<Argument> large_space_table(Instance& instance) {
  Numbers many(40);
  for (std::size_t i = 0; i < many.size(); ++i) many[i] = static_cast<Number>(i);
  return {{Argument::Shape::array, {instance.variable(many), instance.variable(many)}}, instance.constants(6, 0, 3)};
}

bool compares(Number left, Number code, Number right) {
  return std::array{left == right, left != right, left<right, left <= right, left> right, left >= right}.at(
      static_cast<std::size_t>(code - 1));
}

bool some_case_holds(const std::map<Number, bool>& fails) {
  return std::ranges::any_of(fails, [](const auto& each) { return !each.second; });
}

bool matches_smart_tuple(const Tuple& a) {
  std::map<Number, bool> fails;
  for (auto entry = a.list(1).begin(); entry != a.list(1).end(); entry += 5) {
    const Number left = at(a.list(0), entry[1] - 1), other = entry[3] == 0 ? 0 : at(a.list(0), entry[3] - 1);
    fails[entry[0]] |= entry[2] > 6 ? (left == at(a.list(2), entry[4] - 1)) != (entry[2] == 7)
                                    : !compares(left, entry[2], other + entry[4]);
  }
  return some_case_holds(fails);
}

/// Each column is compared with at most one before it, so no tuple has a cycle.
std::vector<Argument> smart_table(Instance& instance) {
  const Number arity = instance.between(1, 4);
  Numbers entries;
  for (Number tuple = instance.between(0, 4); tuple > 0; --tuple) {
    for (Number column = 1; column <= arity; ++column) {
      if (instance.chance(70))
        entries.insert(entries.end(), {tuple, column, instance.between(1, 6), instance.between(0, column - 1),
                                       instance.between(-1, 1)});
      if (instance.chance(30))
        entries.insert(entries.end(), {tuple, column, instance.between(7, 8), 0, instance.between(1, 2)});
    }
  }
  Argument sets = instance.constants(2, -2, 2);
  sets.shape = Argument::Shape::array_of_singletons;
  return {instance.integers(arity), Instance::array(entries), sets};
}

bool meets_some_system(const Tuple& a) {
  std::map<Number, bool> fails;
  for (auto entry = a.list(1).begin(); entry != a.list(1).end(); entry += 6) {
    fails[entry[0]] |=
        !compares(entry[1] * a.list(0)[0] + entry[2] * a.list(0)[1] + entry[3] * a.list(0)[2], entry[4], entry[5]);
  }
  return some_case_holds(fails);
}

std::vector<Argument> linear_systems(Instance& instance) {
  Numbers entries;
  for (Number count = instance.between(0, 7); count > 0; --count) {
    entries.insert(entries.end(), {instance.between(1, 3), instance.between(-2, 2), instance.between(-2, 2),
                                   instance.between(-2, 2), instance.between(1, 6), instance.between(-3, 3)});
  }
  return {instance.integers(3), Instance::array(entries)};
}

bool is_accepted(const Tuple& a) {
  Number state = a[4];
  for (const Number letter : a.list(0)) {
    if (letter < 1 || letter > a[2] || state == 0) return false;
    state = at(a.list(3), (state - 1) * a[2] + letter - 1);
  }
  return state != 0 && std::ranges::count(a.list(5), state) > 0;
}

bool is_accepted_from_zero(Tuple a) {
  for (Number& letter : a.arguments[0]) ++letter;
  return is_accepted(a);
}

std::vector<Argument> automaton(Instance& instance) {
  const Number states = instance.between(1, 5);
  return {instance.integers(instance.between(0, 6), 0, 3),
          Instance::scalar(states),
          Instance::scalar(3),
          instance.constants(3 * states, 0, states),
          Instance::scalar(instance.between(1, states)),
          instance.set(1, states)};
}

bool follows_diagram(const Tuple& a) {
  Number node = 1;
  for (const Number value : a.list(0)) {
    std::size_t edge = 0;
    while (edge < a.list(4).size() && (a.list(4)[edge] != node || a.list(5)[edge] != value)) ++edge;
    if (edge == a.list(4).size()) return false;
    node = a.list(6)[edge];
  }
  return node == 0;
}

/// Node 1 is the root, and each later level has the nodes 2k - 2 and 2k - 1.
std::vector<Argument> diagram(Instance& instance) {
  const Number depth = instance.between(1, 4);
  Numbers levels, sources, labels, targets;
  for (Number node = 1; node < 2 * depth; ++node) {
    const Number level = levels.emplace_back(node / 2 + 1);
    for (Number value = -2; value <= 1; ++value) {
      if (instance.chance(40)) continue;
      sources.push_back(node);
      labels.push_back(value);
      targets.push_back(level == depth ? 0 : 2 * level + instance.between(0, 1));
    }
  }
  return {instance.integers(depth, -2, 2), Instance::scalar(std::ssize(levels)),
          Instance::array(levels),         Instance::scalar(std::ssize(sources)),
          Instance::array(sources),        {Argument::Shape::array_of_singletons, Instance::array(labels).operands},
          Instance::array(targets)};
}

bool is_cell(const Tuple& a) {
  const Number row = a[0] - a[2], column = a[1] - a[3];
  return row >= 0 && row < 2 && column >= 0 && column < 2 && at(a.list(5), 2 * row + column) == a[6];
}

std::vector<Argument> matrix(Instance& instance) {
  return {Instance::scalar(instance.integer(-2, 1)),
          Instance::scalar(instance.integer(0, 3)),
          Instance::scalar(-1),
          Instance::scalar(1),
          Instance::scalar(2),
          instance.integers(4, -1, 2),
          Instance::scalar(instance.integer(-1, 2))};
}

std::vector<Argument> constant_matrix(Instance& instance) {
  std::vector<Argument> arguments = matrix(instance);
  arguments[5] = instance.constants(4, -1, 2);
  return arguments;
}

}  // namespace

std::vector<Spec> extensional_specs() {
  using enum Promise;
  using A = const Tuple&;
  const auto is_unlisted = [](A a) { return !is_listed(a); };
  return {
      {"putlog_table", "", is_listed, domain, false, "", random_table},
      {"pumpkin_table_int", "", is_listed, domain, false, "", sparse_table},
      {"pumpkin_table_int_reif", "", [](A a) { return is_listed(a) == (a[2] == 1); }, none, false, "", reified_table},
      {"putlog_negative_table_flat", "", is_unlisted, domain, false, "", random_table},
      {"putlog_negative_table_flat", "", is_unlisted, none, false, "", large_space_table},
      {"putlog_smart_table_flat", "", matches_smart_tuple, domain, false, "", smart_table},
      {"putlog_linear_disjunction_flat", "", meets_some_system, none, false, "", linear_systems},
      {"putlog_not_all_equal", "I",
       [](A a) { return std::ranges::adjacent_find(a.list(0), std::not_equal_to()) != a.list(0).end(); }, domain},
      {"putlog_regular", "", is_accepted, domain, false, "", automaton},
      {"glasgow_regular", "", is_accepted_from_zero, domain, false, "", automaton},
      {"fzn_mdd", "", follows_diagram, domain, false, "", diagram},
      {"putlog_element_2d", "", is_cell, domain, false, "", matrix},
      {"putlog_element_2d", "", is_cell, domain, false, "", constant_matrix},
  };
}

}  // namespace putlog::testing

// Tasks on machines and resources, and rectangles in a plane.
#include <algorithm>

#include "constraints/specs.hpp"

namespace putlog::testing {
namespace {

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

/// (presences, starts, durations). No duration is negative, not even that of an absent task.
template <bool IsStrict>
bool present_take_turns(const Tuple& a) {
  Tuple present{{{}, {}}};
  for (std::size_t i = 0; i < a.list(0).size(); ++i) {
    if (a.list(0)[i] == 0) continue;
    present.arguments[0].push_back(a.list(1)[i]);
    present.arguments[1].push_back(a.list(2)[i]);
  }
  return !has_negative(a.list(2)) && take_turns<IsStrict>(present);
}

/// (presence, start, duration, presences, starts, durations)
template <bool IsOfOne>
bool spans(const Tuple& a) {
  Numbers starts, ends;
  for (std::size_t i = 0; i < a.list(3).size(); ++i) {
    if (a.list(3)[i] == 0) continue;
    starts.push_back(a.list(4)[i]);
    ends.push_back(a.list(4)[i] + a.list(5)[i]);
  }
  if (starts.empty()) return a[0] == 0 && a[2] == 0;
  return a[0] == 1 && (!IsOfOne || starts.size() == 1) && a[1] == std::ranges::min(starts) &&
         a[1] + a[2] == std::ranges::max(ends);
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

Operand time_between(Number first, Number last, Instance& instance) {
  Numbers times;
  for (Number time = first; time <= last; ++time) times.push_back(time);
  return instance.variable(times);
}

/// Windows that leave each task little room, and that differ, so that some tasks must wait for others.
Argument windows(Number tasks, Number first, Number last, Instance& instance) {
  Argument starts{Argument::Shape::array, {}};
  for (; tasks > 0; --tasks) {
    const Number release = instance.between(first, first + 1);
    starts.operands.push_back(time_between(release, instance.between(last - 3, last), instance));
  }
  return starts;
}

std::vector<Argument> staggered_machine(Instance& instance) {
  return {windows(4, -3, 5, instance), instance.constants(4, 1, 3)};
}

std::vector<Argument> optional_machine(Instance& instance) {
  const Number size = 4;
  Argument presences{Argument::Shape::array, {}};
  for (Number task = 0; task < size; ++task)
    presences.operands.push_back(instance.chance(40) ? instance.boolean() : Operand{.constant = 1, .is_boolean = true});
  return {presences, windows(size, -3, 4, instance), instance.constants(size, 1, 3)};
}

std::vector<Argument> crowded_resource(Instance& instance) {
  const Number unit = instance.between(1, 2);
  Numbers durations;
  for (int task = 0; task < 4; ++task) durations.push_back(unit * instance.between(1, 3 - unit / 2));
  const Argument capacity = Instance::scalar(instance.chance(50) ? instance.integer(1, 4) : Operand{.constant = 3});
  return {windows(4, -2, 3, instance), Instance::array(durations), instance.constants(4, 1, 3), capacity};
}

/// Each task demands all or nothing, as one does that may be absent.
std::vector<Argument> optional_demands(Instance& instance) {
  Argument demands{Argument::Shape::array, {}};
  for (int task = 0; task < 4; ++task)
    demands.operands.push_back(task < 2 ? instance.variable({0, instance.between(1, 2)}) : Operand{.constant = 1});
  return {windows(4, -1, 3, instance), instance.constants(4, 1, 3), demands, Instance::scalar(instance.integer(1, 3))};
}

}  // namespace

std::vector<Spec> scheduling_specs() {
  using enum Promise;
  const std::vector<std::string> machine_rules{"overload", "edge_finding", "detectable_precedences"};
  return {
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
      {"fzn_disjunctive_strict", "", take_turns<true>, none, false, "", staggered_machine, machine_rules},
      {"putlog_optional_disjunctive", "BII", present_take_turns<false>},
      {"putlog_optional_disjunctive_strict", "BIN", present_take_turns<true>},
      {"putlog_optional_disjunctive", "", present_take_turns<false>, none, false, "", optional_machine, machine_rules},
      {"fzn_cumulative",
       "",
       fits_capacity,
       none,
       false,
       "",
       crowded_resource,
       {"energy", "time_table_edge_finding", "overload"}},
      {"fzn_cumulative", "", fits_capacity, none, false, "", optional_demands, {"energy"}},
      {"putlog_alternative", "biiBII", spans<true>},
      {"putlog_span", "biiBII", spans<false>},
  };
}

}  // namespace putlog::testing

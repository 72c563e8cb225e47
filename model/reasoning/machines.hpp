// Tasks that take turns, as both the solver and the justifiers see them. `domains` has `lower` and `upper` for a
// variable.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <vector>

#include "model/parts.hpp"

namespace putlog {

/// Backwards, each time is negated, so that ends are beginnings.
enum class Direction : std::uint8_t { forwards, backwards };

struct Window {
  Wide begin, end;
};

struct Machine {
  std::vector<VarId> starts;
  std::vector<Value> durations;
  std::vector<VarId> presences = {};  // Empty unless tasks may be absent.
  std::vector<Atom> orders = {};      // If there are atoms for them: the conditions of `Disjunctive::precedences`.

  /// A proof then spends the cube of its size on lemmas once, after which an event is cheap.
  bool has_cheap_proofs() const {
    constexpr std::size_t most_tasks = 20;
    return !orders.empty() && starts.size() <= most_tasks;
  }
  bool is_present(std::size_t task, const auto& domains) const {
    return presences.empty() || domains.lower(presences[task]) > 0;
  }
  Atom is_before(std::size_t first, std::size_t second, Direction direction = Direction::forwards) const {
    if (direction == Direction::backwards) std::swap(first, second);
    return orders[Disjunctive::place_of(first, second)];
  }

  Window window(std::size_t task, const auto& domains, Direction direction = Direction::forwards) const {
    const Window own{domains.lower(starts[task]), Wide{domains.upper(starts[task])} + durations[task]};
    return direction == Direction::forwards ? own : Window{-own.end, -own.begin};
  }
  Atom begins_from(std::size_t task, Wide time, Direction direction = Direction::forwards) const {
    return direction == Direction::forwards ? at_least(starts[task], clamp_to_value(time))
                                            : at_most(starts[task], clamp_to_value(-time - durations[task]));
  }
  Atom ends_by(std::size_t task, Wide time, Direction direction = Direction::forwards) const {
    return ~begins_from(task, time - durations[task] + 1, direction);
  }
  /// The time that `begins_from` was given.
  Wide earliest(std::size_t task, Atom bound, Direction direction) const {
    return direction == Direction::forwards ? Wide{bound.value} : -Wide{bound.value} - durations[task];
  }
};

inline Machine machine_of(const Disjunctive& part) {
  Machine machine{part.starts, part.durations, part.presences};
  for (const Linear& precedence : part.precedences) machine.orders.push_back(precedence.conditions.front());
  return machine;
}

/// Tasks that must all run within a window that is shorter than they are together.
struct Overload {
  Window window;
  std::vector<std::size_t> tasks;  // In order.
};

/// An overload with few tasks.
std::optional<Overload> find_overload(const Machine& machine, const auto& domains) {
  std::vector<std::pair<Window, std::size_t>> by_end;
  for (std::size_t task = 0; task < machine.starts.size(); ++task) {
    if (machine.is_present(task, domains)) by_end.emplace_back(machine.window(task, domains), task);
  }
  std::ranges::stable_sort(by_end, {}, [](const auto& each) { return each.first.end; });

  std::optional<Overload> best;
  for (const auto& [first, unused] : by_end) {
    Overload overload{first, {}};
    Wide work = 0;
    for (const auto& [window, task] : by_end) {
      if (window.begin < first.begin) continue;
      overload.tasks.push_back(task);
      overload.window.end = window.end;
      work += machine.durations[task];
      if (work > window.end - first.begin && (!best || overload.tasks.size() < best->tasks.size())) best = overload;
    }
  }
  if (best) std::ranges::sort(best->tasks);
  return best;
}

}  // namespace putlog

#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <vector>

#include "model/parts.hpp"

namespace putlog {

/// Tasks that must all run within a window that is shorter than they are together.
struct Overload {
  Wide begin, end;
  std::vector<std::size_t> tasks;
};

/// The overload with the fewest tasks. `domains` has `lower` and `upper` for a variable.
std::optional<Overload> find_overload(const Disjunctive& part, const auto& domains) {
  const auto latest_end = [&](std::size_t task) {
    return Wide{domains.upper(part.starts[task])} + part.durations[task];
  };
  std::vector<std::size_t> by_end(part.starts.size());
  std::iota(by_end.begin(), by_end.end(), 0);
  std::ranges::stable_sort(by_end, {}, latest_end);

  std::optional<Overload> best;
  for (const VarId first : part.starts) {
    Overload window{domains.lower(first), 0, {}};
    Wide work = 0;
    for (const std::size_t task : by_end) {
      if (domains.lower(part.starts[task]) < window.begin) continue;
      window.tasks.push_back(task);
      window.end = latest_end(task);
      work += part.durations[task];
      if (work > window.end - window.begin && (!best || window.tasks.size() < best->tasks.size())) best = window;
    }
  }
  return best;
}

}  // namespace putlog

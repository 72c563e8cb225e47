#include "model/reasoning/energy.hpp"

#include "support/sort.hpp"

namespace putlog {

std::vector<GridTask> Resource::on_grid(Wide step) const {
  std::vector<GridTask> tasks;
  for (const auto& [number, earliest, latest, duration, demand] : tasks_) {
    if (duration >= step)
      tasks.push_back({number, floor_div(earliest, step), floor_div(latest, step), duration / step, demand});
  }
  return tasks;
}

std::optional<Energy> Resource::whole_energy() const {
  for (Wide step = std::max<Value>(finest_step_, 1);; step *= 2) {
    const std::vector<GridTask> tasks = on_grid(step);
    if (tasks.empty()) return std::nullopt;
    Energy energy{{step, tasks.front().earliest, tasks.front().latest}, 0};
    for (const GridTask& task : tasks) {
      energy.window.begin = std::min(energy.window.begin, task.earliest);
      energy.window.end = std::max(energy.window.end, task.latest + task.duration);
    }
    if (energy.window.points() > most_grid_points) continue;
    for (const GridTask& task : tasks) energy.amount += task.energy_in(energy.window);
    return energy;
  }
}

std::optional<GridWindow> Resource::find_overload() const {
  std::optional<GridWindow> best;
  Wide fewest_lines = 0;
  for (Wide step = std::max<Value>(finest_step_, 1);; step *= 2) {
    const std::vector<GridTask> tasks = on_grid(step);
    if (tasks.empty()) return best;
    std::vector<Wide> begins, ends;
    for (const GridTask& task : tasks) {
      begins.push_back(task.earliest);
      ends.push_back(task.latest + task.duration);
    }
    sort_unique(begins);
    sort_unique(ends);
    for (const Wide begin : begins) {
      for (auto end = std::ranges::upper_bound(ends, begin); end != ends.end() && *end - begin <= most_grid_points;
           ++end) {
        const GridWindow window{step, begin, *end};
        Wide room = window.points() * capacity_;
        for (const GridTask& task : tasks) room -= task.energy_in(window);
        if (room >= 0 || (best && lines_for(window, tasks) >= fewest_lines)) continue;
        best = window;
        fewest_lines = lines_for(window, tasks);
      }
    }
  }
}

Wide lines_for(const GridWindow& window, const std::vector<GridTask>& tasks) {
  const Wide counted = std::ranges::count_if(tasks, [&](const GridTask& task) { return task.energy_in(window) > 0; });
  return window.points() * counted * counted;
}

std::optional<DerivedMachine> machine_within(const Cumulative& cumulative, const Model& model) {
  const auto demand_of = [&](std::size_t task) { return model.domain(cumulative.tasks[task].demand).lower(); };
  DerivedMachine derived;
  for (std::size_t task = 0; task < cumulative.tasks.size(); ++task) {
    if (model.domain(cumulative.tasks[task].duration).is_fixed() && demand_of(task) > 0) derived.tasks.push_back(task);
  }
  std::ranges::stable_sort(derived.tasks, std::greater(), demand_of);
  const auto last = std::ranges::adjacent_find(derived.tasks, [&](std::size_t one, std::size_t next) {
    return Wide{demand_of(one)} + demand_of(next) <= model.domain(cumulative.capacity).upper();
  });
  if (last != derived.tasks.end()) derived.tasks.erase(last + 1, derived.tasks.end());
  if (derived.tasks.size() < 3) return std::nullopt;
  for (const std::size_t task : derived.tasks) {
    derived.machine.starts.push_back(cumulative.tasks[task].start);
    derived.machine.durations.push_back(model.domain(cumulative.tasks[task].duration).lower());
  }
  return derived;
}

}  // namespace putlog

// The energy of a cumulative, as both the solver and the justifiers count it. `domains` has `lower` and `upper`.
//
// It is counted on a *grid*: at the last time of each step. A task covers as many of those points as its duration has
// whole steps, wherever it starts. A step that divides all durations loses nothing, so the unit of time does not
// matter.
#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <vector>

#include "model/model.hpp"
#include "model/reasoning/machines.hpp"

namespace putlog {

/// No argument takes more points than this.
inline constexpr Wide most_grid_points = 512;

/// All times but `step` are in steps.
struct GridWindow {
  Wide step, begin, end;

  Wide points() const { return end - begin; }
};

struct Energy {
  GridWindow window;
  Wide amount;
};

struct GridTask {
  std::size_t number;
  Wide earliest, latest;  // Of its start.
  Wide duration;
  Value demand;

  /// The least that its bounds show. At each point it runs if it has started, and had not a duration earlier. Over a
  /// window those terms cancel, but for its last points and the ones before its first.
  Wide energy_in(const GridWindow& window) const {
    const Wide started = window.end - std::max({window.begin, window.end - duration, latest});
    const Wide ended = std::min(window.begin, window.end - duration) - std::max(window.begin - duration, earliest);
    return demand * std::max<Wide>(0, started - std::max<Wide>(0, ended));
  }
};

/// What is known of a cumulative's tasks, of those that must have some energy.
class Resource {
 public:
  /// A demand that has other values than all or nothing is left out, since its rows are of another form.
  Resource(const Cumulative& cumulative, const Model& model, const auto& domains)
      : capacity_(domains.upper(cumulative.capacity)) {
    for (std::size_t number = 0; const auto& [start, duration, demand] : cumulative.tasks) {
      const Domain& demands = model.domain(demand);
      const GridTask task{number++, domains.lower(start), domains.upper(start), domains.lower(duration),
                          domains.lower(demand)};
      const bool is_optional = demands.size() == 2 && demands.lower() == 0 && model.edition > Edition::first;
      if (task.duration <= 0 || task.demand <= 0 || !(demands.is_fixed() || is_optional)) continue;
      tasks_.push_back(task);
      finest_step_ = std::gcd(finest_step_, static_cast<Value>(task.duration));
    }
  }

  std::vector<GridTask> on_grid(Wide step) const;
  /// Of all the tasks, on the finest grid that has few enough points.
  std::optional<Energy> whole_energy() const;
  /// The window with the shortest proof, on any grid, whose energy passes the capacity.
  std::optional<GridWindow> find_overload() const;

 private:
  Value capacity_;
  std::vector<GridTask> tasks_;  // In steps of 1.
  Value finest_step_ = 0;        // The other steps are this times a power of two.
};

/// About the lines that a proof of the window's energy takes.
Wide lines_for(const GridWindow& window, const std::vector<GridTask>& tasks);

/// The tasks that demand so much that no two can run together, if there are three or more. It numbers them too.
struct DerivedMachine {
  Machine machine;
  std::vector<std::size_t> tasks;
};
std::optional<DerivedMachine> machine_within(const Cumulative& cumulative, const Model& model);

}  // namespace putlog

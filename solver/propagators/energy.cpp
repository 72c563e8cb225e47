// Time-table edge-finding (Vilím, 2011). A window must hold the tasks within it, and what the others must run there.
// That bounds the capacity, and keeps a task from lying further within the window than there is room for.
#include "model/reasoning/energy.hpp"

#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

class EnergyNearRoot final : public Propagator {
 public:
  EnergyNearRoot(const Cumulative& cumulative, const Model& model) : cumulative_(cumulative), model_(model) {}

  bool propagate(Store& store) override {
    if (index_of(store.level()) > tuning::deepest_dear_proof) return true;
    const Resource resource(cumulative_, model_, store);
    const std::optional<Energy> whole = resource.whole_energy();
    if (!whole) return true;
    tasks_ = resource.on_grid(whole->window.step);
    store.charge(tasks_.size() * tasks_.size() / 4);
    const std::optional<Atom> bound = find_bound(store, whole->window.step);
    return !bound || store.infer(*bound, 0);
  }

  /// So near the root, a shorter reason would gain little.
  std::string_view explain(Explanation& reason) override {
    for (const auto& [start, duration, demand] : cumulative_.tasks) {
      for (const VarId var : {start, duration, demand}) reason.add_lower(var);
      reason.add_upper(start);
    }
    const bool is_of_capacity = reason.conclusion()->var == cumulative_.capacity;
    reason.add_upper(cumulative_.capacity);
    return is_of_capacity ? "energy" : "time_table_edge_finding";
  }

 private:
  /// What the tasks must run before this time, wherever they start.
  Wide cores_before(Wide time) const {
    Wide energy = 0;
    for (const GridTask& task : tasks_)
      energy += task.demand * std::max<Wide>(0, std::min(time, task.earliest + task.duration) - task.latest);
    return energy;
  }

  /// The greatest bound on the capacity, or else any on a task.
  std::optional<Atom> find_bound(const Store& store, Wide step) {
    std::ranges::stable_sort(tasks_, {}, [](const GridTask& task) { return task.latest + task.duration; });
    std::vector<Wide> cores;
    Wide needed = store.lower(cumulative_.capacity), largest = 0;
    for (const GridTask& task : tasks_) {
      cores.push_back(cores_before(task.latest + task.duration));
      largest = std::max(largest, task.demand * std::min(task.duration, task.latest - task.earliest));
    }
    std::optional<Atom> push;
    for (const GridTask& first : tasks_) {
      Wide within = -cores_before(first.earliest);
      for (std::size_t i = 0; i < tasks_.size(); ++i) {
        const GridTask& last = tasks_[i];
        if (last.earliest < first.earliest) continue;
        within += last.demand * std::min(last.duration, last.latest - last.earliest);
        const GridWindow window{step, first.earliest, last.latest + last.duration};
        const Wide energy = within + cores[i], room = window.points() * store.upper(cumulative_.capacity) - energy;
        if (energy > needed * window.points() && lines_for(window, tasks_) <= tuning::most_lines_for_overload)
          needed = (energy - 1) / window.points() + 1;
        if (!push && room >= 0 && room < largest) push = find_push(window, store.upper(cumulative_.capacity));
      }
    }
    return needed > store.lower(cumulative_.capacity) ? at_least(cumulative_.capacity, clamp_to_value(needed)) : push;
  }

  /// For a task that can stick out at one end of the window only.
  std::optional<Atom> find_push(const GridWindow& window, Value capacity) const {
    Wide room = window.points() * capacity;
    for (const GridTask& task : tasks_) room -= task.energy_in(window);
    if (room < 0 || lines_for(window, tasks_) > tuning::most_lines_for_push) return std::nullopt;
    for (const GridTask& task : tasks_) {
      const VarId start = cumulative_.tasks[task.number].start;
      const Wide points = (room + task.energy_in(window)) / task.demand;
      if (points >= task.duration) continue;
      const Wide from = window.end - points, until = window.begin + points - task.duration;
      if (task.earliest >= window.begin && task.earliest < from && task.latest >= from)
        return at_least(start, static_cast<Value>(from * window.step));
      if (task.latest + task.duration <= window.end && task.latest > until && task.earliest <= until)
        return at_most(start, static_cast<Value>((until + 1) * window.step - 1));
    }
    return std::nullopt;
  }

  const Cumulative& cumulative_;
  const Model& model_;
  std::vector<GridTask> tasks_;
};

}  // namespace

void post_energy(const Cumulative& cumulative, Engine& engine) {
  if (cumulative.tasks.size() > tuning::most_tasks_for_energy) return;
  engine.add_redundant(std::make_unique<EnergyNearRoot>(cumulative, engine.model()));
  subscribe_to_tasks(cumulative, engine);
}

}  // namespace putlog::solver

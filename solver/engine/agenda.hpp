#pragma once

#include <array>
#include <optional>
#include <vector>

#include "solver/engine/trail.hpp"

namespace putlog::solver {

/// Cheap propagators reach their fixpoint before a dearer one runs.
enum class Cost : std::uint8_t { low, medium, high };

/// Which propagators wait for which changes, and which are due to run.
class Agenda {
 public:
  explicit Agenda(std::size_t variables) : waiting_(variables) {}

  /// The new propagator is due at once.
  PropagatorId add(Cost cost) {
    const PropagatorId id = states_.add({cost, false});
    schedule(id);
    return id;
  }

  /// `Change::removal` waits for any change at all.
  void subscribe(PropagatorId id, VarId var, Change change) { waiting_[var][index_of(change)].push_back(id); }

  void wake(VarId var, Change change) {
    for (const PropagatorId id : waiting_[var][index_of(change)]) schedule(id);
  }

  /// Takes the next propagator that is due, and notes it as running.
  std::optional<PropagatorId> next() {
    for (Queue& queue : queues_) {
      if (queue.head == queue.ids.size()) continue;
      running_ = queue.ids[queue.head++];
      if (queue.head == queue.ids.size()) queue.reset();
      states_[running_].is_due = false;
      return running_;
    }
    return std::nullopt;
  }

  PropagatorId running() const { return running_; }

  void clear() {
    while (next()) continue;
  }

 private:
  struct State {
    Cost cost;
    bool is_due;
  };
  struct Queue {
    std::vector<PropagatorId> ids;
    std::size_t head = 0;

    void reset() {
      ids.clear();
      head = 0;
    }
  };

  void schedule(PropagatorId id) {
    State& state = states_[id];
    if (!state.is_due) queues_[index_of(state.cost)].ids.push_back(id);
    state.is_due = true;
  }

  IdVector<VarId, std::array<std::vector<PropagatorId>, 4>> waiting_;
  IdVector<PropagatorId, State> states_;
  std::array<Queue, 3> queues_;
  PropagatorId running_{};
};

}  // namespace putlog::solver

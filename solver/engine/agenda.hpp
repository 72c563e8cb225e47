#pragma once

#include <array>
#include <optional>
#include <vector>

#include "solver/engine/trail.hpp"
#include "solver/tuning.hpp"

namespace putlog::solver {

/// Cheap propagators reach their fixpoint before a dearer one runs.
enum class Cost : std::uint8_t { low, medium, high };

/// Which propagators wait for which changes, and which are due to run.
class Agenda {
 public:
  struct Waiter {
    PropagatorId id;
    Literal guard;  // While it is false, the propagator has nothing to do.
  };

  explicit Agenda(std::size_t variables) : waiting_(variables) {}

  /// The new propagator is due at once.
  PropagatorId add(Cost cost) {
    const PropagatorId id = states_.add({cost, false});
    schedule(id);
    return id;
  }

  void subscribe(Waiter waiter, VarId var, Change change) { waiting_[var][index_of(change)].push_back(waiter); }
  const std::vector<Waiter>& waiting(VarId var, Change change) const { return waiting_[var][index_of(change)]; }

  void schedule(PropagatorId id) {
    State& state = states_[id];
    if (state.is_due) return;
    state.is_due = true;
    if (std::exchange(state.fixpoint, fixpoint_) != fixpoint_) state.runs = 0;
    const bool yields = state.runs == tuning::runs_before_yielding;
    if (!yields) ++state.runs;
    queues_[yields ? queues_.size() - 1 : index_of(state.cost)].ids.push_back(id);
  }

  /// Takes the next propagator that is due, and notes it as running.
  std::optional<PropagatorId> next() {
    for (Queue& queue : queues_) {
      while (queue.head != queue.ids.size()) {
        running_ = queue.ids[queue.head++];
        if (queue.head == queue.ids.size()) queue.reset();
        if (std::exchange(states_[running_].is_due, false)) return running_;
      }
    }
    ++fixpoint_;
    return std::nullopt;
  }

  /// The cheap propagator that is likely to run after this one.
  std::optional<PropagatorId> upcoming() const {
    const Queue& queue = queues_.front();
    return queue.head < queue.ids.size() ? std::optional(queue.ids[queue.head]) : std::nullopt;
  }

  std::vector<PropagatorId> due() const {
    std::vector<PropagatorId> ids;
    for (const Queue& queue : queues_)
      ids.insert(ids.end(), queue.ids.begin() + static_cast<std::ptrdiff_t>(queue.head), queue.ids.end());
    return ids;
  }

  /// The running propagator has reached its own fixpoint, so its changes need not wake it again.
  void dismiss_running() { states_[running_].is_due = false; }

  PropagatorId running() const { return running_; }

  void clear() {
    while (next()) continue;
  }

 private:
  struct State {
    Cost cost;
    bool is_due;
    std::uint16_t runs = 0;
    std::uint32_t fixpoint = 0;  // For which it has run so often.
  };
  struct Queue {
    std::vector<PropagatorId> ids;
    std::size_t head = 0;

    void reset() {
      ids.clear();
      head = 0;
    }
  };

  IdVector<VarId, std::array<std::vector<Waiter>, 4>> waiting_;
  IdVector<PropagatorId, State> states_;
  std::array<Queue, 4> queues_;  // By cost, and one for those that yield.
  std::uint32_t fixpoint_ = 0;
  PropagatorId running_{};
};

}  // namespace putlog::solver

// A machine for each operation of a shop and an order on each machine, with the longest paths that follow from those.
#pragma once

#include "solver/scheduling/shop.hpp"

namespace putlog::solver {

class Schedule {
 public:
  /// An operation's option, and its place in that machine's order once it has left its own.
  struct Move {
    EventId event;
    std::uint32_t option, place;
  };
  struct Timed {
    Value head, tail;  // The longest paths to its start, and from there to the makespan.
    /// The same without its own machine: to its start, and from its end.
    Value ready, remaining;
    Value duration;
    std::uint32_t option, place;
    EventId previous, next;  // On its machine.
  };

  /// Orders each machine by these times. `update` must follow.
  Schedule(const Shop& shop, const IdVector<EventId, std::uint32_t>& options, const IdVector<EventId, Value>& times);

  /// False if there is a cycle, and then nothing may be read but the orders.
  [[nodiscard]] bool update();
  /// Gives the move that undoes it.
  Move make(Move move);

  Value makespan() const { return events_[shop_->makespan].head; }
  const Timed& operator[](EventId event) const { return events_[event]; }
  const Shop::Option& option_of(EventId event) const { return shop_->events[event].options[events_[event].option]; }
  const std::vector<EventId>& order_on(MachineId machine) const { return orders_[machine]; }
  Value length_of(const Shop::Arc& arc, EventId from) const {
    return arc.lag + (arc.is_from_end ? events_[from].duration : 0);
  }

 private:
  void link(MachineId machine);

  const Shop* shop_;
  IdVector<EventId, Timed> events_;
  IdVector<MachineId, std::vector<EventId>> orders_;
  std::vector<EventId> sorted_;
  IdVector<EventId, std::uint32_t> waiting_;
};

}  // namespace putlog::solver

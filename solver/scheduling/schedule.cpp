#include "solver/scheduling/schedule.hpp"

#include <algorithm>
#include <ranges>

namespace putlog::solver {

Schedule::Schedule(const Shop& shop, const IdVector<EventId, std::uint32_t>& options,
                   const IdVector<EventId, Value>& times)
    : shop_(&shop), orders_(shop.machines.size()), waiting_(shop.events.size()) {
  for (const EventId event : shop.events.ids()) {
    events_.push_back({0, 0, 0, 0, 0, options[event], 0, EventId::none, EventId::none});
    if (shop.events[event].options.empty()) continue;
    events_[event].duration = option_of(event).duration;
    orders_[option_of(event).machine].push_back(event);
  }
  for (const MachineId machine : orders_.ids()) {
    std::ranges::stable_sort(orders_[machine], {}, [&](EventId event) { return times[event]; });
    link(machine);
  }
}

void Schedule::link(MachineId machine) {
  const std::vector<EventId>& order = orders_[machine];
  for (std::uint32_t place = 0; place < order.size(); ++place) {
    Timed& timed = events_[order[place]];
    timed.place = place;
    timed.previous = place > 0 ? order[place - 1] : EventId::none;
    timed.next = place + 1 < order.size() ? order[place + 1] : EventId::none;
  }
}

Schedule::Move Schedule::make(Move move) {
  Timed& timed = events_[move.event];
  const Move back{move.event, timed.option, timed.place};
  const MachineId from = option_of(move.event).machine;
  orders_[from].erase(orders_[from].begin() + timed.place);
  timed.option = move.option;
  timed.duration = option_of(move.event).duration;
  const MachineId to = option_of(move.event).machine;
  orders_[to].insert(orders_[to].begin() + move.place, move.event);
  if (from != to) link(from);
  link(to);
  return back;
}

bool Schedule::update() {
  constexpr Value no_path = -(Value{1} << 61);
  sorted_.clear();
  for (const EventId id : events_.ids()) {
    waiting_[id] = size32(shop_->events[id].before) + (events_[id].previous != EventId::none ? 1 : 0);
    events_[id].ready = shop_->events[id].release;
    if (waiting_[id] == 0) sorted_.push_back(id);
  }
  for (std::size_t done = 0; done < sorted_.size(); ++done) {
    const EventId id = sorted_[done];
    Timed& timed = events_[id];
    timed.head = timed.ready;
    if (timed.previous != EventId::none)
      timed.head = std::max(timed.head, events_[timed.previous].head + events_[timed.previous].duration);
    for (const Shop::Arc& arc : shop_->events[id].after) {
      events_[arc.other].ready = std::max(events_[arc.other].ready, timed.head + length_of(arc, id));
      if (--waiting_[arc.other] == 0) sorted_.push_back(arc.other);
    }
    if (timed.next != EventId::none && --waiting_[timed.next] == 0) sorted_.push_back(timed.next);
  }
  if (sorted_.size() < events_.size()) return false;

  for (const EventId id : sorted_ | std::views::reverse) {
    Timed& timed = events_[id];
    Value tail = id == shop_->makespan ? 0 : no_path;
    for (const Shop::Arc& arc : shop_->events[id].after)
      tail = std::max(tail, length_of(arc, id) + events_[arc.other].tail);
    timed.remaining = tail - timed.duration;
    timed.tail = timed.next != EventId::none ? std::max(tail, timed.duration + events_[timed.next].tail) : tail;
  }
  return true;
}

}  // namespace putlog::solver

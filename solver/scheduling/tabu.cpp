#include "solver/scheduling/tabu.hpp"

#include "solver/tuning.hpp"

namespace putlog::solver {

TabuSearch::TabuSearch(const Shop& shop, const Schedule& start, std::uint64_t seed)
    : shop_(shop), schedule_(start), best_(start), random_(seed), fresh_until_(tuning::tabu_patience) {
  for (const Disjunctive* const machine : shop.machines)
    tabu_orders_.emplace_back(machine->starts.size() * machine->starts.size());
  for (const Shop::Event& event : shop.events) tabu_options_.emplace_back(event.options.size());
}

void TabuSearch::adopt(const Schedule& better) { best_ = schedule_ = better; }

std::uint64_t& TabuSearch::tabu_until(EventId earlier, EventId later) {
  const Shop::Option& own = schedule_.option_of(earlier);
  const std::size_t tasks = shop_.machines[own.machine]->starts.size();
  return tabu_orders_[own.machine][own.task * tasks + schedule_.option_of(later).task];
}

std::uint64_t TabuSearch::step() {
  constexpr std::uint64_t patience = tuning::tabu_patience, kicks = tuning::tabu_kicks;
  if (++steps_ > fresh_until_) {
    schedule_ = best_;
    fresh_until_ = steps_ + patience;
  }
  find_longest_path();
  chosen_ = any_ = std::nullopt;
  moves_ = effort_ = 0;
  for (std::size_t end = 0, begin = 0; begin < path_.size(); begin = end) {
    for (++end; end < path_.size() && schedule_[path_[end - 1]].previous == path_[end];) ++end;
    consider_block(schedule_.order_on(schedule_.option_of(path_[begin]).machine), schedule_[path_[end - 1]].place,
                   schedule_[path_[begin]].place);
  }
  for (const EventId event : path_) {
    for (std::uint32_t option = 0; option < shop_.events[event].options.size(); ++option) {
      if (option != schedule_[event].option) consider_option(event, option);
    }
  }
  if (!any_) return 0;
  const bool is_kick = steps_ + patience < fresh_until_ + kicks;
  make(chosen_ && !is_kick ? *chosen_ : *any_);
  if (schedule_.makespan() < best_.makespan()) fresh_until_ = steps_ + patience - kicks;
  if (schedule_.makespan() <= best_.makespan()) best_ = schedule_;
  return 1 + (shop_.events.size() + effort_ / 4) / 4;
}

/// Its operations, from the last to the first. Where there are several such paths, it is any of them.
void TabuSearch::find_longest_path() {
  path_.clear();
  for (EventId event = shop_.makespan; event != EventId::none;) {
    const Schedule::Timed& timed = schedule_[event];
    if (!shop_.events[event].options.empty()) path_.push_back(event);
    EventId cause = EventId::none;
    std::size_t causes = 0;
    const auto try_cause = [&](EventId other, Value length) {
      if (schedule_[other].head + length != timed.head) return;
      ++causes;
      if (causes == 1 || below(causes) == 0) cause = other;
    };
    for (const Shop::Arc& arc : shop_.events[event].before) try_cause(arc.other, schedule_.length_of(arc, arc.other));
    if (timed.previous != EventId::none) try_cause(timed.previous, schedule_[timed.previous].duration);
    event = cause;
  }
}

void TabuSearch::consider_block(const std::vector<EventId>& order, std::uint32_t first, std::uint32_t last) {
  for (std::uint32_t place = first; place < last; ++place) {
    consider_shift(order, place, last);
    if (place + 1 < last) consider_shift(order, last, place);
    if (place == first) continue;
    consider_shift(order, place, first);
    if (place > first + 1) consider_shift(order, first, place);
  }
}

/// The estimate is the longest path through the operations whose order changes, if nothing else moved.
void TabuSearch::consider_shift(const std::vector<EventId>& order, std::uint32_t from, std::uint32_t to) {
  const EventId moved = order[from];
  const Schedule::Timed &own = schedule_[moved], &passed = schedule_[order[to]];
  const bool is_forward = from < to;
  const std::uint32_t first = std::min(from, to), last = std::max(from, to);
  const bool may_close_cycle = is_forward ? passed.tail < own.remaining : passed.head + passed.duration < own.ready;
  if (may_close_cycle && last > first + 1) return;

  const auto at = [&](std::uint32_t place) { return place == to ? moved : order[is_forward ? place + 1 : place - 1]; };
  const EventId previous = schedule_[order[first]].previous, next = schedule_[order[last]].next;
  Value end = previous != EventId::none ? schedule_[previous].head + schedule_[previous].duration : INT64_MIN;
  Value estimate = INT64_MIN;
  bool is_tabu = false;
  for (std::uint32_t place = first; place <= last; ++place) {
    const EventId event = at(place);
    end = std::max(end, schedule_[event].ready) + schedule_[event].duration;
    estimate = std::max(estimate, end + schedule_[event].remaining);
    is_tabu |= event != moved && (is_forward ? tabu_until(event, moved) : tabu_until(moved, event)) > steps_;
  }
  if (next != EventId::none) estimate = std::max(estimate, end + schedule_[next].tail);
  effort_ += last - first;
  consider({moved, own.option, to}, estimate, is_tabu);
}

/// It goes after all that may lead to it, and before all that it may lead to.
void TabuSearch::consider_option(EventId event, std::uint32_t option) {
  const Schedule::Timed& own = schedule_[event];
  const auto [machine, task, duration] = shop_.events[event].options[option];
  const std::vector<EventId>& order = schedule_.order_on(machine);
  if (machine == schedule_.option_of(event).machine) return;
  const auto ends = [&](EventId other) { return schedule_[other].head + schedule_[other].duration; };
  const auto early = std::ranges::partition_point(order, [&](EventId other) { return ends(other) <= own.ready; });
  const auto urgent =
      std::ranges::partition_point(order, [&](EventId other) { return schedule_[other].tail > own.remaining; });
  for (auto place = std::min(early, urgent);; ++place, ++effort_) {
    const Value head = place == order.begin() ? own.ready : std::max(own.ready, ends(place[-1]));
    const Value tail = place == order.end() ? own.remaining : std::max(own.remaining, schedule_[*place].tail);
    consider({event, option, static_cast<std::uint32_t>(place - order.begin())}, head + duration + tail,
             tabu_options_[event][option] > steps_);
    if (place == std::max(early, urgent)) break;
  }
}

void TabuSearch::consider(Move move, Value estimate, bool is_tabu) {
  if (below(++moves_) == 0) any_ = move;
  if ((is_tabu && estimate >= best_.makespan()) || (chosen_ && estimate > least_estimate_)) return;
  if (!chosen_ || estimate < least_estimate_) ties_ = 0;
  least_estimate_ = estimate;
  if (below(++ties_) == 0) chosen_ = move;
}

void TabuSearch::make(Move move) {
  const std::uint64_t until = steps_ + tuning::tabu_tenure + below(tuning::tabu_tenure);
  const Schedule::Timed& own = schedule_[move.event];
  const std::vector<EventId>& order = schedule_.order_on(schedule_.option_of(move.event).machine);
  if (move.option != own.option) {
    tabu_options_[move.event][own.option] = until + below(1 + path_.size());
  } else {
    for (std::uint32_t place = own.place + 1; place <= move.place; ++place)
      tabu_until(move.event, order[place]) = until;
    for (std::uint32_t place = move.place; place < own.place; ++place) tabu_until(order[place], move.event) = until;
  }
  // Only a lag that is shorter than its operation can mislead the tests for a cycle.
  if (const Move back = schedule_.make(move); !schedule_.update()) {
    schedule_.make(back);
    std::ignore = schedule_.update();
  }
}

}  // namespace putlog::solver

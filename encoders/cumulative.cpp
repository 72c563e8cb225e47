// The load is greatest at the start of some task, so the capacity is stated there. No row depends on the horizon.
#include "encoders/families.hpp"

namespace putlog {

namespace {

/// Takes from `room` what the task demands if it is running at the start of the other.
CumulativeLayout::Pair encode_pair(const Cumulative::Task& task, VarId other_start, Row& room, Encoder& encoder) {
  CumulativeLayout::Pair pair{};
  pair.has_started = encoder.reify_once(difference_row(other_start, task.start));
  pair.has_not_ended =
      encoder.reify_once({.terms = {{1, task.start}, {1, task.duration}, {-1, other_start}}, .at_least = 1});
  pair.first_row = encoder.next_row();
  Row runs{.indicators = {{1, pair.has_started.flag}, {1, pair.has_not_ended.flag}}, .at_least = 2};
  const auto [least, most] = encoder.variables().hull(task.demand);
  // A task that demands all or nothing counts as running only in the first case.
  const bool is_optional =
      encoder.model().edition > Edition::first && least == 0 && encoder.model().domain(task.demand).size() == 2;
  if (is_optional) {
    runs.indicators.push_back({1, at_least(task.demand, most)});
    ++runs.at_least;
  }
  const Atom is_running = pair.is_running = encoder.reify(runs).flag;
  if (least == most || is_optional) {
    room.indicators.push_back({-most, is_running});
  } else {
    const VarId share = encoder.variables().add(0, most);
    encoder.add_equation(difference_row(share, task.demand).given(is_running));
    encoder.add_equation({{~is_running}, {{1, share}}, {}, 0});
    room.terms.push_back({-1, share});
  }
  pair.end_row = encoder.next_row();
  return pair;
}

}  // namespace

Layout encode(const Cumulative& cumulative, Encoder& encoder) {
  const std::vector<Cumulative::Task>& tasks = cumulative.tasks;
  constexpr Wide rows_per_pair = 6;
  encoder.formula().require_room_for(rows_per_pair * tasks.size() * (tasks.size() - 1));
  CumulativeLayout layout;
  layout.pairs.assign(tasks.size(), std::vector<CumulativeLayout::Pair>(tasks.size()));
  for (std::size_t j = 0; j < tasks.size(); ++j) {
    Row room{{at_least(tasks[j].duration, 1)}, {{1, cumulative.capacity}, {-1, tasks[j].demand}}, {}, 0};
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      if (i != j) layout.pairs[i][j] = encode_pair(tasks[i], tasks[j].start, room, encoder);
    }
    layout.loads.push_back(encoder.add(std::move(room)));
  }
  return layout;
}

}  // namespace putlog

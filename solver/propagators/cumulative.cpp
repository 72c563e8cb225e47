// Time-tabling. The parts of tasks that must run form a profile, which bounds the capacity and the demands, and pushes
// other tasks off its peaks. A reason names a single time where it can, as that gives the most general nogoods (Schutt
// and others, 2011), and an interval where a short task would take many steps across a long peak.
#include "model/reasoning/energy.hpp"
#include "solver/propagators/families.hpp"
#include "solver/scheduling/profile.hpp"

namespace putlog::solver {
namespace {

class Timetable final : public Propagator {
 public:
  Timetable(const Cumulative& cumulative, const Store& store)
      : tasks_(cumulative.tasks), capacity_(cumulative.capacity), profile_(tasks_.size()) {
    for (const auto& [start, duration, demand] : tasks_)
      seen_.push_back({start, store.is_fixed(duration) && store.is_fixed(demand)});
  }

  /// A task is looked at only if it has moved, or if the profile has risen where it would run.
  bool propagate(Store& store) override {
    const bool is_afresh = std::exchange(settled_room_, std::nullopt) != store.upper(capacity_);
    unsettled_.clear();
    for (std::uint32_t j = 0; Seen & seen : seen_) {
      if (seen.earliest != store.lower(seen.start) || seen.latest != store.upper(seen.start) || !seen.is_settled) {
        read_task(store, j);
        unsettled_.push_back(j);
      }
      ++j;
    }
    const Interval risen = profile_.update();
    const Segment* const peak = profile_.peak();
    if (peak != nullptr &&
        !store.infer(at_least(capacity_, clamp_to_value(peak->height)), note(Rule::capacity, 0, peak->opener)))
      return false;
    for (std::uint32_t j = 0; j < seen_.size() && (is_afresh || risen.lower <= risen.upper); ++j) {
      const Seen& seen = seen_[j];
      const bool is_near = seen.earliest <= risen.upper && risen.lower < seen.latest + seen.duration;
      if (seen.is_settled && (is_afresh || (is_near && seen.earliest != seen.latest))) unsettled_.push_back(j);
    }
    const Value room = store.upper(capacity_);
    for (const std::uint32_t j : unsettled_) {
      const Position before = store.end();
      if (!settle(store, j)) return false;
      seen_[j].is_settled = seen_[j].is_rigid && store.end() == before;
    }
    settled_room_ = room;
    return true;
  }

  std::string_view explain(Explanation& reason) override {
    const auto rule = static_cast<Rule>(reason.detail() / (task_limit * task_limit));
    const std::uint32_t j = reason.detail() / task_limit % task_limit;
    const Cumulative::Task& task = tasks_[j];
    const Value denied = reason.denial()->value, duration = reason.lower(task.duration);
    const Value opening = reason.upper(tasks_[reason.detail() % task_limit].start);
    if (rule == Rule::capacity) {
      add_load(reason, {opening, opening}, Wide{denied} + 1, std::nullopt);
      return "time_table";
    }
    reason.add_upper(capacity_);
    const Wide room = reason.upper(capacity_);
    if (rule != Rule::demand && rule != Rule::lone_demand) reason.add_lower(task.demand);
    if (rule != Rule::duration) reason.add(at_least(task.duration, rule == Rule::lone_demand ? 1 : duration));
    Interval peak{opening, opening};
    if (rule == Rule::later) peak = {std::min(denied, reason.lower(task.start) + duration - 1), denied};
    if (rule == Rule::earlier)
      peak = {denied + duration - 1, std::max(denied + duration - 1, reason.upper(task.start))};
    if (rule == Rule::later || rule == Rule::demand) reason.add(at_least(task.start, peak.lower + 1 - duration));
    if (rule == Rule::earlier || rule == Rule::demand) reason.add(at_most(task.start, peak.upper));
    if (rule != Rule::duration && rule != Rule::lone_demand) {
      add_load(reason, peak, room + 1 - (rule == Rule::demand ? denied : reason.lower(task.demand)), j);
    }
    return "time_table";
  }

 private:
  enum class Rule : std::uint32_t { capacity, later, earlier, demand, lone_demand, duration };
  static constexpr std::uint32_t task_limit = Cumulative::most_tasks;

  using Segment = Profile::Segment;
  /// A task's bounds at the last wake.
  struct Seen {
    VarId start;
    bool is_rigid;  // Only its start can change.
    bool is_settled = false;
    Value earliest = 0, latest = 0, duration = 0, demand = 0;
  };

  static std::uint32_t note(Rule rule, std::uint32_t task, std::uint32_t opener = 0) {
    return (index_of(rule) * task_limit + task) * task_limit + opener;
  }

  void read_task(const Store& store, std::uint32_t j) {
    const auto [start, duration, demand] = tasks_[j];
    Seen& seen = seen_[j];
    seen = {start,
            seen.is_rigid,
            false,
            store.lower(start),
            store.upper(start),
            store.lower(duration),
            store.lower(demand)};
    profile_.set_core(j, {seen.latest, seen.earliest + seen.duration, seen.demand});
  }

  bool settle(Store& store, std::uint32_t j) const {
    const Seen& seen = seen_[j];
    if (seen.duration <= 0)
      return seen.demand <= store.upper(capacity_) ||
             store.infer(at_most(tasks_[j].duration, 0), note(Rule::duration, j));
    if (!bound_demand(store, j)) return false;
    const Segment* const peak = profile_.peak();
    return seen.earliest == seen.latest || peak == nullptr || peak->height + seen.demand <= store.upper(capacity_) ||
           (push_later(store, j) && push_earlier(store, j));
  }

  /// The load peaks where a task starts, and that task lets a reason find the time again.
  bool opens(const Store& store, const Segment& segment) const {
    return store.upper(tasks_[segment.opener].start) == segment.begin;
  }

  bool covers(std::uint32_t j, const Segment& segment) const {
    return profile_.core(j).begin <= segment.begin && segment.end <= profile_.core(j).end;
  }

  bool blocks(const Store& store, std::uint32_t j, const Segment& segment) const {
    return segment.height + seen_[j].demand > store.upper(capacity_) && !covers(j, segment);
  }

  bool bound_demand(Store& store, std::uint32_t j) const {
    const VarId demand = tasks_[j].demand;
    if (!store.infer(at_most(demand, store.upper(capacity_)), note(Rule::lone_demand, j))) return false;
    return store.is_fixed(demand) || std::ranges::all_of(profile_.segments(), [&](const Segment& segment) {
             const Wide room = store.upper(capacity_) - segment.height + profile_.core(j).demand;
             const bool opens_within = covers(j, segment) && opens(store, segment);
             return !opens_within ||
                    store.infer(at_most(demand, clamp_to_value(room)), note(Rule::demand, j, segment.opener));
           });
  }

  static Wide stride(Value duration, Wide distance) {
    return distance > tuning::most_steps_across_peak * duration ? distance : std::min<Wide>(distance, duration);
  }

  bool push_later(Store& store, std::uint32_t j) const {
    const VarId start = tasks_[j].start;
    const Value duration = store.lower(tasks_[j].duration);
    for (const Segment& segment : profile_.ending_after(store.lower(start))) {
      if (store.lower(start) + duration <= segment.begin) break;
      while (store.lower(start) < segment.end && blocks(store, j, segment)) {
        const Wide next = store.lower(start) + stride(duration, Wide{segment.end} - store.lower(start));
        if (!store.infer(at_least(start, static_cast<Value>(next)), note(Rule::later, j))) return false;
      }
    }
    return true;
  }

  bool push_earlier(Store& store, std::uint32_t j) const {
    const VarId start = tasks_[j].start;
    const Value duration = store.lower(tasks_[j].duration);
    for (const Segment& segment : profile_.beginning_before(store.upper(start) + duration) | std::views::reverse) {
      if (store.upper(start) >= segment.end) break;
      while (store.upper(start) + duration > segment.begin && blocks(store, j, segment)) {
        const Wide next = store.upper(start) - stride(duration, Wide{store.upper(start)} + duration - segment.begin);
        if (!store.infer(at_most(start, static_cast<Value>(next)), note(Rule::earlier, j))) return false;
      }
    }
    return true;
  }

  /// Adds tasks that run throughout `peak`, the largest first, until they demand `load`.
  void add_load(Explanation& reason, Interval peak, Wide load, std::optional<std::uint32_t> except) {
    running_.clear();
    for (std::uint32_t i = 0; i < tasks_.size(); ++i) {
      const auto [start, duration, demand] = tasks_[i];
      if (i != except && reason.upper(start) <= peak.lower &&
          reason.lower(start) + reason.lower(duration) > peak.upper) {
        running_.emplace_back(reason.lower(demand), i);
      }
    }
    std::ranges::sort(running_, std::greater());
    for (const auto& [amount, i] : running_) {
      if (load <= 0) break;
      load -= amount;
      const auto [start, duration, demand] = tasks_[i];
      reason.add(at_most(start, peak.lower));
      reason.add(at_least(start, peak.upper + 1 - reason.lower(duration)));
      reason.add_lower(duration);
      reason.add_lower(demand);
    }
  }

  const std::vector<Cumulative::Task>& tasks_;
  VarId capacity_;
  std::vector<Seen> seen_;
  std::vector<std::uint32_t> unsettled_;
  Profile profile_;
  std::optional<Value> settled_room_;  // The greatest capacity at the last wake, if that came to its end.
  std::vector<std::pair<Value, std::uint32_t>> running_;
};

}  // namespace

void post(const Cumulative& cumulative, Engine& engine) {
  engine.add(std::make_unique<Timetable>(cumulative, engine.store()), Cost::high);
  subscribe_to_tasks(cumulative, engine);
  post_energy(cumulative, engine);
  if (std::optional<DerivedMachine> derived = machine_within(cumulative, engine.model()))
    post_workload(std::move(derived->machine), engine);
}

void subscribe_to_tasks(const Cumulative& cumulative, Engine& engine) {
  engine.subscribe(cumulative.capacity, Change::upper);
  for (const auto& [start, duration, demand] : cumulative.tasks) {
    for (const VarId var : {start, duration, demand}) engine.subscribe(var, Change::lower);
    engine.subscribe(start, Change::upper);
  }
}

}  // namespace putlog::solver

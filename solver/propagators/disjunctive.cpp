// Pairwise precedences, which learning makes strong, and three rules on the work that a window of time must hold. Each
// is stated for time running forwards, and is applied to its mirror image too.
#include "model/reasoning/machines.hpp"
#include "model/reasoning/stacks.hpp"
#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

/// Times beyond this count as unbounded, so that sums fit 64 bits.
constexpr Value far = Value{1} << 61;

class Workload final : public Propagator {
 public:
  Workload(Machine machine, Engine& engine)
      : machine_(std::move(machine)),
        is_thorough_(machine_.has_cheap_proofs()),
        longest_(std::ranges::max(machine_.durations)) {
    for (const Direction direction : directions) {
      for (std::uint32_t task = 0; task < machine_.starts.size(); ++task) {
        tasks_[index_of(direction)].push_back({.duration = machine_.durations[task], .number = task});
        for (std::uint32_t other = 0; other < machine_.starts.size() && is_thorough_; ++other) {
          is_before_[index_of(direction)].push_back(
              other == task ? ~Literal::always : engine.guard(machine_.is_before(other, task, direction)));
        }
      }
    }
  }

  /// After any change the pairs go first, since their reasons are the shortest.
  bool propagate(Store& store) override {
    if (!is_thorough_ && index_of(store.level()) > tuning::deepest_dear_proof) return true;
    events_.resize(live_);
    store.charge(machine_.starts.size() * (8 + machine_.starts.size()) / 16);
    const Position before = store.end();
    for (const Direction direction : directions) {
      read_windows(store, direction);
      if (is_thorough_ && !add_up_predecessors(store, direction)) return false;
    }
    return store.end() != before ||
           std::ranges::all_of(directions, [&](Direction direction) { return find_edges(store, direction); });
  }

  std::string_view explain(Explanation& reason) override {
    const Event event = events_[reason.detail()];
    const bool is_by_order = event.rule == Rule::predecessors;
    const Value own = event.rule == Rule::overload || is_by_order ? 0 : machine_.durations[event.task];
    const Wide end = is_by_order ? machine_.earliest(event.task, *reason.conclusion(), event.direction) - 1 : event.end;

    members_.clear();
    Wide surplus = event.begin + own - end - 1;
    for (std::uint32_t task = 0; task < machine_.starts.size(); ++task) {
      if (task == event.task) continue;
      if (!(is_by_order ? reason.held(machine_.is_before(task, event.task, event.direction))
                        : machine_.is_present(task, reason)))
        continue;
      const Window window = machine_.window(task, reason, event.direction);
      if (window.begin < event.begin || (!is_by_order && window.end > end)) continue;
      members_.push_back(task);
      surplus += machine_.durations[task];
    }
    std::erase_if(members_, [&](std::uint32_t task) {
      if (machine_.durations[task] > surplus) return false;
      surplus -= machine_.durations[task];
      return true;
    });

    const Wide begin = event.begin - surplus;
    for (const std::uint32_t task : members_) {
      reason.add(machine_.begins_from(task, begin, event.direction));
      reason.add(is_by_order ? machine_.is_before(task, event.task, event.direction)
                             : machine_.ends_by(task, end, event.direction));
      if (!is_by_order && !machine_.presences.empty()) reason.add_lower(machine_.presences[task]);
    }
    if (own > 0) reason.add(machine_.begins_from(event.task, begin, event.direction));
    if (event.rule == Rule::absence) reason.add(machine_.ends_by(event.task, end, event.direction));
    if (event.rule == Rule::edge && !machine_.presences.empty()) reason.add_lower(machine_.presences[event.task]);
    return event.rule == Rule::edge ? "edge_finding" : is_by_order ? "detectable_precedences" : "overload";
  }

  bool explains_weaker_bounds() const override { return true; }

 private:
  enum class Rule {
    overload,      // The tasks within the window do not fit.
    absence,       // They would not with this one.
    edge,          // So this one, which starts within it, ends after it.
    predecessors,  // This one waits for all those before it that start from the window's beginning on.
  };
  struct Event {
    Rule rule;
    Direction direction;
    std::uint32_t task;
    Value begin, end;
  };
  struct Task {
    Value begin = 0, end = 0, duration;
    Value work = 0;  // Its duration, if it is present.
    std::uint32_t number;
    bool is_possible = false;
  };
  static constexpr std::uint32_t no_task = UINT32_MAX;
  static constexpr std::array directions{Direction::forwards, Direction::backwards};

  /// Keeps the tasks in the order of their beginnings, which changes little from one wake to the next.
  void read_windows(const Store& store, Direction direction) {
    std::vector<Task>& tasks = tasks_[index_of(direction)];
    for (auto task = tasks.begin(); task != tasks.end(); ++task) {
      const auto [begin, end] = machine_.window(task->number, store, direction);
      task->begin = static_cast<Value>(std::clamp<Wide>(begin, -far, far));
      task->end = end >= far ? 2 * far : static_cast<Value>(std::max<Wide>(end, -far));
      task->is_possible =
          begin >= -far && (machine_.presences.empty() || store.upper(machine_.presences[task->number]) > 0);
      task->work = task->is_possible && machine_.is_present(task->number, store) ? task->duration : 0;
      for (auto place = task; place != tasks.begin() && place[-1].begin > place->begin; --place)
        std::iter_swap(place - 1, place);
    }
  }

  std::uint32_t note(Store& store, const Event& event) {
    events_.push_back(event);
    store.set_reversibly(live_, events_.size());
    return size32(events_) - 1;
  }

  bool find_edges(Store& store, Direction direction) {
    const std::vector<Task>& tasks = tasks_[index_of(direction)];
    for (const Task& last : tasks) {
      if (!last.is_possible || last.end > far) continue;
      Value work = 0, done = -2 * far;
      for (const Task& task : tasks | std::views::reverse) {
        const bool counts = task.end <= last.end;
        work += counts ? task.work : 0;
        done = counts ? std::max(done, task.begin + work) : done;
      }
      if (done + (is_thorough_ ? longest_ : 0) > last.end && !fill_window(store, direction, last.end, work))
        return false;
    }
    return true;
  }

  /// `work` is that of all the tasks that are due by the window's end.
  bool fill_window(Store& store, Direction direction, Value end, Value work) {
    Value begin = 0, done = -2 * far;
    for (const Task& task : tasks_[index_of(direction)]) {
      if (work == 0) break;
      if (!task.is_possible) continue;
      if (task.begin + work > done) done = (begin = task.begin) + work;
      if (done > end) return store.fail(note(store, {Rule::overload, direction, no_task, begin, end}));
      const bool is_within = task.end <= end;
      work -= is_within ? task.work : 0;
      if (!is_thorough_ || done + task.duration <= end || (task.work > 0) == is_within) continue;
      const Atom atom =
          is_within ? is_false(machine_.presences[task.number]) : ~machine_.ends_by(task.number, end, direction);
      const Event event{is_within ? Rule::absence : Rule::edge, direction, task.number, begin, end};
      if (!store.holds(atom) && !store.infer(atom, note(store, event))) return false;
    }
    return true;
  }

  bool add_up_predecessors(Store& store, Direction direction) {
    const std::vector<Task>& tasks = tasks_[index_of(direction)];
    for (auto own = tasks.begin(); own != tasks.end(); ++own) {
      if (own->work == 0) continue;
      const Literal* const is_before = &is_before_[index_of(direction)][own->number * tasks.size()];
      Value work = 0, begin = 0, done = own->begin;
      // A predecessor begins earlier, once the pairs have propagated.
      for (const Task& task : std::ranges::subrange(tasks.begin(), own) | std::views::reverse) {
        const Value added = store.is_true(is_before[task.number]) ? task.work : 0;
        work += added;
        if (task.begin + work > done && added > 0) done = (begin = task.begin) + work;
      }
      if (done == own->begin) continue;
      const Atom atom = machine_.begins_from(own->number, done, direction);
      if (!store.holds(atom) && !store.infer(atom, note(store, {Rule::predecessors, direction, own->number, begin, 0})))
        return false;
    }
    return true;
  }

  Machine machine_;
  bool is_thorough_;  // Otherwise it only looks for overloads, and only near the root.
  Value longest_;
  // These two by direction.
  std::array<std::vector<Task>, 2> tasks_;
  std::array<std::vector<Literal>, 2> is_before_;  // For each task, and each other.
  std::vector<Event> events_;
  std::uint64_t live_ = 0;  // How many of those are on the trail.
  std::vector<std::uint32_t> members_;
};

}  // namespace

void post_workload(Machine machine, Engine& engine) {
  const std::vector<VarId> starts = machine.starts, presences = machine.presences;
  const Wide work = std::accumulate(machine.durations.begin(), machine.durations.end(), Wide{0});
  if (starts.size() < 3 || work > far / 2) return;
  engine.add_redundant(std::make_unique<Workload>(std::move(machine), engine));
  engine.subscribe(starts, Change::removal);
  engine.subscribe(presences, Change::lower);
}

void post(const Disjunctive& disjunctive, Engine& engine) {
  for (const Linear& precedence : disjunctive.precedences) post(precedence, engine);
  for (const Clause& link : disjunctive.links | std::views::join) post(link, engine);
  post_workload(machine_of(disjunctive), engine);
}

void post_stacks(const Constraint& constraint, Engine& engine) {
  for (const Stack& stack : stacks_of(constraint, engine.model())) {
    Machine machine = machine_of(stack.tasks);
    machine.orders.clear();
    post_workload(std::move(machine), engine);
  }
}

}  // namespace putlog::solver

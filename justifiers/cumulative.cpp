// Time-tabling shows from its bounds that some tasks overlap in pairs, which a lemma forbids. The other rules overload
// a window: of tasks that can only take turns, or by their energy.
#include "justifiers/families.hpp"
#include "justifiers/scheduling/compaction.hpp"
#include "justifiers/scheduling/energy.hpp"
#include "justifiers/scheduling/overlap.hpp"

namespace putlog {
namespace {

using Tasks = std::vector<std::size_t>;

class TimetableRefuter {
 public:
  TimetableRefuter(const Cumulative& cumulative, const EncodedPart& encoded, Deduction& deduction)
      : cumulative_(cumulative), tasks_(cumulative.tasks), encoded_(encoded), deduction_(deduction) {}

  /// Another solver's event may push a task past several peaks, so tasks are pushed one peak at a time.
  void refute() {
    constexpr int most_pushes = 10'000;
    for (int pushes = 0; pushes < most_pushes && !deduction_.is_refuted() && !refute_by_overlap() && push_some_task();)
      ++pushes;
  }

 private:
  Value latest_start(std::size_t i) const { return deduction_.upper(tasks_[i].start); }
  Wide earliest_end(std::size_t i) const {
    return Wide{deduction_.lower(tasks_[i].start)} + deduction_.lower(tasks_[i].duration);
  }
  Value demand(std::size_t i) const { return deduction_.lower(tasks_[i].demand); }
  bool must_run(std::size_t i) const { return deduction_.lower(tasks_[i].duration) > 0; }

  /// Task `j`, and as few as overload the resource of those that surely run from `from` through `through`.
  Tasks overloading(std::size_t j, Wide from, Wide through) const {
    Tasks chosen;
    Wide room = Wide{deduction_.upper(cumulative_.capacity)} - demand(j);
    for (auto other = with_cores_.begin(); room >= 0; ++other) {
      if (other == with_cores_.end()) return {};
      if (*other == j || latest_start(*other) > from || earliest_end(*other) <= through) continue;
      chosen.push_back(*other);
      room -= demand(*other);
    }
    chosen.push_back(j);
    std::ranges::sort(chosen);
    return chosen;
  }

  void find_cores() {
    with_cores_.clear();
    for (std::size_t i = 0; i < tasks_.size(); ++i) {
      if (latest_start(i) < earliest_end(i) && demand(i) > 0) with_cores_.push_back(i);
    }
    std::ranges::stable_sort(with_cores_, std::greater(), [&](std::size_t i) { return demand(i); });
  }

  bool refute_by_overlap() {
    find_cores();
    for (std::size_t j = 0; j < tasks_.size(); ++j) {
      if (!must_run(j)) continue;
      const Tasks tasks = overloading(j, std::min<Wide>(latest_start(j), earliest_end(j) - 1), latest_start(j));
      if (tasks.empty()) continue;
      const auto& pairs = std::get<CumulativeLayout>(encoded_.layout).pairs;
      for (const std::size_t first : tasks) {
        for (const std::size_t second : tasks) {
          if (first != second)
            deduction_.apply(deduction_.prover().encoding().row(pairs[first][second].has_not_ended.if_false));
        }
      }
      deduction_.apply(overlap_lemma(cumulative_, encoded_, tasks, deduction_));
      return true;
    }
    return false;
  }

  bool push_some_task() {
    for (std::size_t j = 0; j < tasks_.size(); ++j) {
      for (std::size_t i = 0; i < tasks_.size() && must_run(j); ++i) {
        const Wide time = std::min(earliest_end(i), earliest_end(j)) - 1;
        if (time < deduction_.lower(tasks_[j].start) || time >= latest_start(j) || overloading(j, time, time).empty())
          continue;
        return deduction_.rule_out(at_most(tasks_[j].start, static_cast<Value>(time)), [&] { refute_by_overlap(); });
      }
    }
    return false;
  }

  const Cumulative& cumulative_;
  const std::vector<Cumulative::Task>& tasks_;
  const EncodedPart& encoded_;
  Deduction& deduction_;
  Tasks with_cores_;  // Those that surely run at some time, by falling demand.
};

/// One task ends before another starts if its flag says that it has ended by then. No two of these tasks overlap.
void refute_by_machine(const Cumulative& cumulative, const EncodedPart& encoded, Deduction& deduction) {
  Prover& prover = deduction.prover();
  std::optional<DerivedMachine> derived = machine_within(cumulative, prover.encoding().model());
  const std::optional<Overload> overload = derived ? find_overload(derived->machine, deduction) : std::nullopt;
  if (!derived || !overload) return;
  const Tasks& tasks = derived->tasks;
  const auto has_not_ended = [&](std::size_t first, std::size_t second) {
    return std::get<CumulativeLayout>(encoded.layout).pairs[tasks[first]][tasks[second]].has_not_ended;
  };
  for (std::size_t i = 0; i < tasks.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j)
      derived->machine.orders.insert(derived->machine.orders.end(),
                                     {~has_not_ended(i, j).flag, ~has_not_ended(j, i).flag});
  }
  const auto precedence = [&](std::size_t first, std::size_t second) {
    return prover.encoding().row(has_not_ended(first, second).if_false).line;
  };
  const auto add_links = [&](std::size_t first, std::size_t second, std::vector<pb::Line>& lines) {
    const Tasks pair{tasks[std::min(first, second)], tasks[std::max(first, second)]};
    prover.deduce(
        [&](Deduction& declared) { lines.push_back(overlap_lemma(cumulative, encoded, pair, declared).line); });
  };
  refute_by_compaction({derived->machine, precedence, add_links}, *overload, deduction);
}

void refute_by_energy(const Cumulative& cumulative, const EncodedPart& encoded, Deduction& deduction) {
  if (deduction.lower(cumulative.capacity) < 0) return;
  if (const auto window = Resource(cumulative, deduction.prover().encoding().model(), deduction).find_overload())
    deduction.apply(deduction.keep(add_up_loads(cumulative, encoded, *window, deduction)));
}

}  // namespace

void refute(const Cumulative& cumulative, const EncodedPart& encoded, Deduction& deduction) {
  TimetableRefuter(cumulative, encoded, deduction).refute();
  if (!deduction.is_refuted()) refute_by_machine(cumulative, encoded, deduction);
  if (!deduction.is_refuted()) refute_by_energy(cumulative, encoded, deduction);
}

}  // namespace putlog

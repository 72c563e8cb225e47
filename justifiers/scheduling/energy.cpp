// The formula bounds the load only where a task starts. At any other time, those that run were all running at the last
// start before it. So a task that has started is compared with the others one by one, and gives way to any that started
// later. A task counts for as many points as it must cover wherever it starts, so its terms cancel from point to point.
#include "justifiers/scheduling/energy.hpp"

#include "justifiers/scheduling/overlap.hpp"

namespace putlog {
namespace {

struct Counted {
  std::size_t number;
  Value demand;
  Wide duration;  // A multiple of the grid's step.
};

class LoadAt {
 public:
  LoadAt(const Cumulative& cumulative, const EncodedPart& encoded, std::vector<Counted> tasks, Wide time,
         Prover& prover)
      : cumulative_(cumulative),
        encoded_(encoded),
        layout_(std::get<CumulativeLayout>(encoded.layout)),
        tasks_(std::move(tasks)),
        time_(time),
        prover_(prover) {
    premises_.push_back(at_least(cumulative.capacity, 0));
    for (std::size_t i = 0; i < tasks_.size(); ++i) premises_.insert(premises_.end(), {lasts(i), demands(i)});
    std::erase_if(premises_,
                  [&](Atom atom) { return prover.variables().is_always_true(prover.variables().canonical(atom)); });
  }

  Row derive() {
    std::vector<pb::Line> by_last;
    by_last.reserve(tasks_.size());
    for (std::size_t j = 0; j < tasks_.size(); ++j) by_last.push_back(from_load_row(j));
    const pb::Line is_natural = prover_.bound_line(cumulative_.capacity, Comparison::at_least, 0);
    pb::Line by_none = prover_.by_cases(claim(tasks_.size(), std::nullopt), {pb::Cut(is_natural), {}});
    for (std::size_t count = tasks_.size(); count-- > 0;) {
      for (std::size_t j = 0; j < count; ++j) {
        by_last[j] = prover_.by_cases(claim(count, j),
                                      {pb::Cut(by_last[j]), pb::Cut(by_last[count]).add(later_sees_more(count, j))});
      }
      by_none = prover_.by_cases(claim(count, std::nullopt), {pb::Cut(by_none), pb::Cut(by_last[count])});
    }
    Row load = claim(0, std::nullopt);
    load.line = by_none;
    return load;
  }

 private:
  const Cumulative::Task& task(std::size_t i) const { return cumulative_.tasks[tasks_[i].number]; }
  const CumulativeLayout::Pair& pair(std::size_t i, std::size_t j) const {
    return layout_.pairs[tasks_[i].number][tasks_[j].number];
  }
  Atom lasts(std::size_t i) const { return at_least(task(i).duration, static_cast<Value>(tasks_[i].duration)); }
  Atom demands(std::size_t i) const { return at_least(task(i).demand, tasks_[i].demand); }
  Atom has_started(std::size_t i) const { return at_most(task(i).start, clamp_to_value(time_)); }
  Atom has_ended(std::size_t i) const { return at_most(task(i).start, clamp_to_value(time_ - tasks_[i].duration)); }

  /// The load is within the capacity, where the first `count` tasks count as started only if they had by the start of
  /// task `j`, or without one not at all.
  Row claim(std::size_t count, std::optional<std::size_t> j) const {
    Row row{premises_, {{1, cumulative_.capacity}}, {}, j ? tasks_[*j].demand : 0};
    if (j) row.conditions.push_back(has_started(*j));
    for (std::size_t i = 0; i < tasks_.size(); ++i) {
      row.indicators.push_back({tasks_[i].demand, has_ended(i)});
      if (i >= count) row.indicators.push_back({-tasks_[i].demand, has_started(i)});
      if (i < count && j && i != *j) row.indicators.push_back({-tasks_[i].demand, pair(i, *j).has_started.flag});
    }
    return row;
  }

  pb::Line from_load_row(std::size_t j) {
    pb::Cut sum(encoded_[layout_.loads[tasks_[j].number]].line);
    sum.add(prover_.bound_line(task(j).demand, Comparison::at_least, tasks_[j].demand));
    for (std::size_t i = 0; i < tasks_.size(); ++i) {
      if (i == j) continue;
      const CumulativeLayout::Pair& seen = pair(i, j);
      const Lemma runs =
          prover_.lemma({seen.has_started.flag, has_started(j), ~has_ended(i), lasts(i), demands(i), ~seen.is_running},
                        [&](Deduction& deduction) {
                          deduction.apply(prover_.encoding().row(seen.has_not_ended.if_false));
                          deduction.settle(encoded_.from(seen.first_row, 2));
                        });
      sum.add(runs.line, tasks_[i].demand);
    }
    const Lemma counts = prover_.lemma({lasts(j), at_most(task(j).duration, 0)}, [](Deduction& /*refuted*/) {});
    return prover_.by_cases(claim(tasks_.size(), j), {sum, {}}, {&counts.line, 1});
  }

  /// If task `k` starts after task `j`, it sees all those before `k` in the list as started that `j` does.
  pb::Line later_sees_more(std::size_t k, std::size_t j) {
    pb::Cut sum;
    for (std::size_t i = 0; i < k; ++i)
      sum.add(order_is_transitive(layout_, {tasks_[i].number, tasks_[j].number, tasks_[k].number}, prover_),
              tasks_[i].demand);
    return prover_.derive(sum);
  }

  const Cumulative& cumulative_;
  const EncodedPart& encoded_;
  const CumulativeLayout& layout_;
  std::vector<Counted> tasks_;
  Wide time_;
  Prover& prover_;
  std::vector<Atom> premises_;
};

}  // namespace

Row add_up_loads(const Cumulative& cumulative, const EncodedPart& encoded, const GridWindow& window,
                 Deduction& deduction) {
  const std::vector<GridTask> tasks =
      Resource(cumulative, deduction.prover().encoding().model(), deduction).on_grid(window.step);
  std::vector<Counted> counted;
  for (const GridTask& task : tasks) {
    if (task.energy_in(window) > 0) counted.push_back({task.number, task.demand, task.duration * window.step});
  }
  HashMap<Atom, Wide> coefficients;
  Row total{{}, {{window.points(), cumulative.capacity}}, {}, 0};
  pb::Cut sum;
  for (Wide point = window.begin; point < window.end; ++point) {
    const Row load = LoadAt(cumulative, encoded, counted, (point + 1) * window.step - 1, deduction.prover()).derive();
    total.conditions = load.conditions;
    for (const auto& [coefficient, atom] : load.indicators)
      coefficients[deduction.variables().canonical(atom)] += coefficient;
    sum.add(load.line);
  }
  for (const auto& [atom, coefficient] : coefficients) total.indicators.push_back({coefficient, atom});
  std::ranges::sort(total.indicators, {}, &Indicator::atom);
  total.line = deduction.prover().derive(sum);
  return total;
}

}  // namespace putlog

#include "justifiers/scheduling/compaction.hpp"

namespace putlog {

Row fit_by_compaction(const MachineRows& rows, Workload workload, Prover& prover) {
  const Machine& machine = rows.machine;
  std::vector<Workload::Task>& tasks = workload.tasks;
  std::vector<std::size_t> numbers;
  numbers.reserve(tasks.size());
  for (const Workload::Task& task : tasks) numbers.push_back(task.number);
  Spacings spacings(rows, numbers, Direction::forwards, prover);
  const auto if_present = [&](const Row& row, std::size_t task) {
    return machine.presences.empty() ? row : row.given(is_true(machine.presences[task]));
  };

  Row fits{workload.premises, {}, {}, workload.window.begin - workload.window.end, workload.has_room};
  if (workload.horizon) fits.terms.push_back({1, *workload.horizon});
  std::vector<pb::Line> links;
  for (std::size_t out = 0; out < tasks.size(); ++out) {
    const auto [number, begins_within, ends_within] = tasks[out];
    if (machine.presences.empty()) {
      fits.at_least += machine.durations[number];
    } else {
      fits.indicators.push_back({-machine.durations[number], is_true(machine.presences[number])});
    }
    fits.line = prover.by_cases(fits, {pb::Cut(fits.line), pb::Cut(begins_within).add(ends_within)});

    const std::span<const std::size_t> taken = std::span(numbers).first(out + 1);
    for (std::size_t j = out + 1; j < tasks.size(); ++j) {
      Workload::Task& task = tasks[j];
      Row begins = if_present({workload.premises, {}, {}, workload.window.begin}, task.number);
      Row ends = if_present(fits, task.number);
      ends.at_least += machine.durations[task.number] - workload.window.begin;
      add_shifted_start(begins, 1, task.number, taken, machine, Direction::forwards);
      add_shifted_start(ends, -1, task.number, taken, machine, Direction::forwards);
      links.clear();
      rows.add_links(number, task.number, links);
      task.begins_within = prover.by_cases(
          begins, {pb::Cut(task.begins_within), pb::Cut(begins_within).add(spacings.of(out, j))}, links);
      task.ends_within =
          prover.by_cases(ends, {pb::Cut(task.ends_within), pb::Cut(ends_within).add(spacings.of(j, out))}, links);
    }
    spacings.take_out(out + 1);
  }
  return fits;
}

void refute_by_compaction(const MachineRows& rows, const Overload& overload, Deduction& deduction) {
  Prover& prover = deduction.prover();
  Workload workload{{}, overload.window};
  const auto rely_on = [&](Atom bound) {
    workload.premises.push_back(bound);
    return prover.bound_line(bound.var, bound.comparison, bound.value);
  };
  for (const std::size_t task : overload.tasks) {
    workload.tasks.push_back({task, rely_on(rows.machine.begins_from(task, overload.window.begin)),
                              rely_on(rows.machine.ends_by(task, overload.window.end))});
  }
  deduction.apply(deduction.keep(fit_by_compaction(rows, std::move(workload), prover)));
}

}  // namespace putlog

#include "justifiers/scheduling/spacing.hpp"

namespace putlog {

std::span<const Row> rows_of_pair(const EncodedPart& disjunctive, std::size_t first, std::size_t second) {
  const std::vector<RowId>& pairs = std::get<DisjunctiveLayout>(disjunctive.layout).pairs;
  const std::size_t pair = Disjunctive::place_of(first, second) / 2;
  return disjunctive.from(pairs[pair], index_of(pairs[pair + 1]) - index_of(pairs[pair]));
}

void with_rows_of(const Disjunctive& part, const EncodedPart& encoded, FunctionRef<void(const MachineRows&)> use) {
  const auto precedence = [&](std::size_t first, std::size_t second) {
    return rows_of_pair(encoded, first, second)[Disjunctive::place_of(first, second) % 2].line;
  };
  const auto add_links = [&](std::size_t first, std::size_t second, std::vector<pb::Line>& lines) {
    for (const Row& link : rows_of_pair(encoded, first, second).subspan(2)) lines.push_back(link.line);
  };
  use({machine_of(part), precedence, add_links});
}

void add_shifted_start(Row& row, Wide sign, std::size_t task, std::span<const std::size_t> out, const Machine& machine,
                       Direction direction) {
  row.terms.push_back({direction == Direction::forwards ? sign : -sign, machine.starts[task]});
  if (direction == Direction::backwards) row.at_least += sign * machine.durations[task];
  for (const std::size_t other : out)
    row.indicators.push_back({-sign * machine.durations[other], machine.is_before(other, task, direction)});
}

Spacings::Spacings(const MachineRows& rows, std::span<const std::size_t> tasks, Direction direction, Prover& prover)
    : rows_(rows), tasks_(tasks), direction_(direction), prover_(prover) {
  for (const std::size_t first : tasks) {
    for (const std::size_t second : tasks)
      lines_.push_back(first != second ? rows.precedence_in(direction, first, second) : pb::Line::none);
  }
}

void Spacings::take_out(std::size_t first_kept) {
  const std::size_t out = out_++;
  std::vector<std::size_t> others;
  std::vector<pb::Line> links;
  for (std::size_t first = first_kept; first < tasks_.size(); ++first) {
    for (std::size_t second = first_kept; second < tasks_.size(); ++second) {
      if (first == second || first == out || second == out) continue;
      const std::size_t earlier = tasks_[first], later = tasks_[second];
      others.assign(tasks_.begin(), tasks_.begin() + static_cast<std::ptrdiff_t>(out_));
      std::erase_if(others, [&](std::size_t task) { return task == earlier || task == later; });
      Row claim{{rows_.machine.is_before(earlier, later, direction_)}, {}, {}, rows_.machine.durations[earlier]};
      add_shifted_start(claim, 1, later, others, rows_.machine, direction_);
      add_shifted_start(claim, -1, earlier, others, rows_.machine, direction_);
      links.clear();
      rows_.add_links(earlier, later, links);
      rows_.add_links(tasks_[out], later, links);
      rows_.add_links(earlier, tasks_[out], links);
      // The legs may mention the pair's other order, which this one excludes.
      if (second < out && rows_.machine.is_before(earlier, later) != ~rows_.machine.is_before(later, earlier))
        links.push_back(
            prover_.derive(pb::Cut(rows_.precedence(earlier, later)).add(rows_.precedence(later, earlier))));
      lines_[first * tasks_.size() + second] =
          prover_.by_cases(claim, {pb::Cut(of(first, second)), pb::Cut(of(first, out)).add(of(out, second))}, links);
    }
  }
}

}  // namespace putlog

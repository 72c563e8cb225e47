#include "solver/rows/workload_rows.hpp"

#include "model/reasoning/each_part.hpp"
#include "model/reasoning/energy.hpp"
#include "solver/rows/tuning.hpp"

namespace putlog::solver {
namespace {

RowRef citing(PartPlace source, Value side = 1) {
  return std::make_shared<ExactRow>(ExactRow{.stated = ConstraintMultiple{side, source.constraint, source.part}});
}

/// For each variable, the longest path of relations to the objective, as the row that the objective is so much later.
class Tails {
 public:
  /// The later variable is at least the sum of the earlier ones and the lag.
  struct Arc {
    RowRef row;
    Value sign;
    VarId later;
    std::vector<VarId> earlier;
    Wide lag;
  };

  Tails(const std::vector<RowRef>& rows, const Model& model, const RootBounds& root) : model_(model), root_(root) {
    for (const RowRef& row : model.goal == Goal::minimize ? std::span(rows) : std::span<const RowRef>()) {
      add_if_arc(row, 1);
      if (row->is_equation) add_if_arc(row, -1);
    }
    tails_[model.objective] = {0, nullptr};
  }

  /// The row that the objective is at least the start plus the result, if a `length` has that value.
  std::optional<Wide> cite_tail(VarId start, const HashMap<VarId, Value>& lengths, ExactRow& row) {
    const Arc* best = nullptr;
    Wide longest = 0;
    const auto least = [&](VarId var) { return lengths.contains(var) ? lengths.at(var) : root_.domains.lower(var); };
    for (const Arc& arc : arcs_.contains(start) ? std::span(arcs_.at(start)) : std::span<const Arc>()) {
      const std::optional<Wide> later = tail_of(arc.later);
      if (!later) continue;
      Wide length = *later + arc.lag;
      for (const VarId var : arc.earlier) length += var != start ? least(var) : 0;
      if (best == nullptr || length > longest) std::tie(best, longest) = std::pair(&arc, length);
    }
    if (best == nullptr || magnitude(longest) > tuning::spare_magnitude) return std::nullopt;
    row.multiples.push_back({best->sign, best->row});
    if (const RowRef& later = tails_.at(best->later).row) row.multiples.push_back({1, later});
    for (const VarId var : best->earlier) {
      if (var != start) root_.rely_on(var, Change::lower, row);
    }
    return longest;
  }

 private:
  struct Tail {
    std::optional<Wide> length;
    RowRef row;
  };

  void add_if_arc(const RowRef& row, Value sign) {
    Arc arc{row, sign, {}, {}, Wide{sign} * row->at_least};
    for (const auto& [coefficient, var] : row->terms) {
      if (magnitude(coefficient) != 1 || row->terms.size() > 3 || !model_.variables.has(var)) return;
      sign* coefficient > 0 ? void(arc.later = var) : arc.earlier.push_back(var);
    }
    if (arc.earlier.size() + 1 != row->terms.size()) return;
    for (const VarId var : arc.earlier) arcs_[var].push_back(arc);
  }

  /// A variable that is still being worked out has none, which ends cycles.
  std::optional<Wide> tail_of(VarId var) {
    if (const auto [known, is_new] = tails_.try_emplace(var); !is_new || depth_ > limits::nesting)
      return known->second.length;
    const auto row = std::make_shared<ExactRow>(ExactRow{.terms = {{1, model_.objective}, {-1, var}}});
    ++depth_;
    const std::optional<Wide> length = cite_tail(var, {}, *row);
    --depth_;
    row->at_least = static_cast<Value>(length.value_or(0));
    return (tails_[var] = {length, row}).length;
  }

  const Model& model_;
  const RootBounds& root_;
  HashMap<VarId, std::vector<Arc>> arcs_;  // By each earlier variable.
  HashMap<VarId, Tail> tails_;
  int depth_ = 0;
};

class WorkloadRows {
 public:
  WorkloadRows(const std::vector<RowRef>& rows, const Model& model, const RootBounds& root)
      : model_(model), root_(root), store_(root.domains.store()), tails_(rows, model, root) {
    for_each_part<Clause>(model, [&](const Clause& clause, PartPlace source) {
      for (std::size_t own = 0; own < 2 && clause.atoms.size() == 2; ++own)
        implications_[~clause.atoms[own]].push_back(
            {{source.constraint, source.part, "clause"}, {~clause.atoms[own], ~clause.atoms[1 - own]}});
    });
    for_each_part<Linear>(model, [&](const Linear& linear, PartPlace source) {
      const bool is_equality = linear.relation == Relation::equal && linear.terms.size() == 2 && linear.constant == 0 &&
                               magnitude(linear.terms[0].coefficient) == 1 &&
                               linear.terms[0].coefficient == -linear.terms[1].coefficient;
      if (is_equality && linear.conditions.size() == 1)
        equalities_[linear.conditions.front()].emplace_back(&linear, source);
    });
  }

  RowRef row_of(const Disjunctive& part, PartPlace source) {
    auto row = std::make_shared<ExactRow>(ExactRow{.multiples = {{1, citing(source)}}});
    std::vector<Task> tasks;
    Wide work = 0, certain = 0;
    for (std::size_t number = 0; number < part.starts.size(); ++number) {
      const Atom presence =
          part.presences.empty() ? at_least(part.starts[number], -limits::magnitude) : is_true(part.presences[number]);
      if (!part.presences.empty())
        root_.rely_on(presence.var, store_.holds(presence) ? Change::lower : Change::upper, *row);
      if (store_.holds(~presence)) continue;
      tasks.push_back(task_of(part.starts[number], part.durations[number], presence, *row));
      work += part.durations[number];
      store_.holds(presence) ? void(certain += part.durations[number])
                             : row->terms.push_back({-part.durations[number], presence.var});
    }
    if (tasks.size() < 2 || work > tuning::spare_magnitude || !are_distinct(row->terms)) return nullptr;
    const Wide begin = std::ranges::min(tasks, {}, &Task::begin).begin;
    Wide at_least = certain + begin - std::ranges::max(tasks, {}, &Task::end).end;
    const std::optional<Wide> tail = std::ranges::min(tasks, {}, &Task::tail).tail;
    if (tail && store_.lower(model_.objective) >= begin + *tail) {
      root_.rely_on(model_.objective, Change::lower, *row);
      for (const Task& task : tasks) row->multiples.push_back({0, task.tail_row});
      row->terms.push_back({1, model_.objective});
      at_least = certain + begin + *tail;
    }
    if (row->terms.empty() || magnitude(at_least) > tuning::spare_magnitude || !are_distinct(row->terms))
      return nullptr;
    row->at_least = static_cast<Value>(at_least);
    return row;
  }

  RowRef row_of(const Cumulative& part, PartPlace source) const {
    const Resource resource(part, model_, store_);
    const std::optional<Energy> energy = resource.whole_energy();
    if (store_.is_fixed(part.capacity) || store_.lower(part.capacity) < 0 || !energy ||
        energy->amount > tuning::spare_magnitude ||
        lines_for(energy->window, resource.on_grid(energy->window.step)) > tuning::most_lines_for_overload)
      return nullptr;
    const auto row =
        std::make_shared<ExactRow>(ExactRow{.terms = {{static_cast<Value>(energy->window.points()), part.capacity}},
                                            .at_least = static_cast<Value>(energy->amount),
                                            .multiples = {{1, citing(source)}}});
    root_.rely_on(part.capacity, Change::lower, *row);
    for (const auto& [start, duration, demand] : part.tasks) {
      for (const VarId var : {start, duration, demand}) root_.rely_on(var, Change::lower, *row);
      root_.rely_on(start, Change::upper, *row);
    }
    return row;
  }

 private:
  /// As it is if it is present.
  struct Task {
    Wide begin, end;
    std::optional<Wide> tail = {};  // From its end to the objective.
    RowRef tail_row = {};
  };

  static bool are_distinct(std::vector<Term> terms) {
    std::ranges::sort(terms, {}, &Term::var);
    return std::ranges::adjacent_find(terms, {}, &Term::var) == terms.end();
  }

  /// The clauses of two atoms that lead on from this one, each after its cause.
  std::vector<ExactRow::Inference> consequences_of(Atom presence) const {
    constexpr std::size_t most = 32;
    std::vector<ExactRow::Inference> found;
    std::vector<Atom> known{presence};
    for (std::size_t next = 0; next < known.size() && known.size() < most; ++next) {
      if (!implications_.contains(known[next])) continue;
      for (const ExactRow::Inference& clause : implications_.at(known[next])) {
        if (std::ranges::count(known, ~clause.atoms[1]) > 0 || known.size() == most) continue;
        known.push_back(~clause.atoms[1]);
        found.push_back(clause);
      }
    }
    return found;
  }

  /// Notes in the machine's row what the task's window rests on.
  Task task_of(VarId start, Value duration, Atom presence, ExactRow& row) {
    Task task{root_.rely_on(start, Change::lower, row), Wide{root_.rely_on(start, Change::upper, row)} + duration};
    task.tail_row = std::make_shared<ExactRow>(ExactRow{.terms = {{1, model_.objective}, {-1, start}}});
    HashMap<VarId, Value> lengths;
    for (const ExactRow::Inference& clause : consequences_of(presence)) {
      const auto [var, comparison, value] = ~clause.atoms[1];
      row.cases.push_back(clause);
      if (var == start && comparison == Comparison::at_least) task.begin = std::max<Wide>(task.begin, value);
      if (var == start && comparison == Comparison::at_most) task.end = std::min(task.end, Wide{value} + duration);
      if (comparison != Comparison::equal || clause.atoms[0] != presence || value <= store_.lower(var)) continue;
      lengths[var] = value;
      task.tail_row->cases.push_back({clause.origin, {presence, at_most(var, value - 1)}});
    }
    const VarId whole = follow_whole(start, presence, task, row);
    const std::optional<Wide> lead = tails_.cite_tail(whole, lengths, *task.tail_row);
    const Wide gap = lead.value_or(0) - root_.rely_on(model_.objective, Change::lower, *task.tail_row) +
                     root_.rely_on(start, Change::upper, *task.tail_row);
    if (!lead || gap > tuning::spare_magnitude || model_.domain(start).size() <= 2 || start == model_.objective)
      return task;
    task.tail = *lead - duration;
    task.tail_row->at_least = static_cast<Value>(*lead);
    if (store_.holds(presence)) {
      if (presence.var != start) root_.rely_on(presence.var, Change::lower, *task.tail_row);
    } else {
      const auto excuse = static_cast<Value>(std::max<Wide>(gap, 1));
      task.tail_row->terms.push_back({-excuse, presence.var});
      task.tail_row->at_least -= excuse;
    }
    return task;
  }

  /// The variable that an option starts with if it is present, or else its own start.
  VarId follow_whole(VarId start, Atom presence, Task& task, ExactRow& row) {
    if (!equalities_.contains(presence)) return start;
    for (const auto& [linear, source] : equalities_.at(presence)) {
      const auto own = std::ranges::find(linear->terms, start, &Term::var);
      if (own == linear->terms.end()) continue;
      const VarId whole = linear->terms[own == linear->terms.begin() ? 1 : 0].var;
      const Value begin = root_.rely_on(whole, Change::lower, row);
      row.cases.push_back({{source.constraint, source.part, "linear_bound"},
                           {presence, at_least(whole, begin), at_most(start, begin - 1)}});
      task.begin = std::max<Wide>(task.begin, begin);
      task.tail_row->multiples.push_back({1, citing(source, -own->coefficient)});
      return whole;
    }
    return start;
  }

  const Model& model_;
  const RootBounds& root_;
  const Store& store_;
  Tails tails_;
  HashMap<Atom, std::vector<ExactRow::Inference>> implications_;                // By their first atom.
  HashMap<Atom, std::vector<std::pair<const Linear*, PartPlace>>> equalities_;  // By their condition.
};

}  // namespace

void add_workload_rows(std::vector<RowRef>& rows, const Model& model, const RootBounds& root) {
  std::optional<WorkloadRows> workloads;
  const auto add = [&](const auto& part, PartPlace source) {
    if (!workloads) workloads.emplace(rows, model, root);
    if (const RowRef row = workloads->row_of(part, source)) rows.push_back(row);
  };
  for_each_part<Disjunctive>(model, [&](const Disjunctive& part, PartPlace source) {
    if (!part.presences.empty() || !machine_of(part).has_cheap_proofs()) add(part, source);
  });
  for_each_part<Cumulative>(model, add);
}

}  // namespace putlog::solver

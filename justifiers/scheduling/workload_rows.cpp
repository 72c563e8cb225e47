#include "justifiers/scheduling/workload_rows.hpp"

#include "justifiers/scheduling/compaction.hpp"
#include "justifiers/scheduling/energy.hpp"

namespace putlog {
namespace {

void apply_all(std::span<const Lemma> narrowings, Deduction& deduction) {
  for (std::size_t before = 0;
       !deduction.is_refuted() && std::exchange(before, deduction.progress()) != deduction.progress();) {
    for (const Lemma& narrowing : narrowings) deduction.apply(narrowing);
  }
}

class MachineWorkload {
 public:
  MachineWorkload(const MachineRows& rows, const LinearArgument& argument, Prover& prover)
      : rows_(rows), machine_(rows.machine), argument_(argument), prover_(prover) {}

  Row row() {
    for (std::size_t task = 0; task < machine_.starts.size(); ++task) add_if_possible(task);
    if (workload_.tasks.empty()) return {.at_least = 0};
    if (!count_from_horizon()) {
      for (Workload::Task& task : workload_.tasks)
        task.ends_within = line_for(machine_.ends_by(task.number, workload_.window.end), if_present(task.number));
    }
    return fit_by_compaction(rows_, workload_, prover_);
  }

 private:
  std::vector<Atom> if_present(std::size_t task) const {
    return machine_.presences.empty() ? std::vector<Atom>() : std::vector{is_true(machine_.presences[task])};
  }

  void add_if_possible(std::size_t task) {
    prover_.deduce([&](Deduction& deduction) {
      for (const Atom& atom : if_present(task)) deduction.assume(atom);
      apply_all(argument_.narrowings, deduction);
      if (deduction.is_refuted()) return;
      const Window own = machine_.window(task, deduction);
      Window& all = workload_.window;
      all = workload_.tasks.empty() ? own : Window{std::min(all.begin, own.begin), std::max(all.end, own.end)};
      workload_.tasks.push_back({task, line_for(machine_.begins_from(task, own.begin), if_present(task)), {}});
    });
  }

  /// The bound as a row under the conditions, from which the narrowings lead to it.
  pb::Line line_for(Atom bound, std::vector<Atom> conditions) {
    const Row claim{conditions, {{bound.sign(), bound.var}}, {}, Wide{bound.sign()} * bound.value};
    conditions.push_back(~bound);
    const Lemma lemma =
        prover_.lemma(conditions, [&](Deduction& deduction) { apply_all(argument_.narrowings, deduction); });
    return prover_.by_cases(claim, {pb::Cut(prover_.bound_line(bound.var, bound.comparison, bound.value)), {}},
                            {&lemma.line, 1});
  }

  /// If the premise says that the task, when present, starts some time before another variable: that one, and the time.
  std::optional<std::pair<VarId, Wide>> lead_in(const Row& premise, std::size_t task) const {
    const std::vector<Atom> present = if_present(task);
    std::vector<Summand> terms = premise.terms;
    Wide lead = premise.at_least;
    std::erase_if(terms, [&](const Summand& term) {
      const bool is_presence = !present.empty() && term.var == present.front().var;
      lead -= is_presence ? term.coefficient : 0;
      return is_presence;
    });
    std::ranges::sort(terms, {}, &Summand::coefficient);
    if (!premise.conditions.empty() || !premise.indicators.empty() || terms.size() != 2 ||
        terms[0].var != machine_.starts[task] || terms[0].coefficient != -1 || terms[1].coefficient != 1)
      return std::nullopt;
    return std::pair(terms[1].var, lead);
  }

  /// False unless each task has a premise on one horizon, and that leaves room even if all are absent.
  bool count_from_horizon() {
    Workload counted = workload_;
    std::optional<Wide> end;
    for (Workload::Task& task : counted.tasks) {
      const auto premise = std::ranges::find_if(argument_.premises,
                                                [&](const Row* row) { return lead_in(*row, task.number).has_value(); });
      const auto lead = premise != argument_.premises.end() ? lead_in(**premise, task.number) : std::nullopt;
      if (!lead || counted.horizon.value_or(lead->first) != lead->first) return false;
      const Wide own_end = machine_.durations[task.number] - lead->second;
      counted.horizon = lead->first;
      end = std::max(end.value_or(own_end), own_end);
      task.ends_within = (*premise)->line;
    }
    if (!end || !counted.horizon || !fits_value(counted.window.begin - *end)) return false;
    counted.window.end = *end;
    const Atom has_room = at_least(*counted.horizon, static_cast<Value>(counted.window.begin - *end));
    bool holds = false;
    prover_.deduce([&](Deduction& deduction) {
      apply_all(argument_.narrowings, deduction);
      holds = deduction.holds(has_room);
    });
    if (!holds) return false;
    counted.has_room = line_for(has_room, {});
    workload_ = std::move(counted);
    return true;
  }

  const MachineRows& rows_;
  const Machine& machine_;
  const LinearArgument& argument_;
  Prover& prover_;
  Workload workload_{};
};

/// The narrowings take the conditions off the row of the energy.
Row energy_row(const Cumulative& cumulative, const EncodedPart& encoded, const LinearArgument& argument,
               Prover& prover) {
  Row result{.at_least = 0};
  prover.deduce([&](Deduction& deduction) {
    apply_all(argument.narrowings, deduction);
    const std::optional<Energy> energy =
        deduction.is_refuted() ? std::nullopt
                               : Resource(cumulative, prover.encoding().model(), deduction).whole_energy();
    if (!energy || deduction.lower(cumulative.capacity) < 0) return;
    const Row& sum = deduction.keep(add_up_loads(cumulative, encoded, energy->window, deduction));
    result = {.terms = {{energy->window.points(), cumulative.capacity}}, .at_least = energy->amount};
    prover.variables().normalise(result);
    std::vector<pb::Line> facts;
    const auto rely_on = [&](Atom atom) {
      if (deduction.holds(atom))
        facts.push_back(prover.lemma({~atom}, [&](Deduction& inner) { apply_all(argument.narrowings, inner); }).line);
    };
    std::ranges::for_each(sum.conditions, rely_on);
    for (const auto& [coefficient, atom] : sum.indicators) rely_on(coefficient > 0 ? ~atom : atom);
    result.line = prover.by_cases(result, {pb::Cut(sum.line), {}}, facts);
  });
  return result;
}

}  // namespace

std::optional<Row> workload_row_of(const ConstraintMultiple& multiple, const LinearArgument& argument, Prover& prover) {
  const std::vector<Part>& parts = prover.encoding().model().constraints[multiple.constraint].parts;
  if (multiple.part >= parts.size() || multiple.piece != 0) return std::nullopt;
  const EncodedPart encoded = prover.encoding().part(multiple.constraint, multiple.part);
  if (const auto* const cumulative = std::get_if<Cumulative>(&parts[multiple.part]))
    return energy_row(*cumulative, encoded, argument, prover);
  std::optional<Row> row;
  if (const auto* const disjunctive = std::get_if<Disjunctive>(&parts[multiple.part])) {
    with_rows_of(*disjunctive, encoded,
                 [&](const MachineRows& rows) { row = MachineWorkload(rows, argument, prover).row(); });
    prover.variables().normalise(*row);
  }
  return row;
}

}  // namespace putlog

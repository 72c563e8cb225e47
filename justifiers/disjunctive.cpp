// Each rule is an overload in the end, or a task that cannot wait for its predecessors. The solver's own events show
// which at once. Those of other solvers may first need the pairs to propagate, or a task to be pushed past a window.
#include "justifiers/families.hpp"
#include "justifiers/scheduling/compaction.hpp"
#include "justifiers/scheduling/waiting.hpp"
#include "model/reasoning/stacks.hpp"

namespace putlog {
namespace {

class MachineRefuter {
 public:
  MachineRefuter(const MachineRows& rows, std::span<const Row> all_rows, Deduction& deduction)
      : rows_(rows), machine_(rows.machine), all_rows_(all_rows), deduction_(deduction) {}

  void refute(std::span<const std::size_t> narrowed) {
    if (machine_.has_cheap_proofs()) refute_by_predecessors(rows_, narrowed, deduction_);
    if (deduction_.is_refuted() || (narrowed.size() > 2 && refute_if_overloaded())) return;
    while (!deduction_.settle(all_rows_) && !refute_if_overloaded() && push_some_task()) continue;
  }

 private:
  bool refute_if_overloaded() {
    const std::optional<Overload> overload = find_overload(machine_, deduction_);
    if (!overload) return false;
    // Fewer tasks are not worth the lemmas of the whole machine.
    const bool shares = machine_.has_cheap_proofs() && overload->tasks.size() > 2;
    shares ? refute_by_waiting(rows_, *overload, deduction_) : refute_by_compaction(rows_, *overload, deduction_);
    return true;
  }

  /// Edge-finding: a task that would overload a window ends after it.
  bool push_some_task() {
    for (const Direction direction : {Direction::forwards, Direction::backwards}) {
      for (std::size_t task = 0; task < machine_.starts.size(); ++task) {
        for (std::size_t last = 0; last < machine_.starts.size() && machine_.is_present(task, deduction_); ++last) {
          const Atom is_within = machine_.ends_by(task, machine_.window(last, deduction_, direction).end, direction);
          if (deduction_.holds(is_within) || deduction_.holds(~is_within)) continue;
          if (deduction_.rule_out(is_within, [&] { refute_if_overloaded(); })) return true;
        }
      }
    }
    return false;
  }

  const MachineRows& rows_;
  const Machine& machine_;
  std::span<const Row> all_rows_;
  Deduction& deduction_;
};

/// The relation's own row gives it, once the stack's condition has made the relation's own one true.
pb::Line derive_precedence(const Linear& wanted, const Stack::Source& source, ConstraintId id, Prover& prover) {
  const Encoding& encoding = prover.encoding();
  const Row& stated = encoding.part(id, source.precedence).rows.front();
  if (source.implying.empty() || stated.line == pb::Line::none) return stated.line;
  const Lemma implication =
      prover.lemma({wanted.conditions.front(), ~stated.conditions.front()}, [&](Deduction& deduction) {
        for (const std::size_t part : source.implying) deduction.settle(encoding.part(id, part).rows);
      });
  pb::Cut sum(stated.line);
  return prover.fragment().by_contradiction(prover.expand(at_least_constant(wanted).mirrored()), {&sum, 1},
                                            {&implication.line, 1});
}

}  // namespace

void refute(const Disjunctive& disjunctive, const EncodedPart& encoded, Deduction& deduction) {
  std::vector<std::size_t> narrowed;
  for (std::size_t task = 0; const VarId start : disjunctive.starts) {
    if (deduction.variables().hull(start) != Interval{deduction.lower(start), deduction.upper(start)})
      narrowed.push_back(task);
    ++task;
  }
  // Most events are about one pair.
  if (narrowed.size() == 2 && deduction.settle(rows_of_pair(encoded, narrowed[0], narrowed[1]))) return;
  with_rows_of(disjunctive, encoded, [&](const MachineRows& rows) {
    if (narrowed.size() > 2 || !deduction.settle(encoded.rows))
      MachineRefuter(rows, encoded.rows, deduction).refute(narrowed);
  });
}

void refute_by_stacks(ConstraintId id, Deduction& deduction) {
  Prover& prover = deduction.prover();
  const Model& model = prover.encoding().model();
  for (const Stack& stack : stacks_of(model.constraints[id], model)) {
    const Machine machine = machine_of(stack.tasks);
    const std::optional<Overload> overload = find_overload(machine, deduction);
    if (!overload) continue;
    const auto precedence = [&](std::size_t first, std::size_t second) {
      const std::size_t place = Disjunctive::place_of(first, second);
      return derive_precedence(stack.tasks.precedences[place], stack.sources[place], id, prover);
    };
    const auto no_links = [](std::size_t, std::size_t, std::vector<pb::Line>&) {};
    return refute_by_compaction({machine, precedence, no_links}, *overload, deduction);
  }
}

}  // namespace putlog

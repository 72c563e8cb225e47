// An overload, by taking the tasks out one at a time.
//
// Once some tasks are out, a task's *shifted start* is its start less the durations of those among them that came
// before it, which is linear in the order Booleans. Taking one more out keeps three things true of the rest: their
// precedences hold of the shifted starts, these are not before the window, and the tasks end within a window that is
// shorter by that duration. Each follows by cases on where the task was. In the end one task is left, and no room for
// it.
#include "justifiers/families.hpp"
#include "model/reasoning/overload.hpp"
#include "model/reasoning/stacks.hpp"

namespace putlog {
namespace {

class Compaction {
 public:
  Compaction(const Disjunctive& part, FunctionRef<pb::Line(std::size_t)> line_of_precedence, const Overload& overload,
             Prover& prover)
      : part_(part),
        overload_(overload),
        prover_(prover),
        size_(overload.tasks.size()),
        precedes_(size_, std::vector<pb::Line>(size_)) {
    for (std::size_t j = 0; j < size_; ++j) {
      for (std::size_t a = 0; a < size_; ++a) {
        if (a != j) precedes_[a][j] = line_of_precedence(place_of(a, j));
      }
      begins_within_.push_back(prover.bound_line(start(j), Comparison::at_least, begins_within(j).value));
      ends_within_.push_back(prover.bound_line(start(j), Comparison::at_most, ends_within(j).value));
    }
  }

  void refute(Deduction& deduction) {
    std::vector<Atom> premises;
    for (std::size_t out = 0; out < size_; ++out) {
      premises.insert(premises.end(), {begins_within(out), ends_within(out)});
      take_out(out);
    }
    const pb::Line line = prover_.derive(pb::Cut(begins_within_.back()).add(ends_within_.back()).saturate());
    deduction.contradict(premises, {&line, 1});
  }

 private:
  // Tasks are numbered here by their place in the overload.
  VarId start(std::size_t j) const { return part_.starts[overload_.tasks[j]]; }
  Value duration(std::size_t j) const { return part_.durations[overload_.tasks[j]]; }
  std::size_t place_of(std::size_t a, std::size_t j) const {
    return Disjunctive::place_of(overload_.tasks[a], overload_.tasks[j]);
  }
  Atom is_before(std::size_t a, std::size_t j) const { return part_.precedences[place_of(a, j)].conditions.front(); }
  Atom begins_within(std::size_t j) const { return at_least(start(j), clamp_to_value(overload_.begin)); }
  Atom ends_within(std::size_t j) const { return at_most(start(j), clamp_to_value(overload_.end - duration(j))); }

  void add_shifted_start(Row& row, Wide sign, std::size_t j, std::size_t last_out) const {
    row.terms.push_back({sign, start(j)});
    for (std::size_t i = 0; i <= last_out; ++i) row.indicators.push_back({-sign * duration(i), is_before(i, j)});
  }

  /// The claim follows from its earlier form, or else by way of the task that is taken out.
  pb::Line by_cases(const Row& claim, pb::Line earlier, pb::Line first_leg, pb::Line second_leg) {
    return prover_.by_cases(claim, {pb::Cut(earlier), pb::Cut(first_leg).add(second_leg)});
  }

  void take_out(std::size_t out) {
    removed_work_ += duration(out);
    for (std::size_t j = out + 1; j < size_; ++j) {
      Row begins{{begins_within(j)}, {}, {}, overload_.begin};
      Row ends{{ends_within(j)}, {}, {}, removed_work_ + duration(j) - overload_.end};
      for (std::size_t i = 0; i <= out; ++i) {
        begins.conditions.push_back(begins_within(i));
        ends.conditions.push_back(ends_within(i));
      }
      add_shifted_start(begins, 1, j, out);
      add_shifted_start(ends, -1, j, out);
      begins_within_[j] = by_cases(begins, begins_within_[j], begins_within_[out], precedes_[out][j]);
      ends_within_[j] = by_cases(ends, ends_within_[j], precedes_[j][out], ends_within_[out]);

      for (std::size_t a = out + 1; a < size_; ++a) {
        if (a == j) continue;
        Row precedes{{is_before(a, j)}, {}, {}, duration(a)};
        add_shifted_start(precedes, 1, j, out);
        add_shifted_start(precedes, -1, a, out);
        precedes_[a][j] = by_cases(precedes, precedes_[a][j], precedes_[a][out], precedes_[out][j]);
      }
    }
  }

  const Disjunctive& part_;
  const Overload& overload_;
  Prover& prover_;
  std::size_t size_;
  Wide removed_work_ = 0;
  std::vector<std::vector<pb::Line>> precedes_;
  std::vector<pb::Line> begins_within_, ends_within_;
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
  if (deduction.settle(encoded.rows)) return;
  if (const std::optional<Overload> overload = find_overload(disjunctive, deduction)) {
    const auto line_of = [&](std::size_t place) { return encoded.rows[place].line; };
    Compaction(disjunctive, line_of, *overload, deduction.prover()).refute(deduction);
  }
}

void refute_by_stacks(ConstraintId id, Deduction& deduction) {
  Prover& prover = deduction.prover();
  const Model& model = prover.encoding().model();
  for (const Stack& stack : stacks_of(model.constraints[id], model)) {
    const std::optional<Overload> overload = find_overload(stack.tasks, deduction);
    if (!overload) continue;
    const auto line_of = [&](std::size_t place) {
      return derive_precedence(stack.tasks.precedences[place], stack.sources[place], id, prover);
    };
    return Compaction(stack.tasks, line_of, *overload, prover).refute(deduction);
  }
}

}  // namespace putlog

#include "justifiers/hall.hpp"

namespace putlog {

void CountingArgument::add_some_value(VarId var, Deduction& deduction) {
  const auto first_premise = std::ssize(premises);
  deduction.describe_domain(var, premises);
  if (deduction.is_fixed(var)) return;
  std::vector<Atom> atoms(premises.begin() + first_premise, premises.end());
  for (Value value = deduction.lower(var); value <= deduction.upper(var); value = deduction.next_value(var, value)) {
    atoms.push_back(not_equal(var, value));
  }
  sum.add(deduction.prover().lemma(std::move(atoms), [](Deduction& /*refuted*/) {}).line);
}

void CountingArgument::contradict(Deduction& deduction) {
  const pb::Line line = deduction.prover().derive(sum);
  deduction.contradict(premises, {&line, 1});
}

/// If at most one of the first k holds, then k - 1 times that, plus the next atom's pairs, divides by k.
pb::Line at_most_one(std::size_t count, Prover& prover, FunctionRef<pb::Line(std::size_t, std::size_t)> not_both) {
  pb::Line line = pb::Line::none;
  for (std::size_t next = 1; next < count; ++next) {
    pb::Cut sum;
    sum.add(line, next - 1);
    for (std::size_t earlier = 0; earlier < next; ++earlier) sum.add(not_both(earlier, next));
    line = prover.derive(next > 1 ? sum.divide(next) : sum);
  }
  return line;
}

}  // namespace putlog

// Hall's condition with capacities, in either direction: too many variables for some values, or too few.
#include "justifiers/families.hpp"
#include "justifiers/hall.hpp"
#include "model/reasoning/flow_violation.hpp"

namespace putlog {
namespace {

struct DeducedDomains {
  const Deduction& deduction;

  Value lower(VarId var) const { return deduction.lower(var); }
  Value upper(VarId var) const { return deduction.upper(var); }
  bool contains(VarId var, Value value) const { return deduction.contains(var, value); }
  bool is_within(VarId var, const std::vector<Value>& values) const {
    Value value = lower(var);
    while (value <= upper(var) && std::ranges::binary_search(values, value)) value = deduction.next_value(var, value);
    return value > upper(var);
  }
};

/// Adds that the value's takers number at most, or at least, that bound of its count.
void add_count(const Cardinality& part, const EncodedPart& encoded, std::size_t value, Comparison side,
               CountingArgument& argument, Deduction& deduction) {
  const VarId count = part.counts[value];
  const bool is_upper = side == Comparison::at_most;
  const Atom bound{count, side, is_upper ? deduction.upper(count) : deduction.lower(count)};
  argument.sum.add(encoded.rows[2 * value + (is_upper ? 1 : 0)].line)
      .add(deduction.prover().bound_line(count, side, bound.value));
  argument.premises.push_back(bound);
}

pb::Line takes_at_most_one(VarId var, std::vector<Value> values, Prover& prover) {
  std::erase_if(values, [&](Value value) { return !prover.variables().domain(var).contains(value); });
  return at_most_one(values.size(), prover, [&](std::size_t i, std::size_t j) {
    return prover.lemma({equal(var, values[i]), equal(var, values[j])}, [](Deduction& /*refuted*/) {}).line;
  });
}

}  // namespace

void refute(const Cardinality& cardinality, const EncodedPart& encoded, Deduction& deduction) {
  if (deduction.settle(encoded.rows)) return;
  Matching matching;
  const DeducedDomains domains{deduction};
  CardinalityFlow flow(cardinality, domains, matching);
  CountingArgument argument;
  if (const std::optional<FlowViolation> crowd = flow.too_many_variables()) {
    for (const std::size_t var : crowd->vars) argument.add_some_value(cardinality.vars[var], deduction);
    for (const std::size_t value : crowd->values)
      add_count(cardinality, encoded, value, Comparison::at_most, argument, deduction);
  } else if (const std::optional<FlowViolation> shortage = flow.too_few_variables()) {
    std::vector<Value> values;
    for (const std::size_t value : shortage->values) {
      add_count(cardinality, encoded, value, Comparison::at_least, argument, deduction);
      values.push_back(cardinality.values[value]);
    }
    for (std::size_t place = 0; const VarId var : cardinality.vars) {
      if (std::ranges::count(shortage->vars, place++) > 0) {
        argument.sum.add(takes_at_most_one(var, values, deduction.prover()));
      } else {
        for (const Value value : values) argument.premises.push_back(not_equal(var, value));
      }
    }
  } else {
    return;
  }
  argument.contradict(deduction);
}

}  // namespace putlog

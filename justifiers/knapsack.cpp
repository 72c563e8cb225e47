// Bounds first, since they are far cheaper. Failing that, dynamic programming over the partial sums of the combined
// equation: a state is an atom about a partial sum, defined in the proof, and each state that the event's domains can
// reach is ruled out, from the last term back.
#include <array>

#include "justifiers/families.hpp"
#include "model/graphs.hpp"
#include "support/sort.hpp"

namespace putlog {
namespace {

/// Well above the graphs that the solver builds. At a kilobyte of proof for each state, more is no use.
constexpr std::size_t most_transitions = 200'000;

using Equation = std::array<Row, 2>;

/// The lines are those of the sum being at least, and at most, the constant.
Equation equation_of(Row row, std::array<pb::Line, 2> lines, const EncodedVariables& variables) {
  variables.normalise(row);
  Equation equation{row, row.mirrored()};
  for (const std::size_t side : {0U, 1U}) equation[side].line = lines[side];
  return equation;
}

class DynamicProgramme {
 public:
  DynamicProgramme(const CombinedEquation& combined, const EncodedPart& encoded, Deduction& deduction)
      : terms_(combined.terms), sums_(std::get<KnapsackLayout>(encoded.layout).partial_sums), deduction_(deduction) {
    std::array<pb::Line, 2> lines{};
    for (const std::size_t side : {0U, 1U}) {
      pb::Cut cut;
      cut.add(encoded.rows[side].line, combined.scale);
      if (encoded.rows.size() > 2) cut.add(encoded.rows[2 + side].line);
      lines[side] = deduction.prover().derive(cut);
    }
    // In bits, each step is 0 = 0, and each partial sum plus the rest is the combined equation itself.
    for (std::size_t k = 0; k < terms_.size(); ++k) {
      Row step{.terms = {{1, sums_[k]}, {-terms_[k].coefficient, terms_[k].var}}, .at_least = 0};
      if (k > 0) step.terms.push_back({-1, sums_[k - 1]});
      steps_.push_back(keep(equation_of(step, {}, deduction.variables())));
      Row rest{.terms = {{1, sums_[k]}}, .at_least = combined.constant};
      for (std::size_t later = k + 1; later < terms_.size(); ++later)
        rest.terms.push_back({terms_[later].coefficient, terms_[later].var});
      apply(keep(equation_of(rest, lines, deduction.variables())));
    }
  }

  void refute() {
    std::vector<std::vector<Value>> states{{0}};
    while (states.size() < terms_.size() && !deduction_.is_refuted()) {
      states.push_back(successors(states.back(), states.size() - 1));
      if (transitions_ > most_transitions) return;
      sort_unique(states.back());
    }
    for (std::size_t k = states.size() - 1; k > 0; --k) {
      for (const Value state : states[k]) {
        if (!deduction_.rule_out(equal(sums_[k - 1], state), [&] { settle(steps_[k]); })) return;
      }
    }
    settle(steps_.front());
  }

 private:
  using Kept = std::array<const Row*, 2>;

  Kept keep(const Equation& equation) { return {&deduction_.keep(equation[0]), &deduction_.keep(equation[1])}; }

  void apply(Kept equation) {
    for (const Row* row : equation) deduction_.apply(*row);
  }

  /// The term's bound and the next sum's take turns to skip values that are ruled out, until none is left.
  void settle(Kept equation) {
    for (std::size_t before = 0;
         !deduction_.is_refuted() && std::exchange(before, deduction_.progress()) != deduction_.progress();) {
      apply(equation);
    }
  }

  std::vector<Value> successors(const std::vector<Value>& states, std::size_t k) {
    const auto [coefficient, var] = terms_[k];
    std::vector<Value> next;
    for (const Value state : states) {
      const Wide least = deduction_.lower(sums_[k]) - state, most = deduction_.upper(sums_[k]) - state;
      const Value first = clamp_to_value(ceil_div(coefficient > 0 ? least : most, coefficient));
      const Wide last = std::min<Wide>(deduction_.upper(var), floor_div(coefficient > 0 ? most : least, coefficient));
      for (Value value = deduction_.next_value(var, first - 1); value <= last && ++transitions_ <= most_transitions;
           value = deduction_.next_value(var, value)) {
        next.push_back(state + coefficient * value);
      }
    }
    return next;
  }

  const std::vector<Term>& terms_;
  const std::vector<VarId>& sums_;
  Deduction& deduction_;
  std::vector<Kept> steps_;
  std::size_t transitions_ = 0;
};

}  // namespace

void refute(const Knapsack& knapsack, const EncodedPart& encoded, Deduction& deduction) {
  if (deduction.settle(encoded.rows)) return;
  if (const std::optional<CombinedEquation> combined = combine(knapsack, deduction.prover().encoding().model())) {
    DynamicProgramme(*combined, encoded, deduction).refute();
  }
}

}  // namespace putlog

// Each link is a row in which the two variables have weights of one size. Putting the other variables at their bounds,
// and dividing, leaves a least distance between the two. In the sum of those rows every variable cancels.
#include "justifiers/positive_cycle.hpp"

namespace putlog {
namespace {

/// What one row says of `from` and `to`, given the other bounds: that `weight` times their distance is at least
/// `least`.
struct Distance {
  const Row* row;
  Wide weight, least;

  Wide rounded() const { return least / weight + (least % weight > 0 ? 1 : 0); }
};

class CycleLink {
 public:
  CycleLink(Atom from, Atom to, Deduction& deduction) : from_(from), to_(to), deduction_(deduction) {}

  std::optional<Distance> greatest_distance(std::span<const Row> rows) const {
    std::optional<Distance> greatest;
    for (const Row& row : rows) {
      const std::optional<Distance> distance = distance_by(row);
      if (distance && (!greatest || distance->rounded() > greatest->rounded())) greatest = distance;
    }
    return greatest;
  }

  /// The row of the rounded distance, with its line.
  Row derive(const Distance& distance) const {
    Prover& prover = deduction_.prover();
    const Wide weight = distance.weight;
    Row row{distance.row->conditions,
            {{weight * to_.sign(), to_.var}, {-weight * from_.sign(), from_.var}},
            {},
            distance.least};
    pb::Cut sum(distance.row->line);
    for (const Summand& term : distance.row->terms | std::views::filter([&](Summand each) { return is_other(each); })) {
      const Atom bound = adverse_bound(term);
      row.conditions.push_back(bound);
      sum.add(prover.bound_line(bound.var, bound.comparison, bound.value), magnitude(term.coefficient));
    }
    const pb::Line scaled = prover.by_cases(row, {sum, {}});
    row.terms = {{to_.sign(), to_.var}, {-from_.sign(), from_.var}};
    row.at_least = distance.rounded();
    row.line = weight == 1 ? scaled : prover.derive(pb::Cut(scaled).divide(weight));
    return row;
  }

 private:
  bool is_other(const Summand& term) const { return term.var != from_.var && term.var != to_.var; }

  Atom adverse_bound(const Summand& term) const {
    return term.coefficient > 0 ? at_most(term.var, deduction_.upper(term.var))
                                : at_least(term.var, deduction_.lower(term.var));
  }

  std::optional<Distance> distance_by(const Row& row) const {
    const auto holds = [&](Atom condition) { return deduction_.holds(condition); };
    if (!row.indicators.empty() || !std::ranges::all_of(row.conditions, holds)) return std::nullopt;
    Distance distance{&row, 0, row.at_least};
    Wide from_weight = 0;
    for (const Summand& term : row.terms) {
      if (term.var == to_.var) distance.weight = term.coefficient * to_.sign();
      if (term.var == from_.var) from_weight = -term.coefficient * from_.sign();
      if (is_other(term)) distance.least -= term.coefficient * adverse_bound(term).value;
    }
    const bool is_link = from_.var != to_.var && distance.weight > 0 && distance.weight == from_weight;
    return is_link ? std::optional(distance) : std::nullopt;
  }

  Atom from_, to_;
  Deduction& deduction_;
};

}  // namespace

void refute_positive_cycle(std::span<const Step* const> cycle, Deduction& deduction) {
  Row total{.at_least = 0};
  pb::Cut sum;
  Atom from = ~cycle.back()->atoms.back();
  for (const Step* step : cycle) {
    const Atom to = ~step->atoms.back();
    const CycleLink link(std::exchange(from, to), to, deduction);
    const std::optional<Distance> distance =
        link.greatest_distance(deduction.prover().encoding().rows_of(*step->constraint));
    // No two values are further apart than this, and refusing the rest keeps the total from overflowing.
    if (!distance || magnitude(distance->rounded()) > 2 * Wide{limits::magnitude}) return;
    const Row row = link.derive(*distance);
    total.conditions.insert(total.conditions.end(), row.conditions.begin(), row.conditions.end());
    total.at_least += row.at_least;
    sum.add(row.line);
  }
  if (total.at_least > 0) deduction.contradict(total.conditions, std::array{deduction.prover().derive(sum)});
}

}  // namespace putlog

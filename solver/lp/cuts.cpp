// Every cut but a clique is one division: each variable is measured from one of its bounds, and the coefficients and
// the degree are rounded up. The families differ in the row, the divisor and the bounds that they choose.
#include "solver/lp/cuts.hpp"

#include <cmath>
#include <numeric>

#include "solver/rows/tuning.hpp"
#include "support/sort.hpp"

namespace putlog::solver {
namespace {

/// The least denominator of a fraction that is all but equal to the number, by continued fractions.
std::optional<Value> denominator_of(double number) {
  constexpr double closeness = 1e-7;
  double rest = number - std::floor(number), earlier = 0;
  for (double denominator = 1; denominator <= tuning::most_gomory_denominator;) {
    if (std::abs(number * denominator - std::round(number * denominator)) < closeness * denominator) {
      return static_cast<Value>(denominator);
    }
    const double whole = std::floor(1 / rest);
    rest = 1 / rest - whole;
    earlier = std::exchange(denominator, whole * denominator + earlier);
  }
  return std::nullopt;
}

class CutFinder {
 public:
  CutFinder(Relaxation& relaxation, Exclusions& exclusions, const Model& model, const RootBounds& root)
      : relaxation_(relaxation), exclusions_(exclusions), root_(root), domains_(root.domains), sum_(model) {}

  std::vector<RowRef> find() {
    for (const RowRef& row : relaxation_.tight_rows()) {
      cut_single_row(row, 1);
      if (row->is_equation) cut_single_row(row, -1);
    }
    find_cliques();
    relaxation_.for_each_tableau_row(tuning::row_batch,
                                     [&](auto rows, auto multipliers) { cut_tableau_row(rows, multipliers); });
    std::ranges::stable_sort(found_, std::greater(), &Found::efficacy);
    std::vector<RowRef> cuts;
    double last = 0;
    for (const auto& [efficacy, cut] : found_) {
      // The same cut is often found twice.
      if (std::exchange(last, efficacy) == efficacy && std::ranges::is_permutation(cuts.back()->terms, cut->terms))
        continue;
      cuts.push_back(cut);
      if (cuts.size() == tuning::row_batch) break;
    }
    return cuts;
  }

 private:
  struct Found {
    double efficacy;
    RowRef cut;
  };
  /// For each term, the bound that it is measured from.
  using Sides = std::vector<Change>;
  struct Division {
    Value divisor = 0;
    Sides sides = {};
    double efficacy = tuning::least_efficacy;
  };

  double distance(VarId var, Change side) const {
    return std::abs(relaxation_.value(var) - static_cast<double>(domains_.bound(var, side)));
  }

  Sides nearest_sides(const ExactRow& row) const {
    Sides sides;
    for (const Term& term : row.terms) {
      sides.push_back(distance(term.var, Change::lower) <= distance(term.var, Change::upper) ? Change::lower
                                                                                             : Change::upper);
    }
    return sides;
  }

  double efficacy_of(const ExactRow& cut) const {
    auto violation = static_cast<double>(cut.at_least);
    double norm = 0;
    std::size_t open = 0;
    for (const auto& [coefficient, var] : cut.terms) {
      if (magnitude(coefficient) > tuning::most_cut_coefficient) return 0;
      violation -= static_cast<double>(coefficient) * relaxation_.value(var);
      if (domains_.is_fixed(var)) continue;
      norm += static_cast<double>(coefficient * coefficient);
      ++open;
    }
    if (open > tuning::least_dense_cut + relaxation_.variables().size() / 10) return 0;
    return violation / std::sqrt(std::max(norm, 1.0));
  }

  void offer(const RowRef& cut) {
    if (const double efficacy = efficacy_of(*cut); efficacy > tuning::least_efficacy) found_.push_back({efficacy, cut});
  }

  /// Without `root`, the cut is only to be looked at.
  ExactRow divided(const ExactRow& row, Value divisor, const Sides& sides, const RootBounds* root) const {
    ExactRow cut{.divisor = divisor};
    Wide at_least = row.at_least;
    for (std::size_t place = 0; const auto& [coefficient, var] : row.terms) {
      const Change side = sides[place++];
      const Value rest = coefficient % divisor;
      const Value rounded = coefficient / divisor + (side == Change::lower ? Value{rest > 0} : -Value{rest < 0});
      if (rounded != 0) cut.terms.push_back({rounded, var});
      if (rest == 0) continue;
      at_least += (Wide{rounded} * divisor - coefficient) *
                  (root != nullptr ? root->rely_on(var, side, cut) : domains_.bound(var, side));
    }
    at_least = ceil_div(at_least, divisor);
    if (!fits_value(at_least)) return {};
    cut.at_least = static_cast<Value>(at_least);
    return cut;
  }

  void try_division(const ExactRow& row, Value divisor, const Sides& sides, Division& best) const {
    relaxation_.charge(row.terms.size() / 2);
    if (divisor < 2 || divisor > tuning::spare_magnitude) return;
    const double efficacy = efficacy_of(divided(row, divisor, sides, nullptr));
    if (efficacy > best.efficacy) best = {divisor, sides, efficacy};
  }

  void offer(const ExactRow& row, const Division& division) {
    if (division.divisor == 0) return;
    const auto cut = std::make_shared<ExactRow>(divided(row, division.divisor, division.sides, &root_));
    cut->multiples = row.multiples;
    offer(saturated(cut, root_));
  }

  void cut_single_row(const RowRef& source, Value sign) {
    constexpr std::size_t most_divisors = 8;
    std::vector<Value> divisors;
    for (const auto& [coefficient, var] : source->terms) {
      if (std::min(distance(var, Change::lower), distance(var, Change::upper)) > tuning::tolerance &&
          magnitude(coefficient) > 1) {
        divisors.push_back(std::abs(coefficient));
      }
    }
    const auto is_unit = [](const Term& term) { return magnitude(term.coefficient) == 1; };
    if (std::ranges::all_of(source->terms, is_unit)) return;
    sum_.add(sign, source);
    const RowRef row = sum_.take();
    if (!row) return;
    sort_unique(divisors);
    const Sides sides = nearest_sides(*row);
    Division best;
    for (const Value divisor : divisors | std::views::reverse | std::views::take(most_divisors)) {
      for (const Value part : {1, 2, 3}) try_division(*row, (divisor + part - 1) / part, sides, best);
    }
    try_cover(*row, best);
    offer(*row, best);
  }

  /// A cover is 0-1 terms that cannot all be at their least. Dividing by a weight no less than theirs gives its cut.
  void try_cover(const ExactRow& row, Division& best) const {
    const auto least_side = [](const Term& term) { return term.coefficient > 0 ? Change::lower : Change::upper; };
    const auto weight = [&](std::size_t place) { return std::abs(row.terms[place].coefficient); };
    const auto price = [&](std::size_t place) { return distance(row.terms[place].var, least_side(row.terms[place])); };
    std::vector<std::size_t> candidates, cover;
    Sides sides;
    for (const Term& term : row.terms) {
      if (domains_.is_zero_one(term.var) && !domains_.is_fixed(term.var)) candidates.push_back(sides.size());
      sides.push_back(term.coefficient > 0 ? Change::upper : Change::lower);
    }
    std::ranges::stable_sort(candidates, {}, [&](std::size_t place) {
      return (price(place) + tuning::tolerance) / static_cast<double>(weight(place));
    });
    Wide slack = slack_of(row, domains_);
    for (auto next = candidates.begin(); next != candidates.end() && slack >= 0; ++next) {
      slack -= weight(cover.emplace_back(*next));
    }
    if (slack >= 0) return;
    std::ranges::stable_sort(cover, std::greater(), price);
    std::vector<Value> weights;
    for (const std::size_t place : cover) {
      if (slack + weight(place) < 0) {
        slack += weight(place);
      } else {
        sides[place] = least_side(row.terms[place]);
        weights.push_back(weight(place));
      }
    }
    sort_unique(weights);
    constexpr std::size_t most_divisors = 4;
    for (const Value divisor : weights | std::views::reverse | std::views::take(most_divisors))
      try_division(row, divisor, sides, best);
  }

  /// Slacks are integers too, so only the fractional parts of the multipliers matter.
  void cut_tableau_row(std::span<const RowRef> rows, std::span<const double> multipliers) {
    Value divisor = 1;
    for (const double multiplier : multipliers) {
      const std::optional<Value> denominator = denominator_of(multiplier);
      if (!denominator || std::abs(multiplier) > tuning::most_cut_coefficient) return;
      divisor = std::lcm(divisor, *denominator);
      if (divisor > tuning::most_gomory_denominator) return;
    }
    RowRef best_row;
    Division best;
    for (const Value factor : {1, -1, 2, -2, 3, -3}) {
      if (std::abs(factor) >= divisor) break;
      for (std::size_t place = 0; place < rows.size(); ++place) {
        const Value multiplier = factor * std::llround(multipliers[place] * static_cast<double>(divisor)) % divisor;
        sum_.add(multiplier < 0 ? multiplier + divisor : multiplier, rows[place]);
      }
      const RowRef row = sum_.take();
      for (const RowRef& each : rows) relaxation_.charge(each->terms.size() / 8);
      const double before = best.efficacy;
      if (row) try_division(*row, divisor, nearest_sides(*row), best);
      if (best.efficacy > before) best_row = row;
    }
    if (best_row) offer(*best_row, best);
  }

  /// Grows a clique greedily from each fractional choice.
  void find_cliques() {
    if (exclusions_.empty()) return;
    std::vector<Choice> choices;
    for (const VarId var : relaxation_.variables()) {
      if (domains_.lower(var) != 0 || domains_.upper(var) != 1 ||
          std::min(distance(var, Change::lower), distance(var, Change::upper)) < tuning::tolerance)
        continue;
      for (const bool side : {false, true}) choices.push_back(choice_of(var, side));
    }
    const auto value = [&](Choice choice) {
      return distance(variable_of(choice), is_upper(choice) ? Change::lower : Change::upper);
    };
    std::ranges::stable_sort(choices, std::greater(), value);
    choices.resize(std::min(choices.size(), tuning::most_graph_vertices));
    const std::vector<VertexSet> graph = exclusions_.graph_of(choices);
    VertexSet covered(choices.size());
    for (std::size_t seed = 0; seed < choices.size(); ++seed) {
      if (covered[seed]) continue;
      std::vector<Choice> clique{choices[seed]};
      VertexSet members(choices.size()), candidates = graph[seed];
      double total = value(choices[seed]);
      for (std::size_t next = candidates.find_first(); next != VertexSet::npos; next = candidates.find_next(next)) {
        if (std::ranges::count(clique, variable_of(choices[next]), variable_of) > 0) continue;
        total += value(clique.emplace_back(choices[next]));
        members.set(next);
        candidates &= graph[next];
      }
      if (clique.size() < 2 || total < 1 + tuning::least_efficacy) continue;
      covered |= members;
      exclusions_.extend(clique);
      relaxation_.charge(clique.size() * clique.size());
      offer(exclusions_.at_most_one(clique));
    }
  }

  Relaxation& relaxation_;
  Exclusions& exclusions_;
  const RootBounds& root_;
  const RowDomains& domains_;
  RowSum sum_;
  std::vector<Found> found_;
};

}  // namespace

std::vector<RowRef> find_cuts(Relaxation& relaxation, Exclusions& exclusions, const Model& model,
                              const RootBounds& root) {
  return CutFinder(relaxation, exclusions, model, root).find();
}

}  // namespace putlog::solver

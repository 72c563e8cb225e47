#include "solver/lp/cuts.hpp"

#include <cmath>
#include <numeric>

#include "solver/rows/tuning.hpp"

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

double value_of(Choice choice, const Relaxation& relaxation) {
  const double value = relaxation.value(variable_of(choice));
  return is_upper(choice) ? value : 1 - value;
}

}  // namespace

std::vector<Choice> fractional_choices(const Relaxation& relaxation, const RowDomains& domains) {
  std::vector<Choice> choices;
  for (const VarId var : relaxation.variables()) {
    if (domains.declared(var) == Interval{0, 1} &&
        std::min(relaxation.value(var), 1 - relaxation.value(var)) >= tuning::tolerance)
      choices.insert(choices.end(), {choice_of(var, false), choice_of(var, true)});
  }
  std::ranges::stable_sort(choices, std::greater(), [&](Choice choice) { return value_of(choice, relaxation); });
  return choices;
}

CutFinder::CutFinder(Relaxation& relaxation, Exclusions& exclusions, std::span<const RowRef> rows,
                     const RootBounds& root)
    : relaxation_(relaxation),
      exclusions_(exclusions),
      root_(root),
      rounding_(relaxation, root),
      aggregation_(relaxation, rows, root),
      sum_(root.domains.model()) {}

std::vector<RowRef> CutFinder::find(std::size_t most) {
  const std::vector<RowRef> rows = relaxation_.tight_rows();
  for (const RowRef& row : rows) cut_single_row(row);
  aggregation_.for_each_sum(rows, [&](const RowRef& sum) {
    for (const Value sign : {1, -1}) {
      rounding_.load(sum, sign);
      rounding_.try_coefficients();
    }
    offer(rounding_.take_best());
  });
  find_cliques();
  std::size_t misses = 0;
  relaxation_.for_each_tableau_row(most, [&](auto summed, auto multipliers) {
    const std::size_t before = found_.size();
    cut_tableau_row(summed, multipliers);
    misses = found_.size() > before ? 0 : misses + 1;
    return misses < tuning::most_tableau_misses;
  });
  return select(most);
}

/// A cut that is nearly parallel to a better one adds little, and makes the LP unstable.
std::vector<RowRef> CutFinder::select(std::size_t most) {
  std::ranges::stable_sort(found_, std::greater(), &Found::efficacy);
  std::vector<RowRef> cuts;
  std::size_t terms = 0;
  HashMap<VarId, std::vector<std::pair<std::size_t, double>>> directions;  // Of the chosen cuts, by variable.
  for (const auto& [efficacy, cut] : std::exchange(found_, {})) {
    const double norm = norm_of(*cut);
    std::vector<double> cosines(cuts.size());
    for (const auto& [coefficient, var] : cut->terms) {
      for (const auto& [place, part] : directions[var])
        cosines[place] += part * static_cast<double>(coefficient) / norm;
      relaxation_.charge(1 + directions[var].size() / 16);
    }
    if (std::ranges::any_of(cosines, [](double cosine) { return cosine > tuning::most_parallelism; })) continue;
    for (const auto& [coefficient, var] : cut->terms) {
      if (!root_.is_fixed(var)) directions[var].emplace_back(cuts.size(), static_cast<double>(coefficient) / norm);
    }
    cuts.push_back(cut);
    terms += open_terms(*cut);
    if (cuts.size() == most || terms > tuning::terms_in_round + relaxation_.variables().size()) break;
  }
  return cuts;
}

std::size_t CutFinder::open_terms(const ExactRow& cut) const {
  return static_cast<std::size_t>(
      std::ranges::count_if(cut.terms, [&](const Term& term) { return !root_.is_fixed(term.var); }));
}

double CutFinder::norm_of(const ExactRow& cut) const {
  double squares = 0;
  for (const auto& [coefficient, var] : cut.terms)
    squares += root_.is_fixed(var) ? 0 : std::pow(static_cast<double>(coefficient), 2);
  return std::sqrt(std::max(squares, 1.0));
}

/// Divided by the common factor, or else rounded to numbers that the LP can bear.
RowRef CutFinder::coarsened(const RowRef& cut) const {
  Value common = 0, greatest = 0;
  for (const Term& term : cut->terms) {
    common = std::gcd(common, term.coefficient);
    greatest = std::max(greatest, std::abs(term.coefficient));
  }
  if (common == 0) return cut;
  const Value divisor =
      greatest / common > tuning::most_cut_coefficient ? greatest / tuning::most_cut_coefficient + 1 : common;
  if (divisor == 1) return cut;
  const auto result = std::make_shared<ExactRow>(ExactRow{.multiples = {{1, cut}}});
  Wide at_least = cut->at_least;
  for (const auto& [coefficient, var] : cut->terms) {
    const double middle =
        (static_cast<double>(root_.bound(var, Change::lower)) + static_cast<double>(root_.bound(var, Change::upper))) /
        2;
    const Change side = relaxation_.value(var) <= middle ? Change::lower : Change::upper;
    const Wide rounded =
        divisor * (side == Change::lower ? ceil_div(coefficient, divisor) : floor_div(coefficient, divisor));
    if (rounded != coefficient) at_least += (rounded - coefficient) * root_.rely_on(var, side, *result);
    if (!fits_value(rounded) || !fits_value(at_least)) return nullptr;
    if (rounded != 0) result->terms.push_back({static_cast<Value>(rounded), var});
  }
  result->at_least = static_cast<Value>(at_least);
  return divided(result, divisor);
}

void CutFinder::offer(RowRef cut) {
  if (!cut) return;
  if (open_terms(*cut) > tuning::least_dense_cut + relaxation_.variables().size() / 10) return;
  cut = coarsened(saturated(cut, root_));
  if (!cut) return;
  const double efficacy = -relaxation_.excess_of(*cut) / norm_of(*cut);
  if (efficacy > tuning::least_efficacy) found_.push_back({efficacy, cut});
}

void CutFinder::cut_single_row(const RowRef& row) {
  if (std::ranges::all_of(row->terms, [](const Term& term) { return magnitude(term.coefficient) == 1; })) return;
  sum_.add(1, row);
  const RowRef sum = sum_.take();
  for (const Value sign : {1, -1}) {
    if (!sum || (sign < 0 && !row->is_equation)) break;
    rounding_.load(sum, sign);
    rounding_.try_coefficients();
    rounding_.try_cover();
    offer(rounding_.take_best());
  }
}

/// Gomory's cut. Slacks are integers too, so only the fractional parts of the multipliers matter. Where those are no
/// simple fractions they are rounded, which costs a little strength.
void CutFinder::cut_tableau_row(std::span<const RowRef> rows, std::span<const double> multipliers) {
  Value divisor = 1;
  for (const double multiplier : multipliers) {
    if (std::abs(multiplier) > tuning::most_cut_coefficient) return;
    if (divisor > tuning::most_gomory_denominator) continue;
    divisor = std::lcm(divisor, denominator_of(multiplier).value_or(tuning::fine_denominator));
  }
  if (divisor > tuning::most_gomory_denominator) divisor = tuning::fine_denominator;
  for (std::size_t place = 0; place < rows.size(); ++place) {
    sum_.add(std::llround(std::remainder(multipliers[place], 1.0) * static_cast<double>(divisor)), rows[place]);
    relaxation_.charge(rows[place]->terms.size() / 4);
  }
  const RowRef sum = sum_.take();
  if (!sum) return;
  for (const Value factor : {1, 2, 3}) {
    rounding_.load(sum, factor);
    rounding_.try_divisor(divisor);
  }
  offer(rounding_.take_best());
}

/// Grows a clique greedily from each fractional choice.
void CutFinder::find_cliques() {
  if (exclusions_.empty()) return;
  std::vector<Choice> choices = fractional_choices(relaxation_, root_.domains);
  const auto value = [&](Choice choice) { return value_of(choice, relaxation_); };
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

}  // namespace putlog::solver

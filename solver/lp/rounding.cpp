#include "solver/lp/rounding.hpp"

#include <cmath>
#include <numeric>

#include "solver/rows/tuning.hpp"
#include "support/sort.hpp"

namespace putlog::solver {
namespace {

/// A coefficient is `divisor * whole + rest`, or less where it was rounded up.
struct Split {
  Wide whole, rest;
};

Split split(Value coefficient, Value divisor, Value remainder) {
  const Value rest = (coefficient % divisor + divisor) % divisor;
  const Value whole = (coefficient - rest) / divisor;
  return rest < remainder ? Split{whole, rest} : Split{whole + 1, 0};
}

Value remainder_of(Wide degree, Value divisor) { return static_cast<Value>((degree % divisor + divisor) % divisor); }

Change other_side(Change side) { return side == Change::lower ? Change::upper : Change::lower; }

}  // namespace

void Rounding::load(const RowRef& sum, Value factor) {
  present_.sum = sum;
  present_.factor = factor;
  present_.degree = Wide{factor} * sum->at_least;
  present_.quantities.clear();
  const auto is_small = [](Value number) { return magnitude(number) < tuning::greatest_rounded_number; };
  if (!std::ranges::all_of(sum->terms, is_small, &Term::coefficient) ||
      !std::ranges::all_of(sum->multiples, is_small, &ExactRow::Multiple::multiplier))
    return void(present_.degree = 0);
  for (const auto& [coefficient, var] : sum->terms) {
    const Value lower = root_.bound(var, Change::lower),
                width = clamp_to_value(Wide{root_.bound(var, Change::upper)} - lower);
    if (!fits_value(Wide{width} + 2)) return void(present_ = {});
    Quantity quantity{
        factor * coefficient, relaxation_.value(var) - static_cast<double>(lower), 1, var, Change::lower, width};
    present_.degree -= Wide{quantity.coefficient} * lower;
    // A fixed variable can be dropped from the side that makes its coefficient negative.
    if (width == 0 ? quantity.coefficient > 0 : 2 * quantity.value > static_cast<double>(width)) flip(quantity);
    present_.quantities.push_back(quantity);
  }
  for (const auto& [multiplier, row] : sum->multiples) {
    if (row->is_equation) continue;
    double weight = 0;
    for (const Term& term : row->terms) weight += std::pow(static_cast<double>(term.coefficient), 2);
    present_.quantities.push_back(
        {.coefficient = -factor * multiplier, .value = relaxation_.excess_of(*row), .weight = weight, .row = row});
    relaxation_.charge(row->terms.size() / 8);
  }
  relaxation_.charge(4 + sum->terms.size());
}

void Rounding::flip(Quantity& quantity) {
  present_.degree -= Wide{quantity.coefficient} * quantity.width;
  quantity.coefficient = -quantity.coefficient;
  quantity.value = static_cast<double>(quantity.width) - quantity.value;
  quantity.side = other_side(quantity.side);
}

/// Keeps the choice if it is the best so far.
double Rounding::efficacy_for(Value divisor) {
  if (divisor < 2 || divisor > tuning::spare_magnitude || !fits_value(present_.degree)) return 0;
  const Value remainder = remainder_of(present_.degree, divisor);
  if (remainder == 0) return 0;
  relaxation_.charge(1 + present_.quantities.size() / 3);
  auto violation = static_cast<double>(remainder * ceil_div(present_.degree, divisor));
  double norm = 0;
  for (const Quantity& quantity : present_.quantities) {
    if (!quantity.row && quantity.width == 0) continue;
    const auto [whole, rest] = split(quantity.coefficient, divisor, remainder);
    const double coefficient = static_cast<double>(remainder) * static_cast<double>(static_cast<Value>(whole)) +
                               static_cast<double>(static_cast<Value>(rest));
    violation -= coefficient * quantity.value;
    norm += coefficient * coefficient * quantity.weight;
  }
  const double efficacy = violation / std::sqrt(std::max(norm, 1.0));
  if (efficacy > std::max(best_.efficacy, tuning::tolerance)) {
    best_ = present_;
    std::tie(best_.divisor, best_.efficacy) = std::pair(divisor, efficacy);
  }
  return efficacy;
}

void Rounding::try_divisor(Value divisor) { efficacy_for(divisor); }

void Rounding::try_coefficients() {
  const auto is_inside = [](const Quantity& each) { return !each.row && each.value > tuning::tolerance; };
  std::vector<Value> divisors;
  for (const Quantity& quantity : present_.quantities) {
    if (is_inside(quantity)) divisors.push_back(std::abs(quantity.coefficient));
  }
  sort_unique(divisors);
  Value chosen = 0;
  double best = 0;
  const auto improves = [&](Value divisor) {
    const double efficacy = efficacy_for(divisor);
    if (efficacy <= best) return false;
    std::tie(chosen, best) = std::pair(divisor, efficacy);
    return true;
  };
  for (const Value divisor : divisors | std::views::reverse | std::views::take(tuning::most_divisors))
    improves(divisor);
  if (chosen == 0) return;
  for (const Value whole = chosen; const Value part : {2, 3, 4}) improves((whole + part - 1) / part);
  for (Quantity& quantity :
       present_.quantities | std::views::filter(is_inside) | std::views::take(2 * tuning::most_divisors)) {
    flip(quantity);
    if (!improves(chosen)) flip(quantity);
  }
}

void Rounding::try_cover() {
  // Every term starts from its greatest value, where its coefficient is negative.
  std::vector<Quantity*> candidates, cover;
  for (Quantity& quantity : present_.quantities) {
    if (!quantity.row && quantity.coefficient > 0 && quantity.width == 1) flip(quantity);
    if (quantity.width == 1) candidates.push_back(&quantity);
  }
  const auto price = [](const Quantity* each) { return 1 - each->value; };
  std::ranges::stable_sort(candidates, {}, [&](const Quantity* each) {
    return (price(each) + tuning::tolerance) / -static_cast<double>(each->coefficient);
  });
  relaxation_.charge(candidates.size());
  for (auto next = candidates.begin(); next != candidates.end() && present_.degree <= 0; ++next)
    flip(*cover.emplace_back(*next));
  if (present_.degree <= 0) return;
  std::ranges::stable_sort(cover, std::greater(), &Quantity::value);
  std::vector<Value> weights;
  for (Quantity* const member : cover)
    member->coefficient < present_.degree ? flip(*member) : weights.push_back(member->coefficient);
  sort_unique(weights);
  for (const Value divisor : weights | std::views::reverse | std::views::take(tuning::most_divisors / 2))
    efficacy_for(divisor);
}

RowRef Rounding::row_of(FunctionRef<Wide(Value)> multiple, Wide degree) {
  const auto own = std::make_shared<ExactRow>();
  for (const Quantity& quantity : best_.quantities) {
    const Wide factor = quantity.row || quantity.width > 0 ? multiple(quantity.coefficient) : 0;
    if (!fits_value(factor)) return nullptr;
    if (quantity.row) {
      sum_.add(static_cast<Value>(factor), quantity.row);
    } else if (factor != 0) {
      const Term& term = own->terms.emplace_back(
          Term{static_cast<Value>(quantity.side == Change::lower ? factor : -factor), quantity.var});
      degree += Wide{term.coefficient} * root_.bound(quantity.var, quantity.side);
    }
  }
  own->at_least = clamp_to_value(degree);
  sum_.add(1, own);
  const RowRef row = sum_.take();
  if (row) row->multiples.pop_back();
  return fits_value(degree) ? row : nullptr;
}

RowRef Rounding::take_best() {
  if (std::exchange(best_.efficacy, 0) == 0) return nullptr;
  const Value divisor = best_.divisor, remainder = remainder_of(best_.degree, divisor);
  const auto scaled = [&](Value factor, Wide degree) {
    RowRef row = row_of(
        [&](Value coefficient) {
          const auto [whole, rest] = split(coefficient, divisor, remainder);
          return factor * whole + rest;
        },
        degree);
    if (!row) sum_.take();
    return row;
  };
  const RowRef rounded_up = scaled(divisor, best_.degree), rests = scaled(0, 0);
  RowRef cut = scaled(remainder, remainder * ceil_div(best_.degree, divisor));
  if (!rounded_up || !rests || !cut) return nullptr;
  relaxation_.charge(3 * (cut->terms.size() + best_.quantities.size()));

  rounded_up->multiples.clear();
  for (const auto& [multiplier, row] : best_.sum->multiples) {
    if (row->is_equation) rounded_up->multiples.push_back({best_.factor * multiplier, row});
  }
  for (const Quantity& quantity : best_.quantities) {
    const auto [whole, rest] =
        quantity.row || quantity.width > 0 ? split(quantity.coefficient, divisor, remainder) : Split{};
    const auto excess = static_cast<Value>(divisor * whole + rest - quantity.coefficient);
    if (excess != 0 && quantity.row) rounded_up->multiples.push_back({excess, quantity.row});
    if (excess != 0 && !quantity.row) root_.rely_on(quantity.var, quantity.side, *rounded_up);
    if (rest != 0 && !quantity.row) root_.rely_on(quantity.var, quantity.side, *rests);
  }
  if (rests->terms.empty() && rests->at_least == 0) return divided(rounded_up, divisor);
  cut->multiples = {{1, rounded_up}, {1, rests}};
  return cut;
}

}  // namespace putlog::solver

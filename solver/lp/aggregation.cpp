#include "solver/lp/aggregation.hpp"

#include <numeric>

#include "solver/rows/tuning.hpp"

namespace putlog::solver {

std::optional<VariableBound> as_variable_bound(const RowRef& row, const RowDomains& domains) {
  if (row->terms.size() != 2 || row->is_equation) return std::nullopt;
  const std::size_t switched = domains.is_zero_one(row->terms[0].var) ? 0 : 1;
  const VariableBound bound{row, row->terms[1 - switched], row->terms[switched]};
  const bool fits = domains.is_zero_one(bound.switched.var) && !domains.is_zero_one(bound.bounded.var) &&
                    magnitude(bound.bounded.coefficient) == 1;
  return fits ? std::optional(bound) : std::nullopt;
}

Aggregation::Aggregation(Relaxation& relaxation, std::span<const RowRef> rows, const RootBounds& root)
    : relaxation_(relaxation), root_(root), sum_(root.domains.model()) {
  for (const RowRef& row : rows) {
    if (const std::optional<VariableBound> bound = as_variable_bound(row, root.domains))
      bounds_[bound->bounded.var].push_back(*bound);
  }
}

Aggregation::Nearest Aggregation::nearest_bound(VarId var) const {
  const double value = relaxation_.value(var);
  Nearest nearest{std::min(value - static_cast<double>(root_.bound(var, Change::lower)),
                           static_cast<double>(root_.bound(var, Change::upper)) - value),
                  nullptr};
  const auto found = bounds_.find(var);
  if (found == bounds_.end() || root_.is_fixed(var)) return nearest;
  for (const VariableBound& bound : found->second) {
    const double distance = relaxation_.excess_of(*bound.row);
    if (distance < nearest.distance + tuning::tolerance && !root_.is_fixed(bound.switched.var))
      nearest = {distance, &bound};
  }
  relaxation_.charge(found->second.size());
  return nearest;
}

RowRef Aggregation::sum_of(const Multiples& multiples) {
  for (const auto& [multiplier, row] : multiples) {
    sum_.add(multiplier, row);
    relaxation_.charge(2 + row->terms.size() / 2);
  }
  return sum_.take();
}

RowRef Aggregation::with_variable_bounds(const ExactRow& sum) {
  Multiples multiples = sum.multiples;
  for (const auto& [coefficient, var] : sum.terms) {
    if (!bounds_.contains(var)) continue;
    if (const VariableBound* const bound = nearest_bound(var).bound)
      multiples.push_back({-coefficient * bound->bounded.coefficient, bound->row});
  }
  return sum_of(multiples);
}

/// Takes the variable that is furthest from its bounds, and its shortest row that is not in the sum.
bool Aggregation::eliminate_one(const ExactRow& sum, Multiples& multiples) const {
  std::optional<std::pair<Term, RowRef>> best;
  double furthest = tuning::least_efficacy;
  for (const Term& term : sum.terms) {
    const auto rows = tight_rows_.find(term.var);
    const double distance = rows != tight_rows_.end() ? nearest_bound(term.var).distance : 0;
    if (distance <= furthest) continue;
    const auto unused = std::ranges::find_if(rows->second, [&](const RowRef& row) {
      return std::ranges::count(multiples, row, &ExactRow::Multiple::row) == 0;
    });
    if (unused != rows->second.end()) std::tie(best, furthest) = std::pair(std::pair(term, *unused), distance);
  }
  if (!best) return false;
  const auto& [term, row] = *best;
  const Value own = std::ranges::find(row->terms, term.var, &Term::var)->coefficient,
              common = std::gcd(own, term.coefficient);
  const auto is_small = [&](const ExactRow::Multiple& each) {
    return magnitude(Wide{each.multiplier} * own / common) <= tuning::most_cut_coefficient;
  };
  if (!std::ranges::all_of(multiples, is_small)) return false;
  for (ExactRow::Multiple& multiple : multiples) multiple.multiplier *= own / common;
  multiples.push_back({-term.coefficient / common, row});
  return true;
}

void Aggregation::for_each_sum(std::span<const RowRef> rows, FunctionRef<void(const RowRef&)> visit) {
  std::vector<RowRef> starts;
  const auto is_wide = [&](const Term& term) { return !root_.domains.is_zero_one(term.var); };
  std::ranges::copy_if(rows, std::back_inserter(starts), [&](const RowRef& row) {
    return std::ranges::any_of(row->terms, is_wide) && !as_variable_bound(row, root_.domains) &&
           row->terms.size() <= tuning::longest_aggregated_row;
  });
  std::ranges::stable_sort(starts, {},
                           [](const RowRef& row) { return std::pair(!row->is_equation, row->terms.size()); });
  tight_rows_.clear();
  for (const RowRef& row : starts) {
    for (const Term& term : row->terms | std::views::filter(is_wide)) tight_rows_[term.var].push_back(row);
  }
  for (const RowRef& start : starts) {
    Multiples multiples{{1, start}};
    for (RowRef sum; (sum = sum_of(multiples));) {
      if (const RowRef substituted = with_variable_bounds(*sum)) visit(substituted);
      if (multiples.size() == tuning::most_aggregated_rows || !eliminate_one(*sum, multiples)) break;
    }
  }
}

}  // namespace putlog::solver

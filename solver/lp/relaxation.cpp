#include "solver/lp/relaxation.hpp"

#include <ClpSimplex.hpp>
#include <CoinError.hpp>
#include <climits>
#include <cmath>
#include <numeric>

#include "solver/rows/tuning.hpp"

namespace putlog::solver {
namespace {

constexpr int no_column = -1, dropped_column = -2;
/// CLP's flags: keep the work areas and the factorisation, use that again, and skip what has not changed.
constexpr int keep_state = 1, resume_state = 1 | 2 | 4;
/// Covering and packing are degenerate from the start.
constexpr int always_perturb = 50;
/// Past this, a double no longer tells a bound from its neighbours.
constexpr double furthest_bound = 1e15;
/// Multiples of this make the usual fractions exact, so that their terms cancel.
constexpr double common_denominator = 2520;

double power_of_two_below(double number) { return std::exp2(std::floor(std::log2(number))); }

}  // namespace

Relaxation::Relaxation(const RowDomains& domains, std::span<const RowRef> rows, ObjectiveSum objective)
    : domains_(domains),
      objective_(std::move(objective)),
      simplex_(std::make_unique<ClpSimplex>()),
      columns_(domains.size(), no_column),
      values_(domains.size()),
      sum_(domains.model()) {
  const auto add_columns = [&](std::span<const Term> terms) {
    for (const Term& term : terms) {
      if (columns_[term.var] != no_column) continue;
      columns_[term.var] = static_cast<int>(vars_.size());
      vars_.push_back(term.var);
    }
    work_ += terms.size();
  };
  add_columns(objective_.costs);
  for (const RowRef& row : rows) {
    add_columns(row->terms);
    pool_.push_back(pooled(row, false));
  }
  constexpr double greatest_cost = 1 << 20;
  for (const Term& term : objective_.costs) {
    cost_scale_ =
        std::min(cost_scale_, power_of_two_below(greatest_cost / std::abs(static_cast<double>(term.coefficient))));
  }
  simplex_->setLogLevel(0);
  simplex_->scaling(0);
  simplex_->setPerturbation(always_perturb);
  const std::vector<CoinBigIndex> starts(vars_.size() + 1, 0);
  simplex_->loadProblem(static_cast<int>(vars_.size()), 0, starts.data(), nullptr, nullptr, nullptr, nullptr, nullptr,
                        nullptr, nullptr);
  for (const auto& [coefficient, var] : objective_.costs) {
    simplex_->setObjectiveCoefficient(columns_[var], cost_scale_ * static_cast<double>(coefficient));
  }
  bounds_.assign(vars_.size(), {1, 0});
  objective_size_ = pooled(objective_.row, false).size;
}

Relaxation::~Relaxation() = default;

bool Relaxation::has(VarId var) const { return columns_[var] != no_column; }

Relaxation::Pooled Relaxation::pooled(const RowRef& row, bool is_cut) const {
  Pooled result{.row = row,
                .scale = 1,
                .norm = 0,
                .reach = 0,
                .size = std::abs(static_cast<double>(row->at_least)),
                .is_cut = is_cut};
  double least = INFINITY, greatest = 1;
  for (const auto& [coefficient, var] : row->terms) {
    const double weight = std::abs(static_cast<double>(coefficient));
    const auto lower = static_cast<double>(domains_.lower(var)), upper = static_cast<double>(domains_.upper(var));
    least = std::min(least, weight);
    greatest = std::max(greatest, weight);
    result.norm += weight * weight;
    result.reach += weight * (upper - lower);
    // A proof reads a variable of two values as a bit, with those values in its coefficient.
    const Interval declared = domains_.declared(var);
    const bool is_bit = !domains_.is_indicator(var) && domains_.model().domain(var).size() == 2;
    const Wide furthest = is_bit ? magnitude(declared.lower) + magnitude(declared.upper) : 1;
    result.size = std::max(result.size, weight * static_cast<double>(furthest));
  }
  result.norm = std::sqrt(result.norm);
  if (!row->terms.empty()) result.scale = 1 / power_of_two_below(std::sqrt(least * greatest));
  return result;
}

void Relaxation::set_bounds(std::size_t column, Interval bounds) {
  if (std::exchange(bounds_[column], bounds) == bounds) return;
  simplex_->setColumnBounds(static_cast<int>(column),
                            std::clamp(static_cast<double>(bounds.lower), -furthest_bound, furthest_bound),
                            std::clamp(static_cast<double>(bounds.upper), -furthest_bound, furthest_bound));
}

void Relaxation::copy_bounds() {
  for (std::size_t column = 0; const VarId var : vars_)
    set_bounds(column++, {domains_.lower(var), domains_.upper(var)});
}

bool Relaxation::is_up_to_date() const {
  if (!is_optimal_ || has_changed_) return false;
  for (std::size_t column = 0; const VarId var : vars_) {
    const auto [lower, upper] = bounds_[column++];
    if (domains_.lower(var) < lower || domains_.upper(var) > upper ||
        values_[var] < static_cast<double>(domains_.lower(var)) - tuning::tolerance ||
        values_[var] > static_cast<double>(domains_.upper(var)) + tuning::tolerance) {
      return false;
    }
  }
  return true;
}

/// CLP may leave a variable out of the basis and between its bounds. If a bound then moves onto it, the dual simplex
/// aborts the program.
void Relaxation::put_strays_on_bounds() {
  for (int line = 0; line < simplex_->numberColumns() + simplex_->numberRows(); ++line) {
    const ClpSimplex::Status status = simplex_->getStatus(line);
    if (status != ClpSimplex::superBasic && status != ClpSimplex::isFree) continue;
    simplex_->setStatus(line, ClpSimplex::atLowerBound);
    has_changed_ = true;
  }
}

/// Whether the call was made, and ended well. After an error CLP's state is unknown, so the search goes on without it.
bool Relaxation::call_clp(FunctionRef<void()> call) {
  try {
    if (!has_failed_) call();
  } catch (const CoinError&) {
    has_failed_ = true;
    is_optimal_ = false;
  }
  return !has_failed_;
}

Relaxation::Status Relaxation::run_simplex(int most_pivots) {
  put_strays_on_bounds();
  // These follow CLP's time: to set out, and for one pivot.
  const std::size_t lines = vars_.size() + 4 * active_.size();
  const std::uint64_t start_work = 400 + lines / 2 + active_terms_ / 8,
                      pivot_work = 40 + lines / 24 + active_terms_ / 160;
  simplex_->setMaximumIterations(std::min(most_pivots, static_cast<int>(tuning::most_work_in_solve / pivot_work) + 1));
  const int state = std::exchange(has_changed_, false) ? keep_state : resume_state;
  if (!call_clp([&] { simplex_->dual(0, state); })) return Status::unfinished;
  work_ += start_work + pivot_work * static_cast<std::uint64_t>(simplex_->numberIterations());
  return simplex_->isProvenOptimal() ? Status::optimal
         : simplex_->status() == 1   ? Status::infeasible
                                     : Status::unfinished;
}

std::optional<double> Relaxation::try_bound(Atom bound) {
  if (has_failed_) return cost_;
  const auto column = static_cast<std::size_t>(columns_[bound.var]);
  const std::vector basis(simplex_->statusArray(), simplex_->statusArray() + vars_.size() + active_.size());
  const Interval bounds = bounds_[column];
  set_bounds(column, bound.sign() > 0 ? Interval{bound.value, bounds.upper} : Interval{bounds.lower, bound.value});
  const Status status = run_simplex(tuning::trial_pivots);
  if (has_failed_) return cost_;
  const double cost = fixed_cost_ + simplex_->objectiveValue() / cost_scale_;
  set_bounds(column, bounds);
  std::ranges::copy(basis, simplex_->statusArray());
  has_changed_ = true;
  return status == Status::infeasible ? std::nullopt : std::optional(cost);
}

Relaxation::Status Relaxation::solve(std::optional<double> cutoff) {
  if (!joining_.empty()) activate(std::exchange(joining_, {}));
  if (has_failed_) return Status::unfinished;
  copy_bounds();
  simplex_->setDualObjectiveLimit(cutoff ? cost_scale_ * (*cutoff - fixed_cost_) : COIN_DBL_MAX);
  const Status status = run_simplex(INT_MAX);
  is_optimal_ = status == Status::optimal;
  if (!is_optimal_) return status;
  const double* const solution = simplex_->primalColumnSolution();
  for (const VarId var : vars_) values_[var] = solution[columns_[var]];
  cost_ = fixed_cost_ + simplex_->objectiveValue() / cost_scale_;
  return Status::optimal;
}

double Relaxation::reduced_cost(VarId var) const { return simplex_->dualColumnSolution()[columns_[var]] / cost_scale_; }

double Relaxation::dual_of(std::size_t row) const {
  return simplex_->dualRowSolution()[row] * pool_[active_[row]].scale / cost_scale_;
}

void Relaxation::for_each_dual(FunctionRef<void(const ExactRow&, double)> visit) const {
  for (std::size_t row = 0; row < active_.size(); ++row) visit(*pool_[active_[row]].row, dual_of(row));
}

double Relaxation::excess_of(const ExactRow& row) const {
  auto excess = -static_cast<double>(row.at_least);
  for (const auto& [coefficient, var] : row.terms) excess += static_cast<double>(coefficient) * values_[var];
  return excess;
}

bool Relaxation::add_violated_rows() {
  std::vector<std::pair<double, PoolId>> violated;
  for (const PoolId id : pool_.ids()) {
    Pooled& each = pool_[id];
    if (each.is_active || !each.row) continue;
    if (each.is_cut && ++each.idle_rounds > tuning::most_pooled_rounds) {
      each.row.reset();
      free_places_.push_back(id);
      continue;
    }
    const double excess = excess_of(*each.row), violation = each.row->is_equation ? std::abs(excess) : -excess;
    if (violation * each.scale > tuning::tolerance) violated.emplace_back(-violation / each.norm, id);
    work_ += 1 + each.row->terms.size() / 8;
  }
  std::ranges::sort(violated);
  violated.resize(std::min(violated.size(), std::max(tuning::row_batch, active_.size() / 2)));
  for (const PoolId id : violated | std::views::values) join(id);
  return !violated.empty();
}

void Relaxation::join(PoolId id) {
  pool_[id].is_active = has_changed_ = true;
  joining_.push_back(id);
}

void Relaxation::activate(std::span<const PoolId> ids) {
  std::vector<double> lowers, uppers, elements;
  std::vector<int> columns;
  std::vector<CoinBigIndex> starts{0};
  for (const PoolId id : ids) {
    Pooled& each = pool_[id];
    each.is_active = true;
    each.idle_rounds = 0;
    Wide at_least = each.row->at_least;
    for (const auto& [coefficient, var] : each.row->terms) {
      if (columns_[var] == dropped_column) {
        at_least -= Wide{coefficient} * domains_.lower(var);
        continue;
      }
      columns.push_back(columns_[var]);
      elements.push_back(each.scale * static_cast<double>(coefficient));
    }
    lowers.push_back(each.scale * static_cast<double>(at_least));
    uppers.push_back(each.row->is_equation ? lowers.back() : COIN_DBL_MAX);
    each.terms = columns.size() - static_cast<std::size_t>(starts.back());
    starts.push_back(static_cast<CoinBigIndex>(columns.size()));
    active_.push_back(id);
  }
  call_clp([&] {
    simplex_->addRows(static_cast<int>(ids.size()), lowers.data(), uppers.data(), starts.data(), columns.data(),
                      elements.data());
  });
  active_terms_ += columns.size();
  work_ += active_terms_ / 2 + vars_.size();
  has_changed_ = true;
}

void Relaxation::add_cut(const RowRef& cut) {
  if (free_places_.empty()) free_places_.push_back(pool_.add({}));
  pool_[free_places_.back()] = pooled(cut, true);
  join(free_places_.back());
  free_places_.pop_back();
}

void Relaxation::retire_idle_rows() {
  if (has_failed_) return;
  std::vector<int> retired;
  int number = 0;
  std::erase_if(active_, [&](PoolId id) {
    Pooled& each = pool_[id];
    const bool is_idle = !each.row->is_equation && simplex_->getRowStatus(number) == ClpSimplex::basic;
    each.idle_rounds = is_idle ? each.idle_rounds + 1 : 0;
    each.is_active = each.idle_rounds <= tuning::most_idle_rounds;
    if (!each.is_active) {
      retired.push_back(number);
      active_terms_ -= each.terms;
    }
    ++number;
    return !each.is_active;
  });
  if (retired.empty()) return;
  call_clp([&] { simplex_->deleteRows(static_cast<int>(retired.size()), retired.data()); });
  has_changed_ = true;
}

void Relaxation::drop_fixed_columns(const RootBounds& root) {
  if (has_failed_ || active_.empty()) return;
  std::vector<int> dropped;
  for (const VarId var : vars_) {
    if (domains_.is_fixed(var)) dropped.push_back(columns_[var]);
  }
  work_ += vars_.size() / 8;
  if (dropped.size() * tuning::columns_per_dropped_column <= vars_.size() || dropped.size() == vars_.size()) return;
  for (const int column : dropped) {
    const VarId var = vars_[static_cast<std::size_t>(column)];
    values_[var] = static_cast<double>(domains_.lower(var));
    fixed_cost_ += simplex_->objective()[column] / cost_scale_ * values_[var];
    columns_[var] = dropped_column;
  }
  std::erase_if(vars_, [&](VarId var) { return columns_[var] == dropped_column; });
  for (int column = 0; const VarId var : vars_) columns_[var] = column++;
  bounds_.assign(vars_.size(), {1, 0});

  objective_.row = without_fixed(objective_.row, root);
  objective_size_ = pooled(objective_.row, false).size;
  for (Pooled& each : pool_) {
    if (!each.row) continue;
    work_ += each.row->terms.size();
    const bool is_active = each.is_active;
    each = pooled(without_fixed(each.row, root), each.is_cut);
    each.is_active = is_active;
    // One without terms has nothing more to say, and an equation would never leave the LP.
    if (each.row->terms.empty()) each.row = is_active ? std::make_shared<ExactRow>() : nullptr;
  }

  // The rows come back in their old places in the basis, which CLP mends if it has lost a column.
  std::vector<int> rows(active_.size());
  std::iota(rows.begin(), rows.end(), 0);
  std::vector<ClpSimplex::Status> statuses(rows.size());
  std::ranges::transform(rows, statuses.begin(), [&](int row) { return simplex_->getRowStatus(row); });
  call_clp([&] {
    simplex_->deleteRows(static_cast<int>(rows.size()), rows.data());
    simplex_->deleteColumns(static_cast<int>(dropped.size()), dropped.data());
  });
  active_terms_ = 0;
  activate(std::exchange(active_, {}));
  for (const int row : rows | std::views::take(has_failed_ ? 0 : rows.size()))
    simplex_->setRowStatus(row, statuses[static_cast<std::size_t>(row)]);
}

std::vector<RowRef> Relaxation::tight_rows() const {
  std::vector<RowRef> rows;
  for (const PoolId id : active_) {
    const Pooled& each = pool_[id];
    if (!each.is_cut && excess_of(*each.row) < each.norm) rows.push_back(each.row);
  }
  return rows;
}

/// The scale is large enough that rounding costs the sum a small part of one unit, if its numbers then still fit.
RowRef Relaxation::sum_of(std::span<const double> multipliers, bool has_objective) {
  constexpr double precision = 64, greatest_number = 0x1p60;
  double reach = 1, size = has_objective ? 1 + objective_size_ : 1;
  for (std::size_t row = 0; row < active_.size(); ++row) {
    if (multipliers[row] == 0) continue;
    reach += pool_[active_[row]].reach;
    size += std::abs(multipliers[row]) * pool_[active_[row]].size;
  }
  if (!(size < greatest_number)) return nullptr;
  const double wanted = std::min(std::max(precision * reach, common_denominator), greatest_number / size);
  const double unit = wanted >= common_denominator ? common_denominator : 1;
  const double scale = unit * power_of_two_below(wanted / unit);

  std::vector<ExactRow::Multiple> multiples;
  if (has_objective) multiples.push_back({static_cast<Value>(scale), objective_.row});
  for (std::size_t row = 0; row < active_.size(); ++row) {
    const auto multiplier = static_cast<Value>(std::round(scale * multipliers[row]));
    const RowRef& exact = pool_[active_[row]].row;
    if (multiplier > 0 || (multiplier < 0 && exact->is_equation)) multiples.push_back({multiplier, exact});
  }
  Value common = 0;
  for (const auto& [multiplier, row] : multiples) common = std::gcd(common, multiplier);
  for (const auto& [multiplier, row] : multiples) {
    sum_.add(multiplier / common, row);
    work_ += 2 + row->terms.size() / 3;
  }
  return sum_.take();
}

RowRef Relaxation::dual_row() {
  if (has_failed_) return nullptr;
  std::vector<double> multipliers(active_.size());
  for (std::size_t row = 0; row < active_.size(); ++row) multipliers[row] = dual_of(row);
  return sum_of(multipliers, true);
}

RowRef Relaxation::refutation() {
  const auto refutes = [&](const RowRef& row) { return row && slack_of(*row, domains_) < 0; };
  if (const std::unique_ptr<double[]> ray(simplex_->infeasibilityRay()); ray) {
    std::vector<double> multipliers(active_.size());
    double greatest = 0;
    for (std::size_t row = 0; row < active_.size(); ++row) {
      multipliers[row] = ray[row] * pool_[active_[row]].scale;
      greatest = std::max(greatest, std::abs(multipliers[row]));
    }
    // The sign of CLP's ray depends on how it found it. The second scale is for a ray that misses by little.
    constexpr double finer = 1024;
    for (const double factor : {-1 / greatest, -1.0, -finer, -1.0}) {
      for (double& multiplier : multipliers) multiplier *= factor;
      if (RowRef row = sum_of(multipliers, false); refutes(row)) return row;
    }
  }
  const RowRef row = dual_row();
  return refutes(row) ? row : nullptr;
}

void Relaxation::for_each_tableau_row(std::size_t most,
                                      FunctionRef<bool(std::span<const RowRef>, std::span<const double>)> visit) {
  if (!is_optimal_ || has_changed_ || active_.empty() || simplex_->rowArray(0) == nullptr) return;
  std::vector<int> basics(active_.size());
  simplex_->getBasics(basics.data());
  std::vector<std::pair<double, int>> fractional;
  for (int row = 0; const int column : basics) {
    const double value = std::cmp_less(column, vars_.size()) ? values_[vars_[static_cast<std::size_t>(column)]] : 0;
    if (const double distance = std::abs(value - std::round(value)); distance > tuning::least_efficacy)
      fractional.emplace_back(-distance, row);
    ++row;
  }
  std::ranges::sort(fractional);
  std::vector<double> inverse(active_.size()), multipliers;
  std::vector<RowRef> rows;
  for (const auto& [distance, number] : fractional | std::views::take(most)) {
    if (!call_clp([&, row = number] { simplex_->getBInvRow(row, inverse.data()); })) return;
    rows.clear();
    multipliers.clear();
    for (std::size_t row = 0; row < active_.size(); ++row) {
      if (inverse[row] == 0) continue;
      rows.push_back(pool_[active_[row]].row);
      multipliers.push_back(inverse[row] * pool_[active_[row]].scale);
      work_ += rows.back()->terms.size() / 2;
    }
    work_ += active_.size() / 4;
    if (!visit(rows, multipliers)) return;
  }
}

}  // namespace putlog::solver

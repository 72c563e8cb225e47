// A linear programme over a pool of exact rows, solved by CLP. Floating point only suggests multipliers: what comes
// back is their sum, recomputed in integers, which holds however wrong they are.
//
// The programme starts empty, and takes rows from the pool as its solutions violate them.
#pragma once

#include "solver/rows/model_rows.hpp"

class ClpSimplex;

namespace putlog::solver {

class Relaxation {
 public:
  enum class Status { optimal, infeasible, unfinished };

  Relaxation(const RowDomains& domains, std::span<const RowRef> rows, ObjectiveSum objective);
  Relaxation(const Relaxation&) = delete;
  Relaxation& operator=(const Relaxation&) = delete;
  ~Relaxation();

  /// Within the store's bounds. A solution whose costs pass `cutoff` counts as none.
  Status solve(std::optional<double> cutoff);
  /// The cost that a few pivots reach with one more bound, or nothing if that leaves no solution. The last solution
  /// stays.
  std::optional<double> try_bound(Atom bound);
  /// Whether there were any.
  bool add_violated_rows();
  /// Its variables must be in the programme. It is taken from the pool like any other row.
  void add_cut(const RowRef& cut);
  /// Counts a round, and returns the rows that have had no part in several to the pool.
  void retire_idle_rows();

  /// At the root: once it has fixed many variables, the rows and CLP lose those.
  void drop_fixed_columns(const RootBounds& root);

  /// The objective's row, plus the multiples of rows that the last solve suggests. Null if that overflows.
  RowRef dual_row();
  /// A row that the store's bounds violate, if the last solve was right to find no solution.
  RowRef refutation();
  /// The multiples that sum to a row of the tableau for each fractional variable, the most fractional first, until
  /// `visit` says false.
  void for_each_tableau_row(std::size_t most,
                            FunctionRef<bool(std::span<const RowRef>, std::span<const double>)> visit);

  /// Without those that it takes as constants.
  std::span<const VarId> variables() const { return vars_; }
  bool has(VarId var) const;
  /// Of the last optimal solution.
  double value(VarId var) const { return values_[var]; }
  double reduced_cost(VarId var) const;
  /// The rows in the programme, each with its multiplier.
  void for_each_dual(FunctionRef<void(const ExactRow&, double)> visit) const;
  /// By how much its terms pass its degree.
  double excess_of(const ExactRow& row) const;
  double cost() const { return cost_; }
  /// Whether the last solution is still optimal for the store's bounds.
  bool is_up_to_date() const;
  /// The rows of the model that have a multiplier in the last solution, or no slack.
  std::vector<RowRef> tight_rows() const;
  void charge(std::uint64_t work) { work_ += work; }
  /// The work since the last call.
  std::uint64_t take_work() { return std::exchange(work_, 0); }

 private:
  enum class PoolId : std::uint32_t {};
  struct Pooled {
    RowRef row;
    double scale;  // CLP has the row times this.
    double norm, reach, size;
    bool is_cut, is_active = false;
    int idle_rounds = 0;
    std::size_t terms = 0;  // That CLP has.
  };

  Pooled pooled(const RowRef& row, bool is_cut) const;
  void join(PoolId id);
  void activate(std::span<const PoolId> ids);
  bool call_clp(FunctionRef<void()> call);
  void copy_bounds();
  void set_bounds(std::size_t column, Interval bounds);
  Status run_simplex(int most_pivots);
  void put_strays_on_bounds();
  double dual_of(std::size_t row) const;
  RowRef sum_of(std::span<const double> multipliers, bool has_objective);

  const RowDomains& domains_;
  ObjectiveSum objective_;
  double cost_scale_ = 1, fixed_cost_ = 0, objective_size_ = 0;
  std::unique_ptr<ClpSimplex> simplex_;
  std::vector<VarId> vars_;
  IdVector<VarId, int> columns_;
  std::vector<Interval> bounds_;  // By column, as CLP has them.
  IdVector<PoolId, Pooled> pool_;
  std::vector<PoolId> free_places_;
  std::vector<PoolId> joining_;  // CLP takes them together, at the next solve.
  std::vector<PoolId> active_;   // By CLP's row.
  std::size_t active_terms_ = 0;
  bool has_changed_ = true, is_optimal_ = false, has_failed_ = false;
  IdVector<VarId, double> values_;
  double cost_ = 0;
  RowSum sum_;
  std::uint64_t work_ = 0;
};

}  // namespace putlog::solver

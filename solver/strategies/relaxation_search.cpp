// Branch and cut inside clause learning. At each fixpoint the relaxation gives one row, which bounds the objective,
// fixes variables by their reduced costs, or fails. Conflicts are then analysed as any others, so the other strategies
// gain from them. Branching is on a fractional variable, by pseudo-costs, and an integral solution is followed.
#include <cmath>

#include "solver/lp/cuts.hpp"
#include "solver/lp/subtours.hpp"
#include "solver/rows/row_propagator.hpp"
#include "solver/rows/tuning.hpp"
#include "solver/rows/value_rows.hpp"
#include "solver/rows/workload_rows.hpp"
#include "solver/strategies/bounding.hpp"

namespace putlog::solver {
namespace {

/// What moving each variable by one has cost the relaxation, on average, downwards and upwards.
class PseudoCosts {
 public:
  explicit PseudoCosts(std::size_t variables) : means_(variables) {}

  void note(VarId var, bool is_up, double cost) {
    means_[var][is_up ? 1 : 0].add(cost);
    overall_.add(cost);
  }

  double score(VarId var, double fraction) const {
    const double usual = overall_.count > 0 ? overall_.total / overall_.count + tuning::tolerance : 1;
    const auto estimate = [&](const Mean& mean) { return (mean.total + usual) / (mean.count + 1); };
    return estimate(means_[var][0]) * fraction * estimate(means_[var][1]) * (1 - fraction);
  }

 private:
  struct Mean {
    double total = 0, count = 0;
    void add(double cost) {
      total += cost;
      ++count;
    }
  };

  IdVector<VarId, std::array<Mean, 2>> means_;
  Mean overall_;
};

class RelaxationSearch final : public Strategy, Brancher {
 public:
  RelaxationSearch(Searcher& searcher, std::function<bool()> should_stop)
      : searcher_(searcher),
        model_(searcher.model()),
        store_(searcher.store()),
        should_stop_(std::move(should_stop)),
        rows_(RowPropagator::add_to(searcher.engine())),
        domains_(rows_.domains()),
        root_{domains_, &searcher.reasons()} {
    const auto is_narrow = [&](VarId var) { return store_.is_narrow(var); };
    if (model_.constraints.size() <= tuning::most_constraints_relaxed_at_once &&
        !std::ranges::all_of(model_.variables.ids(), is_narrow)) {
      build();
      if (relaxation_ && !bound()) searcher_.learn();
      is_built_ = false;
    }
  }

  Searcher::Outcome advance(std::uint64_t work_limit) override {
    if (should_stop_()) return Searcher::Outcome::interrupted;
    const std::uint64_t work = searcher_.work();
    // Cutting needs the root, so once a turn has begun to branch it goes on.
    is_branching_ |= is_root_done_ || (cut_rounds_ > 0 && cutting_work_ > tuning::cutting_lead + branching_work_);
    const Searcher::Outcome outcome =
        is_branching_ ? searcher_.search({.brancher = this, .work_limit = work_limit}) : advance_root();
    (is_branching_ ? branching_work_ : cutting_work_) += searcher_.work() - work;
    return outcome;
  }

  void begin_turn() override {
    last_branch_.reset();
    is_branching_ = false;
    if (is_root_done_) relaxation_->retire_idle_rows();
    if (relaxation_ && objective_.costs.size() > 1)
      own_bound_->start = std::max(own_bound_->start, least_by_terms(objective_, store_));
  }

  void note_best(const Assignment& /*solution*/, bool is_own) override { fruitful_nodes_ += is_own ? 1 : 0; }

  /// Where the rows are precedences and the like, the relaxation shows next to nothing that propagation has not.
  bool can_advance() const override {
    return !is_built_ ||
           (relaxation_ && nodes_ < tuning::trial_nodes + tuning::nodes_per_fruitful_node * fruitful_nodes_);
  }
  std::optional<OwnBound> own_bound() const override { return own_bound_; }

 private:
  struct Branch {
    Atom atom;
    double distance, cost;
  };

  Searcher::Outcome advance_root() {
    searcher_.restart();
    if (const Searcher::Outcome outcome = searcher_.search({.work_limit = 0}); outcome != Searcher::Outcome::paused)
      return outcome;
    if (!is_built_) build();
    if (relaxation_ && !work_on_root() && !searcher_.learn()) return Searcher::Outcome::exhausted;
    return Searcher::Outcome::paused;
  }

  void build() {
    is_built_ = true;
    objective_ = objective_sum_of(model_);
    std::vector<RowRef> rows = relaxation_of(model_, root_);
    add_workload_rows(rows, model_, root_);
    add_value_rows(rows, searcher_.engine(), domains_);
    // The costs stand for this row, and a bound on the objective would only flatten them.
    if (const auto& definition = objective_.definition) {
      std::erase_if(rows, [&](const RowRef& row) {
        return row->stated && row->stated->constraint == definition->constraint &&
               row->stated->part == definition->part && row->stated->piece == definition->piece;
      });
    }
    if (model_.goal != Goal::satisfy && !own_bound_)
      own_bound_ = {static_cast<double>(least_objective(model_, store_))};
    relaxation_.reset();
    if (rows.empty()) return;
    exclusions_.emplace(domains_, rows).merge_pairs(rows);
    relaxation_.emplace(domains_, rows, objective_);
    cut_finder_.emplace(*relaxation_, *exclusions_, rows, root_);
    subtours_.emplace(domains_, *relaxation_);
    pseudo_costs_ = PseudoCosts(domains_.size());
  }

  /// The objective, as minimised, of a solution of the relaxation.
  double objective_at(double cost) const {
    return (cost + static_cast<double>(objective_.row->at_least)) /
           std::abs(static_cast<double>(objective_.objective.coefficient));
  }

  std::optional<double> cutoff() const {
    if (objective_.costs.empty()) return std::nullopt;
    constexpr double margin = 0.25;
    const auto [coefficient, var] = objective_.objective;
    return static_cast<double>(Wide{coefficient} * (coefficient > 0 ? store_.upper(var) : store_.lower(var)) -
                               objective_.row->at_least) +
           margin;
  }

  /// Solves the relaxation, and applies its row. False on a conflict.
  bool bound(int row_rounds = tuning::row_rounds_in_node) {
    using enum Relaxation::Status;
    status_ = relaxation_->solve(cutoff());
    for (is_whole_ = false; status_ == optimal && !is_whole_ && row_rounds-- > 0;) {
      is_whole_ = !relaxation_->add_violated_rows() && !subtours_->cut(*relaxation_);
      if (!is_whole_) status_ = relaxation_->solve(cutoff());
    }
    const RowRef row = status_ == infeasible      ? relaxation_->refutation()
                       : objective_.costs.empty() ? nullptr
                                                  : relaxation_->dual_row();
    searcher_.engine().charge(relaxation_->take_work());
    return !row || rows_.apply(row, "relaxation", store_);
  }

  /// One round, of rows from the pool or else of cuts. False on a conflict.
  bool work_on_root() {
    if (!bound(1)) return false;
    if (status_ == Relaxation::Status::infeasible) is_root_done_ = true;
    if (status_ != Relaxation::Status::optimal) return true;
    const double cost = relaxation_->cost();
    if (own_bound_) own_bound_->reach(objective_at(cost));
    if (!is_whole_) return true;
    if (cut_rounds_++ == 0) uncut_cost_ = last_cost_ = cost;
    const bool has_gained = cost - last_cost_ > tuning::least_cut_gain * (cost - uncut_cost_) + tuning::tolerance;
    stalled_rounds_ = has_gained ? 0 : stalled_rounds_ + 1;
    last_cost_ = cost;
    std::vector<RowRef> cuts;
    if (stalled_rounds_ <= tuning::most_stalled_cut_rounds) {
      cuts = cut_finder_->find(tuning::row_batch);
    }
    relaxation_->retire_idle_rows();
    for (const RowRef& cut : cuts) relaxation_->add_cut(cut);
    is_root_done_ = cuts.empty();
    searcher_.engine().charge(relaxation_->take_work());
    return true;
  }

  bool strengthen() override {
    searcher_.engine().charge(relaxation_->variables().size() / 8);
    const std::optional<Branch> branch = std::exchange(last_branch_, {});
    // One call for each node is enough where the relaxation gives no solution.
    if (status_ == Relaxation::Status::optimal ? relaxation_->is_up_to_date() && cutoff() == applied_cutoff_
                                               : applied_at_ == searcher_.decisions() + searcher_.conflicts())
      return true;
    applied_at_ = searcher_.decisions() + searcher_.conflicts();
    applied_cutoff_ = cutoff();
    const Position fixpoint = store_.end();
    const bool is_consistent = bound();
    ++nodes_;
    if (!is_consistent || store_.end() != fixpoint) ++fruitful_nodes_;
    if (store_.level() == Level::root && status_ == Relaxation::Status::optimal && own_bound_)
      own_bound_->reach(objective_at(relaxation_->cost()));
    if (branch && store_.holds(domains_.in_store(branch->atom))) {
      const double cost =
          status_ == Relaxation::Status::optimal ? relaxation_->cost() : cutoff().value_or(branch->cost + 1);
      if (std::abs(cost) < static_cast<double>(tuning::spare_magnitude)) {
        pseudo_costs_.note(branch->atom.var, branch->atom.comparison == Comparison::at_least,
                           std::max(cost - branch->cost, 0.0) / branch->distance);
      }
    }
    return is_consistent;
  }

  std::optional<Atom> choose() override {
    if (status_ != Relaxation::Status::optimal) return std::nullopt;
    std::optional<Branch> best;
    std::optional<Atom> rounding;
    double best_score = 0;
    for (const VarId var : relaxation_->variables()) {
      if (domains_.is_fixed(var)) continue;
      const Value lower = domains_.lower(var), upper = domains_.upper(var);
      const double value = relaxation_->value(var), fraction = value - std::floor(value);
      const Value below = std::clamp(clamp_to_value(static_cast<Wide>(std::floor(value))), lower, upper - 1);
      const bool is_up = value > static_cast<double>(below) + 0.5;
      const Atom atom = is_up ? at_least(var, below + 1) : at_most(var, below);
      if (std::min(fraction, 1 - fraction) < tuning::tolerance) {
        // A variable that leaves its least value settles more than one that stays.
        if (!rounding || (is_up && rounding->comparison == Comparison::at_most)) rounding = atom;
      } else if (const double score = pseudo_costs_.score(var, fraction); score > best_score) {
        best_score = score;
        best = {atom, is_up ? 1 - fraction : fraction, relaxation_->cost()};
      }
    }
    last_branch_ = best;
    if (!best && !rounding) return std::nullopt;
    return domains_.in_store(best ? best->atom : *rounding);
  }

  Searcher& searcher_;
  const Model& model_;
  Store& store_;
  std::function<bool()> should_stop_;
  RowPropagator& rows_;
  RowDomains& domains_;
  RootBounds root_;

  bool is_built_ = false, is_root_done_ = false, is_branching_ = false;
  std::uint64_t cutting_work_ = 0, branching_work_ = 0;
  std::uint64_t nodes_ = 0, fruitful_nodes_ = 0;
  ObjectiveSum objective_{};
  std::optional<Relaxation> relaxation_;
  std::optional<Exclusions> exclusions_;
  std::optional<CutFinder> cut_finder_;
  std::optional<Subtours> subtours_;
  Relaxation::Status status_ = Relaxation::Status::unfinished;
  bool is_whole_ = false;  // The solution violates no row of the pool.
  std::optional<double> applied_cutoff_;
  std::uint64_t applied_at_ = UINT64_MAX;

  int cut_rounds_ = 0, stalled_rounds_ = 0;
  double uncut_cost_ = 0, last_cost_ = 0;
  PseudoCosts pseudo_costs_{0};
  std::optional<Branch> last_branch_;
  std::optional<OwnBound> own_bound_;
};

}  // namespace

std::unique_ptr<Strategy> relaxation_strategy(Searcher& searcher, std::function<bool()> should_stop) {
  return std::make_unique<RelaxationSearch>(searcher, std::move(should_stop));
}

}  // namespace putlog::solver

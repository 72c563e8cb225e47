// Branch and cut inside clause learning. At each fixpoint the relaxation gives one row, which bounds the objective,
// fixes variables by their reduced costs, or fails. Conflicts are then analysed as any others, so the other strategies
// gain from them. Searches for a proof alternate with dives for a solution.
#include <cmath>

#include "solver/lp/branching.hpp"
#include "solver/lp/cutting_planes.hpp"
#include "solver/rows/row_propagator.hpp"
#include "solver/rows/tuning.hpp"
#include "solver/rows/value_rows.hpp"
#include "solver/rows/workload_rows.hpp"
#include "solver/strategies/kernel_search.hpp"

namespace putlog::solver {
namespace {

class RelaxationSearch final : public Strategy, Brancher {
 public:
  RelaxationSearch(Searcher& searcher, std::function<bool()> should_stop, Report report)
      : searcher_(searcher),
        model_(searcher.model()),
        store_(searcher.store()),
        should_stop_(std::move(should_stop)),
        rows_(RowPropagator::add_to(searcher.engine())),
        domains_(rows_.domains()),
        root_{domains_, &searcher.reasons()} {
    if (report && model_.goal != Goal::satisfy) kernels_.emplace(searcher, should_stop_, std::move(report));
    const auto is_narrow = [&](VarId var) { return store_.is_narrow(var); };
    if (model_.constraints.size() <= tuning::most_constraints_relaxed_at_once &&
        !std::ranges::all_of(model_.variables.ids(), is_narrow)) {
      build();
      if (planes_ && !bound()) searcher_.learn();
      is_built_ = false;
    }
  }

  Searcher::Outcome advance(std::uint64_t work_limit) override {
    if (should_stop_()) return Searcher::Outcome::interrupted;
    const std::uint64_t work = searcher_.work();
    // Cutting needs the root, so once a turn has begun to branch it goes on.
    is_branching_ |= is_root_done_ || (cut_rounds_ > 0 && root_work_ > tuning::cutting_lead + proof_work_ + dive_work_);
    if (is_branching_) choose_descent();
    const bool is_proving = descent_.aim == Aim::proof;
    const Searcher::Outcome outcome = is_branching_ ? advance_descent(work_limit) : advance_root();
    (!is_branching_ ? root_work_ : is_proving ? proof_work_ : dive_work_) += searcher_.work() - work;
    return outcome;
  }

  void begin_turn() override {
    is_branching_ = false;
    if (!planes_) return;
    if (planes_->marginals().is_due(searcher_.work())) is_root_done_ = false;
    branching_->forget_choice();
    relaxation().drop_fixed_columns(root_);
    charge();
    plan(descent_.decisions);
    if (objective_.costs.size() > 1)
      own_bound_->start = std::max(own_bound_->start, least_by_terms(objective_, store_));
  }

  void note_best(const Assignment& solution, bool is_own) override {
    best_ = solution;
    if (!is_own) return;
    ++fruitful_nodes_;
    if (descent_.aim == Aim::dive || descent_.aim == Aim::guided_dive) descent_.conflicts_left = 0;
  }

  /// Where the rows are precedences and the like, the relaxation shows next to nothing that propagation has not.
  bool can_advance() const override {
    return !is_built_ || (planes_ && nodes_ < tuning::trial_nodes + tuning::nodes_per_fruitful_node * fruitful_nodes_);
  }
  std::optional<OwnBound> own_bound() const override { return own_bound_; }

 private:
  enum class Aim { proof, dive, guided_dive, kernel, guided_kernel };

  /// A search from the root. It outlasts a turn, since one turn may be too short to reach a leaf.
  struct Descent {
    Aim aim = Aim::proof;
    std::uint64_t conflicts_left = 0;
    std::vector<Atom> decisions = {};
  };

  Relaxation& relaxation() { return planes_->relaxation(); }

  Searcher::Outcome advance_root() {
    searcher_.restart();
    if (const Searcher::Outcome outcome = searcher_.search({.work_limit = 0}); outcome != Searcher::Outcome::paused)
      return outcome;
    if (!is_built_) {
      build();
      if (planes_) planes_->add_routes(searcher_, domains_, root_);
    } else if (!work_on_root()) {
      searcher_.learn();
    }
    return searcher_.is_exhausted() ? Searcher::Outcome::exhausted : Searcher::Outcome::paused;
  }

  Searcher::Outcome advance_descent(std::uint64_t work_limit) {
    if (descent_.aim >= Aim::kernel) return search_kernel();
    const std::uint64_t end = searcher_.conflicts() + descent_.conflicts_left;
    const Searcher::Outcome outcome =
        searcher_.search({.brancher = this, .conflict_limit = end, .work_limit = work_limit});
    descent_.conflicts_left = end - std::min(end, searcher_.conflicts());
    if (!planned_.empty() && planned_at_ == searcher_.conflicts()) return outcome;
    descent_.decisions.clear();
    for (std::size_t level = 0; level < index_of(store_.level()) && outcome == Searcher::Outcome::paused; ++level)
      descent_.decisions.push_back(store_[store_.end_of(id_at<Level>(level))].atom);
    return outcome;
  }

  Searcher::Outcome search_kernel() {
    descent_.conflicts_left = 0;
    searcher_.restart();
    if (const Searcher::Outcome outcome = searcher_.search({.work_limit = 0}); outcome != Searcher::Outcome::paused)
      return outcome;
    if (!bound()) return searcher_.learn() ? Searcher::Outcome::paused : Searcher::Outcome::exhausted;
    const Assignment* const guide = descent_.aim == Aim::guided_kernel && best_ ? &*best_ : nullptr;
    const std::uint64_t start = searcher_.work();
    if (status_ == Relaxation::Status::optimal && kernels_->run(relaxation(), domains_, guide))
      dive_credit_ += searcher_.work() - start;
    return Searcher::Outcome::paused;
  }

  /// A search for a proof waits while dives are due, and one of those is finished before the next begins.
  void choose_descent() {
    const bool is_proving = descent_.aim == Aim::proof;
    const std::uint64_t lead = is_proving && dives_ > 0 ? tuning::kernel_work : 0;
    const bool is_dive_due =
        (dive_work_ - dive_credit_) * tuning::proof_work_per_dive_work + lead <= root_work_ + proof_work_;
    if (descent_.conflicts_left > 0 && !(is_proving ? is_dive_due : dive_work_ >= dive_end_)) return;
    searcher_.restart();
    relaxation().drop_fixed_columns(root_);
    if (is_proving) waiting_proof_ = descent_;
    if (is_dive_due) {
      constexpr std::array dives{Aim::kernel,        Aim::kernel,      Aim::dive,
                                 Aim::guided_kernel, Aim::guided_dive, Aim::guided_kernel};
      const Aim aim = dives[dives_++ % dives.size()];
      dive_end_ = dive_work_ + dive_budget(searcher_);
      descent_ = {(aim >= Aim::kernel && !kernels_) || (aim == Aim::guided_dive && !best_) ? Aim::dive : aim,
                  tuning::dive_conflicts};
    } else {
      descent_ = waiting_proof_.conflicts_left > 0 ? waiting_proof_ : Descent{Aim::proof, tuning::proof_conflicts};
    }
    plan(descent_.decisions);
  }

  /// Until there is a conflict, these are decided without a look at the relaxation.
  void plan(std::span<const Atom> decisions) {
    planned_.assign(decisions.rbegin(), decisions.rend());
    planned_at_ = searcher_.conflicts();
  }

  bool has_planned_decision() {
    while (!planned_.empty() && store_.holds(planned_.back())) planned_.pop_back();
    if (!planned_.empty() && (planned_at_ != searcher_.conflicts() || store_.holds(~planned_.back()))) planned_.clear();
    return !planned_.empty();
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
    planes_.reset();
    if (rows.empty()) return;
    planes_.emplace(searcher_, domains_, root_, std::move(rows), objective_);
    branching_.emplace(relaxation(), domains_);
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

  /// Gives the work.
  std::uint64_t charge() {
    const std::uint64_t work = relaxation().take_work();
    searcher_.engine().charge(work);
    return work;
  }

  /// Solves the relaxation, and applies its row. False on a conflict.
  bool bound(int row_rounds = tuning::row_rounds_in_node, bool may_cut = false) {
    using enum Relaxation::Status;
    status_ = relaxation().solve(cutoff());
    for (is_whole_ = false; status_ == optimal && !is_whole_ && row_rounds-- > 0;) {
      is_whole_ = !planes_->add_rows();
      if (!is_whole_) status_ = relaxation().solve(cutoff());
    }
    charge();
    if (may_cut && status_ == optimal) {
      const std::vector<RowRef> cuts = planes_->find_cuts(tuning::cuts_in_node);
      for (const RowRef& cut : cuts) relaxation().add_cut(cut);
      if (!cuts.empty()) status_ = relaxation().solve(cutoff());
      node_cut_work_ += charge();
    }
    const RowRef row = status_ == infeasible      ? relaxation().refutation()
                       : objective_.costs.empty() ? nullptr
                                                  : relaxation().dual_row();
    charge();
    return !row || rows_.apply(row, "relaxation", store_);
  }

  /// One round, of rows from the pool or else of cuts. False on a conflict.
  bool work_on_root() {
    if (!bound(1)) return false;
    if (status_ == Relaxation::Status::infeasible) is_root_done_ = true;
    if (status_ != Relaxation::Status::optimal) return true;
    const double cost = relaxation().cost();
    if (own_bound_) own_bound_->reach(objective_at(cost));
    if (!is_whole_) return true;
    if (planes_->marginals().is_due(searcher_.work()) && planes_->marginals().cut()) return charge(), true;
    if (cut_rounds_++ == 0) uncut_cost_ = last_cost_ = cost;
    const bool has_gained = cost - last_cost_ > tuning::least_cut_gain * (cost - uncut_cost_) + tuning::tolerance;
    stalled_rounds_ = has_gained ? 0 : stalled_rounds_ + 1;
    last_cost_ = cost;
    std::vector<RowRef> cuts;
    if (stalled_rounds_ <= tuning::most_stalled_cut_rounds) {
      planes_->probe(tuning::probing_work);
      if (searcher_.is_exhausted()) return true;
      cuts = planes_->find_cuts(tuning::row_batch);
    }
    relaxation().retire_idle_rows();
    for (const RowRef& cut : cuts) relaxation().add_cut(cut);
    is_root_done_ = cuts.empty();
    charge();
    return true;
  }

  bool strengthen() override {
    if (has_planned_decision()) return true;
    searcher_.engine().charge(relaxation().variables().size() / 8);
    const bool is_solved = status_ == Relaxation::Status::optimal;
    // One call for each node is enough where the relaxation gives no solution.
    if (is_solved ? relaxation().is_up_to_date() && cutoff() == applied_cutoff_
                  : applied_at_ == searcher_.decisions() + searcher_.conflicts())
      return branching_->forget_choice(), true;
    applied_at_ = searcher_.decisions() + searcher_.conflicts();
    applied_cutoff_ = cutoff();
    if (++nodes_ % tuning::nodes_per_retirement == 0) relaxation().retire_idle_rows();
    const Position fixpoint = store_.end();
    const bool is_consistent =
        bound(tuning::row_rounds_in_node,
              descent_.aim == Aim::proof && node_cut_work_ * tuning::proof_work_per_cut_work < proof_work_);
    if (!is_consistent || store_.end() != fixpoint) ++fruitful_nodes_;
    const std::optional<double> cost =
        status_ == Relaxation::Status::optimal ? std::optional(relaxation().cost()) : std::nullopt;
    if (store_.level() == Level::root && cost && own_bound_) own_bound_->reach(objective_at(*cost));
    branching_->note_outcome(cost ? cost : cutoff());
    return is_consistent;
  }

  std::optional<Atom> choose() override {
    if (has_planned_decision()) return planned_.back();
    if (status_ != Relaxation::Status::optimal) return std::nullopt;
    const bool may_try = !objective_.costs.empty() && trial_work_ * tuning::proof_work_per_trial_work <= proof_work_;
    const std::optional<Atom> branch = descent_.aim == Aim::dive ? branching_->for_dive(nullptr)
                                       : descent_.aim == Aim::guided_dive
                                           ? branching_->for_dive(&*best_)
                                           : branching_->for_proof(may_try && descent_.aim == Aim::proof, cutoff());
    trial_work_ += charge();
    if (branch) return branch;
    plan(whole_values(relaxation(), domains_));
    return has_planned_decision() ? std::optional(planned_.back()) : std::nullopt;
  }

  Searcher& searcher_;
  const Model& model_;
  Store& store_;
  std::function<bool()> should_stop_;
  RowPropagator& rows_;
  RowDomains& domains_;
  RootBounds root_;

  bool is_built_ = false, is_root_done_ = false, is_branching_ = false;
  std::uint64_t root_work_ = 0, proof_work_ = 0, dive_work_ = 0, dive_end_ = 0;
  std::uint64_t dive_credit_ = 0;                     // The part of the dives that found solutions.
  std::uint64_t trial_work_ = 0, node_cut_work_ = 0;  // Parts of that for a proof.
  std::uint64_t nodes_ = 0, fruitful_nodes_ = 0, dives_ = 0;
  ObjectiveSum objective_{};
  std::optional<CuttingPlanes> planes_;
  std::optional<FractionalBranching> branching_;
  std::optional<KernelSearch> kernels_;
  Relaxation::Status status_ = Relaxation::Status::unfinished;
  bool is_whole_ = false;  // The solution violates no row of the pool.
  std::optional<double> applied_cutoff_;
  std::uint64_t applied_at_ = UINT64_MAX;

  int cut_rounds_ = 0, stalled_rounds_ = 0;
  double uncut_cost_ = 0, last_cost_ = 0;
  Descent descent_, waiting_proof_;
  std::vector<Atom> planned_;  // The next is last.
  std::uint64_t planned_at_ = 0;
  std::optional<Assignment> best_;
  std::optional<OwnBound> own_bound_;
};

}  // namespace

std::unique_ptr<Strategy> relaxation_strategy(Searcher& searcher, std::function<bool()> should_stop, Report report) {
  return std::make_unique<RelaxationSearch>(searcher, std::move(should_stop), std::move(report));
}

}  // namespace putlog::solver

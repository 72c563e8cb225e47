// Core-guided search on integer terms (Gange, Berg, Demirović and Stuckey, CPAIOR 2020).
//
// It assumes that each term of the objective is at its least. A core is some terms that cannot all be. Their sum
// becomes a new variable, whose least value is then higher, and which takes over the smallest of their weights. The
// objective's row stays exact throughout, so its bound is the sum of the terms' bounds. Heavy terms are assumed first,
// and new variables wait until the others give no more cores.
//
// The search has a searcher of its own, on a copy of the model with spare variables. It passes on what the root learns.
#include "solver/rows/model_rows.hpp"
#include "solver/rows/row_propagator.hpp"
#include "solver/rows/tuning.hpp"
#include "solver/strategies/bounding.hpp"

namespace putlog::solver {
namespace {

class CoreSearch final : public Strategy {
 public:
  CoreSearch(Searcher& common, Searcher::Options options, Findings& findings)
      : common_(common), options_(std::move(options)), findings_(findings) {}

  Searcher::Outcome advance(std::uint64_t work_limit) override {
    if (!std::exchange(is_built_, true)) build();
    if (!searcher_) return Searcher::Outcome::paused;
    if (findings_.best() != best_) is_prepared_ = false;
    while (searcher_->work() < work_limit && !is_over() && has_spares()) find_core(work_limit);
    pass_on();
    if (common_.is_exhausted()) return Searcher::Outcome::exhausted;
    return is_interrupted_ ? Searcher::Outcome::interrupted : Searcher::Outcome::paused;
  }

  bool can_advance() const override { return !is_built_ || (searcher_ && has_spares()); }
  std::optional<OwnBound> own_bound() const override { return own_bound_; }
  std::optional<std::uint64_t> work() const override { return searcher_ ? searcher_->work() : 0; }
  const Searcher* own_searcher() const override { return searcher_ ? &*searcher_ : nullptr; }

 private:
  struct Cost {
    Value weight = 0;  // Negative if the variable is best at its upper bound.
    Wide reach = 0;    // Of the model's variables that it adds up.
    bool is_waiting = false;
  };

  void build() {
    objective_ = objective_sum_of(common_.model());
    if (objective_.costs.size() < 2) return;
    model_ = common_.model();
    options_.first_defined = next_spare_ = model_.variables.next_id();
    const std::size_t spares =
        tuning::least_spare_variables + tuning::spare_variables_per_cost * objective_.costs.size();
    model_.variables.resize(model_.variables.size() + spares,
                            {"", {-tuning::spare_magnitude, tuning::spare_magnitude}});
    costs_.resize(model_.variables.size());
    for (const auto& [weight, var] : objective_.costs) {
      const auto [lower, upper] = model_.domain(var).hull();
      costs_[var] = {weight, std::max(magnitude(lower), magnitude(upper)) + 1};
      terms_.push_back(var);
      stratum_ = std::max(stratum_, std::abs(weight));
    }
    searcher_.emplace(model_, options_, findings_.sink());
    rows_ = &RowPropagator::add_to(searcher_->engine());
    sum_.emplace(model_);
    if (settle()) own_bound_ = {least_cost()};
  }

  Store& store() { return searcher_->store(); }
  bool has_spares() const { return model_.variables.has(next_spare_) && !is_out_of_range_; }
  bool is_over() const { return is_interrupted_ || searcher_->is_exhausted(); }
  Value sign_of(VarId var) const { return costs_[var].weight > 0 ? 1 : -1; }
  /// Of the variable times its sign.
  Value least(VarId var) { return sign_of(var) > 0 ? store().lower(var) : -store().upper(var); }
  Atom within(VarId var, Value most) const { return sign_of(var) > 0 ? at_most(var, most) : at_least(var, -most); }

  double least_cost() {
    auto total = static_cast<double>(objective_.row->at_least);
    for (const VarId var : terms_)
      total += std::abs(static_cast<double>(costs_[var].weight)) * static_cast<double>(least(var));
    return total / std::abs(static_cast<double>(objective_.objective.coefficient));
  }

  /// Reports a solution, and notes the end of the search.
  Searcher::Outcome search(const Searcher::Run& run) {
    const Searcher::Outcome outcome = searcher_->search(run);
    if (outcome == Searcher::Outcome::interrupted) is_interrupted_ = true;
    if (outcome == Searcher::Outcome::solution) {
      Assignment values = searcher_->values();
      values.resize(common_.model().variables.size());
      if (!findings_.add_solution(std::move(values))) is_interrupted_ = true;
    }
    return outcome;
  }

  /// Returns to a fixpoint of the root. False if the search is over.
  bool settle() {
    searcher_->restart();
    search({.work_limit = 0});
    return !is_over();
  }

  /// A probe searches only if finding the core took a search.
  Searcher::Outcome probe(std::span<const Atom> assumptions, std::uint64_t work) {
    searcher_->restart();
    return search({.assumptions = assumptions,
                   .work_limit = searcher_->work() + work,
                   .pauses_after_assumptions = !has_searched_});
  }

  /// The objective's row bounds it, and hardens the terms that cannot afford to grow.
  void apply_objective() {
    sum_->add(1, objective_.row);
    for (const auto& [multiplier, definition] : definitions_) sum_->add(multiplier, definition);
    searcher_->engine().charge(terms_.size() + definitions_.size());
    if (const RowRef row = sum_->take(); row && !rows_->apply(row, "cores", store())) searcher_->learn();
    settle();
  }

  void prepare() {
    searcher_->restart();
    if (std::exchange(best_, findings_.best()) != best_) {
      Assignment values = best_->values;
      values.resize(model_.variables.size());
      searcher_->activity().follow(values);
      searcher_->add_nogood(std::array{~model_.better_than(values[model_.objective])}, best_->step);
      is_stale_ = true;
    }
    if (!settle()) return;
    if (std::exchange(is_stale_, false)) apply_objective();
    own_bound_->reach(least_cost());
    assumptions_.clear();
    for (const VarId var : terms_) {
      const Cost& cost = costs_[var];
      if (!cost.is_waiting && std::abs(cost.weight) >= stratum_ && !store().is_fixed(var))
        assumptions_.push_back(within(var, least(var)));
    }
    searcher_->engine().charge(terms_.size() / 4);
    is_prepared_ = true;
    next_assumption_ = 0;
    start_search();
  }

  void start_search() {
    start_work_ = searcher_->work();
    start_conflicts_ = searcher_->conflicts();
    patience_end_ = searcher_->conflicts() + tuning::long_search;
  }

  /// Assumes the waiting terms, or else lighter ones. False if all are assumed already.
  bool widen() {
    bool had_waiting = false;
    Value lighter = 0;
    for (const VarId var : terms_) {
      had_waiting |= std::exchange(costs_[var].is_waiting, false);
      if (const Value weight = std::abs(costs_[var].weight); weight < stratum_) lighter = std::max(lighter, weight);
    }
    if (!had_waiting && lighter > 0) stratum_ = std::min(lighter, (stratum_ + 1) / 2);
    is_stale_ = true;
    return had_waiting || lighter > 0;
  }

  void find_core(std::uint64_t work_limit) {
    if (!is_prepared_) return prepare();
    const bool is_sweeping = next_assumption_ > 0;
    const Searcher::Outcome outcome = search({.assumptions = std::span(assumptions_).subspan(next_assumption_),
                                              .restarts = &restarts_,
                                              .conflict_limit = patience_end_,
                                              .work_limit = work_limit,
                                              .pauses_after_assumptions = is_sweeping});
    if (outcome == Searcher::Outcome::paused && is_sweeping) {
      is_prepared_ = false;
      return;
    }
    if (outcome == Searcher::Outcome::paused) {
      if (searcher_->conflicts() < patience_end_) return;
      patience_end_ = UINT64_MAX;
      is_prepared_ = !widen();
      return;
    }
    is_prepared_ = false;
    if (outcome == Searcher::Outcome::solution) widen();
    if (outcome != Searcher::Outcome::assumption_failed) return;
    const std::uint64_t effort = tuning::least_probe_work + searcher_->work() - start_work_;
    has_searched_ = searcher_->conflicts() > start_conflicts_ + 1;
    std::vector<Atom> core = failed_assumptions();
    const Atom failed = core.front();
    minimise(core, effort);
    if (!settle()) return;
    // Meanwhile the root may have raised some term, which is progress enough.
    if (core.size() > 1 && std::ranges::any_of(core, [&](Atom atom) { return store().holds(~atom); })) return;
    std::erase_if(core, [&](Atom atom) { return store().holds(atom); });
    if (core.empty()) return;
    if (const std::optional<VarId> sum = core.size() == 1 ? core.front().var : define_sum(core)) raise(*sum, effort);
    has_news_ = true;
    if (!has_searched_ && settle()) sweep_on_after(failed);
  }

  /// While propagation alone gives cores, the next is looked for among the later assumptions. To start from the first
  /// each time would be quadratic.
  void sweep_on_after(Atom failed) {
    const auto rest = std::span(assumptions_).subspan(next_assumption_);
    next_assumption_ += static_cast<std::size_t>(std::ranges::find(rest, failed) - rest.begin()) + 1;
    is_prepared_ = next_assumption_ < assumptions_.size();
    start_search();
  }

  /// The failed assumption, then those that made it false, the latest first.
  std::vector<Atom> failed_assumptions() {
    std::vector<Atom> core{searcher_->failed_assumption()};
    const Position root_end = store().end_of(Level::root), last = store().premise(~core.front()).position;
    if (last < root_end) return core;
    std::vector<bool> is_needed(index_of(last) + 1);
    is_needed.back() = true;
    for (std::size_t index = is_needed.size(); index-- > index_of(root_end);) {
      if (!is_needed[index]) continue;
      const Entry& entry = store()[id_at<Position>(index)];
      if (entry.cause.kind == Cause::Kind::decision)
        core.push_back(within(entry.atom.var, sign_of(entry.atom.var) * entry.atom.value));
      searcher_->reasons().all_premises(
          id_at<Position>(index), [&](const Premise& premise) { return is_needed[index_of(premise.position)] = true; });
    }
    return core;
  }

  /// Tries the core in the other order, and then without each of its terms.
  void minimise(std::vector<Atom>& core, std::uint64_t effort) {
    const auto shrinks = [&](std::span<const Atom> assumptions, std::uint64_t work) {
      if (is_over() || probe(assumptions, work) != Searcher::Outcome::assumption_failed) return false;
      core = failed_assumptions();
      return true;
    };
    if (core.size() > 2) shrinks(std::vector(core), effort);
    if (core.size() > tuning::longest_minimised_core) return;
    std::vector<Atom> untried = core;
    std::ranges::stable_sort(untried, {}, [&](Atom atom) { return std::abs(costs_[atom.var].weight); });
    const std::uint64_t work = tuning::least_probe_work + 2 * effort / core.size();
    for (const Atom& left_out : untried) {
      std::vector<Atom> rest = core;
      if (std::erase(rest, left_out) > 0 && !rest.empty()) shrinks(rest, work);
    }
  }

  std::optional<VarId> define_sum(std::span<const Atom> core) {
    Cost cost{.weight = limits::magnitude, .is_waiting = true};
    LinearStep sum;
    for (const Atom& atom : core) {
      cost.weight = std::min(cost.weight, std::abs(costs_[atom.var].weight));
      cost.reach += costs_[atom.var].reach;
      sum.terms.push_back({sign_of(atom.var), atom.var});
    }
    // A proof's bits can reach further than the domains, and a spare's domain must hold all that they add up to.
    is_out_of_range_ = 4 * cost.reach > tuning::spare_magnitude;
    if (is_out_of_range_) return std::nullopt;
    const VarId defined = std::exchange(next_spare_, id_at<VarId>(index_of(next_spare_) + 1));
    const auto equation = std::make_shared<ExactRow>(ExactRow{.terms = {{1, defined}}, .is_equation = true});
    for (const auto& [sign, var] : sum.terms) {
      costs_[var].weight -= sign * cost.weight;
      equation->terms.push_back({-sign, var});
    }
    std::erase_if(terms_, [&](VarId var) { return costs_[var].weight == 0; });
    costs_[terms_.emplace_back(defined)] = cost;
    if (StepSink* const sink = findings_.sink())
      equation->step = sink->add({.kind = StepKind::definition, .linear = &sum});
    definitions_.push_back({-cost.weight, equation});
    searcher_->engine().post_derived(Linear{{}, equation->terms, Relation::equal, 0}, equation->step);
    return defined;
  }

  /// Raises the term's least value for as long as that is easy, by doubling strides.
  void raise(VarId var, std::uint64_t effort) {
    Value stride = 1, ceiling = limits::magnitude;
    while (settle() && !store().is_fixed(var) && least(var) < ceiling) {
      const Value greatest = std::min(ceiling, sign_of(var) > 0 ? store().upper(var) : -store().lower(var));
      const Value target =
          least(var) + static_cast<Value>(std::min<Wide>(stride - 1, (Wide{greatest} - least(var) - 1) / 2));
      if (probe(std::array{within(var, target)}, effort) == Searcher::Outcome::assumption_failed) {
        stride = std::min(2 * stride, tuning::spare_magnitude);
      } else {
        ceiling = target;
      }
    }
  }

  /// Gives the common searcher the bounds that the root has found for the model's own variables.
  void pass_on() {
    if (std::exchange(has_news_, false) && !is_over()) {
      is_stale_ = true;
      prepare();
    }
    common_.restart();
    if (searcher_->is_exhausted()) return common_.add_nogood({}, searcher_->refutation());
    for (; passed_ < store().end_of(Level::root) && !common_.is_exhausted();
         passed_ = id_at<Position>(index_of(passed_) + 1)) {
      const Atom atom = store()[passed_].atom;
      if (!common_.model().variables.has(atom.var) || common_.store().holds(atom)) continue;
      const StepId step = findings_.sink() != nullptr ? searcher_->reasons().root_step(passed_) : StepId::none;
      common_.add_nogood(std::array{~atom}, step);
    }
  }

  Searcher& common_;
  Searcher::Options options_;
  Findings& findings_;
  std::optional<OwnBound> own_bound_;
  bool is_built_ = false, is_interrupted_ = false, is_out_of_range_ = false;

  Model model_;
  std::optional<Searcher> searcher_;
  RestartSchedule restarts_{{.schedule = Restarts::Schedule::luby, .scale = tuning::short_search}};
  RowPropagator* rows_ = nullptr;
  std::optional<RowSum> sum_;
  std::shared_ptr<const Findings::Solution> best_;
  Position passed_{1};

  ObjectiveSum objective_{};
  std::vector<ExactRow::Multiple> definitions_;  // These turn the objective's row into one of the present terms.
  IdVector<VarId, Cost> costs_;
  std::vector<VarId> terms_;  // Those with a weight.
  VarId next_spare_{};
  Value stratum_ = 0;  // The least weight that is assumed.

  std::vector<Atom> assumptions_;
  std::size_t next_assumption_ = 0;  // Those before it are left out for now.
  bool is_prepared_ = false;         // The assumptions are up to date.
  bool is_stale_ = false;            // The objective's row may have more to say.
  bool has_news_ = false;            // There was a core since the common searcher last heard.
  bool has_searched_ = false;
  std::uint64_t start_work_ = 0, start_conflicts_ = 0, patience_end_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> core_strategy(Searcher& searcher, Searcher::Options options, Findings& findings) {
  return std::make_unique<CoreSearch>(searcher, std::move(options), findings);
}

}  // namespace putlog::solver

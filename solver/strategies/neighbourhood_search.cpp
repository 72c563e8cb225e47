// Large neighbourhood search (Shaw, 1998): most decision variables keep their values of one solution, the *centre*, and
// a short search looks for a better one among the rest.
//
// A value that has become impossible is passed over, which widens the neighbourhood just where the nogoods say that it
// is too narrow. Each kind of neighbourhood frees more variables after that has happened, and fewer after it has not.
// When nothing better turns up, a *kick* moves the centre to another solution, as good or a little worse than the best.
//
// The proof's searcher has ruled such solutions out, so this strategy has a searcher of its own, which logs nothing.
#include <random>

#include "solver/search/preferences.hpp"
#include "solver/strategies/neighbourhoods.hpp"
#include "solver/strategies/strategy.hpp"

namespace putlog::solver {
namespace {

class NeighbourhoodSearch final : public Strategy {
 public:
  NeighbourhoodSearch(const Model& model, Searcher::Options options, std::function<void(const Assignment&)> report)
      : model_(model), options_(std::move(options)), report_(std::move(report)), random_(options_.seed) {
    freed_parts_.fill(tuning::first_freed_part);
  }

  Searcher::Outcome advance(std::uint64_t work_limit) override {
    if (!searcher_) start();
    if (is_finished_) return Searcher::Outcome::paused;
    if (stage_ == Stage::between) enter_neighbourhood();
    const Branching branching{.values = visits_ / Neighbourhoods::kinds % 2 == 0 ? Branching::Values::hopeful
                                                                                 : Branching::Values::best};
    const Searcher::Outcome outcome = searcher_->search({.assumptions = assumptions_,
                                                         .brancher = stage_ == Stage::seeking ? &*kept_ : nullptr,
                                                         .branching = branching,
                                                         .conflict_limit = conflict_limit_,
                                                         .work_limit = work_limit});
    if (outcome == Searcher::Outcome::solution) {
      descend_from(searcher_->values());
    } else if (outcome == Searcher::Outcome::assumption_failed && stage_ == Stage::descending && stride_ > 1) {
      ask_for(std::max<Wide>(1, stride_ / tuning::probe_retreat));
    } else if (outcome != Searcher::Outcome::paused || searcher_->conflicts() >= conflict_limit_) {
      is_finished_ = stage_ == Stage::seeking && outcome != Searcher::Outcome::paused;
      leave_neighbourhood();
    }
    return outcome == Searcher::Outcome::interrupted ? outcome : Searcher::Outcome::paused;
  }

  void note_best(const Assignment& solution, bool /*is_own*/) override {
    if (!centre_.empty() && cost_of(solution) >= best_cost_) return;
    best_cost_ = cost_of(solution);
    centre_ = solution;
    if (stage_ != Stage::between) searcher_->restart();
    stage_ = Stage::between;
  }

  double share() const override {
    if (centre_.empty() || is_finished_) return 0;
    if (!searcher_) return 1;
    const auto drought = static_cast<double>(searcher_->work() - work_at_success_);
    const double patience = tuning::neighbourhood_patience * static_cast<double>(work_at_success_ + first_patience());
    return std::max(tuning::least_neighbourhood_share, tuning::most_neighbourhood_share / (1 + drought / patience));
  }

  std::optional<std::uint64_t> work() const override { return searcher_ ? searcher_->work() : 0; }
  const Searcher* own_searcher() const override { return searcher_ ? &*searcher_ : nullptr; }

 private:
  enum class Stage {
    between,
    seeking,     // The first solution of a neighbourhood.
    descending,  // Better ones, with the same variables kept.
  };

  Wide cost_of(const Assignment& solution) const { return sign() * Wide{solution[model_.objective]}; }
  Value sign() const { return model_.goal == Goal::minimize ? 1 : -1; }
  Atom costs_at_most(Wide cost) const { return model_.better_than(clamp_to_value(sign() * (cost + 1))); }
  std::size_t kind() const { return visits_ % Neighbourhoods::kinds; }
  std::uint64_t first_patience() const { return tuning::neighbourhood_trial_per_variable * model_.variables.size(); }

  void start() {
    neighbourhoods_.emplace(model_, options_.seed);
    searcher_.emplace(model_, options_, nullptr);
    kept_.emplace(searcher_->store());
    is_finished_ = neighbourhoods_->size() < 2;
  }

  void enter_neighbourhood() {
    const std::size_t size = neighbourhoods_->size();
    const auto freed = std::clamp<std::size_t>(
        static_cast<std::size_t>(freed_parts_[kind()] * static_cast<double>(size)), 1, size - 1);
    const std::vector<VarId>& order = neighbourhoods_->order(static_cast<Neighbourhoods::Kind>(kind()), freed, centre_);
    is_kick_ = failures_ > 0 && failures_ % tuning::failures_per_kick == 0;
    std::vector<Atom> kept;
    if (is_kick_) kept.push_back(not_equal(order.front(), centre_[order.front()]));
    for (const VarId var : order | std::views::drop(freed) | std::views::reverse)
      kept.push_back(equal(var, centre_[var]));
    kept_->prefer(std::move(kept));
    assumptions_.assign(1, costs_at_most(is_kick_ ? cost_of_kick() : cost_of(centre_) - 1));
    searcher_->activity().follow(centre_);
    conflict_limit_ = searcher_->conflicts() + tuning::conflicts_per_neighbourhood;
    stage_ = Stage::seeking;
    stride_ = 0;
  }

  Wide cost_of_kick() {
    if (failures_ < tuning::failures_before_worsening) return cost_of(centre_);
    failures_ = 0;
    const Store& store = searcher_->store();
    const Wide gap =
        best_cost_ - Wide{sign()} * (sign() > 0 ? store.lower(model_.objective) : store.upper(model_.objective));
    const double most = tuning::most_worsening * static_cast<double>(std::min(gap, magnitude(best_cost_)));
    return best_cost_ + static_cast<Wide>(std::ceil(most * std::generate_canonical<double, 32>(random_)));
  }

  void descend_from(Assignment solution) {
    if (cost_of(solution) < cost_of(centre_)) failures_ = 0;
    centre_ = std::move(solution);
    if (cost_of(centre_) < best_cost_) {
      best_cost_ = cost_of(centre_);
      work_at_success_ = searcher_->work();
      report_(centre_);
    }
    if (std::exchange(stage_, Stage::descending) == Stage::seeking) {
      for (const Atom& atom : kept_->atoms()) {
        if (atom.holds_for(centre_[atom.var])) assumptions_.push_back(atom);
      }
      assumptions_.emplace_back();
    }
    searcher_->activity().follow(centre_);
    conflict_limit_ = searcher_->conflicts() + tuning::conflicts_per_neighbourhood;
    ask_for(std::min<Wide>(stride_ == 0 ? 1 : tuning::neighbourhood_stride_factor * stride_, limits::magnitude));
  }

  /// Goes on with the same variables kept, for a solution that is better by `stride`.
  void ask_for(Wide stride) {
    stride_ = stride;
    assumptions_.back() = costs_at_most(cost_of(centre_) - stride);
    searcher_->reopen(assumptions_.back());
  }

  void leave_neighbourhood() {
    if (stage_ == Stage::seeking && !is_kick_) {
      double& part = freed_parts_[kind()];
      part = kept_->has_conceded() ? part * tuning::freed_part_factor : part / tuning::freed_part_factor;
      part = std::clamp(part, 1 / static_cast<double>(neighbourhoods_->size()), 1.0);
    }
    if (stage_ == Stage::seeking || is_kick_) ++failures_;
    ++visits_;
    stage_ = Stage::between;
    searcher_->restart();
  }

  const Model& model_;
  Searcher::Options options_;
  std::function<void(const Assignment&)> report_;
  std::mt19937_64 random_;

  // Made in the first turn, which an easy model never comes to.
  std::optional<Neighbourhoods> neighbourhoods_;
  std::optional<Searcher> searcher_;
  std::optional<Preferences> kept_;

  Assignment centre_;
  Wide best_cost_ = 0;
  bool is_finished_ = false;
  std::array<double, Neighbourhoods::kinds> freed_parts_{};
  std::uint64_t visits_ = 0, failures_ = 0, work_at_success_ = 0;

  // Of the present neighbourhood.
  Stage stage_ = Stage::between;
  bool is_kick_ = false;
  std::vector<Atom> assumptions_;
  Wide stride_ = 0;
  std::uint64_t conflict_limit_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> neighbourhood_strategy(const Model& model, Searcher::Options options,
                                                 std::function<void(const Assignment&)> report) {
  return std::make_unique<NeighbourhoodSearch>(model, std::move(options), std::move(report));
}

}  // namespace putlog::solver

// Large neighbourhood search (Shaw, 1998): most decision variables keep their values of one solution, the *centre*, and
// a short search looks for a better one among the rest, by the annotation or by activity. Each kind of neighbourhood
// frees more variables after that search has come to its end, and fewer after it has not.
//
// When nothing better turns up, a *plateau move* takes the centre to another solution that is as good, and in the end a
// *perturbation* takes it further, at any cost.
//
// The proof's searcher has ruled such solutions out, so this strategy has a searcher of its own, which logs nothing.
#include <random>

#include "solver/search/annotated.hpp"
#include "solver/search/preferences.hpp"
#include "solver/strategies/neighbourhoods.hpp"
#include "solver/strategies/strategy.hpp"

namespace putlog::solver {
namespace {

class NeighbourhoodSearch final : public Strategy {
 public:
  NeighbourhoodSearch(const Model& model, Searcher::Options options, std::function<void(const Assignment&)> report)
      : model_(model), options_(std::move(options)), report_(std::move(report)), random_(options_.seed) {
    freed_parts_.fill(tuning::freed_step);
  }

  Searcher::Outcome advance(std::uint64_t work_limit) override {
    using enum Searcher::Outcome;
    if (!searcher_) start();
    if (is_useless_) return paused;
    if (stage_ == Stage::between && !enter_neighbourhood()) return interrupted;
    const Searcher::Outcome outcome = searcher_->search({.assumptions = assumptions_,
                                                         .brancher = brancher(),
                                                         .branching = branching(),
                                                         .conflict_limit = conflict_limit_,
                                                         .work_limit = work_limit});
    if (outcome == solution) {
      descend_from(searcher_->values());
    } else if (outcome == assumption_failed && stride_ > 1) {
      ask_for(std::max<Wide>(1, stride_ / tuning::probe_retreat));
    } else if (outcome != paused || searcher_->conflicts() >= conflict_limit_) {
      leave_neighbourhood(outcome != paused);
    }
    return outcome == interrupted ? interrupted : paused;
  }

  void note_best(const Assignment& solution, bool /*is_own*/) override {
    if (!best_.empty() && cost_of(solution) >= cost_of(best_)) return;
    best_ = centre_ = solution;
    if (std::exchange(stage_, Stage::between) != Stage::between) searcher_->release_facts();
  }

  bool can_advance() const override { return !best_.empty() && !is_useless_; }
  std::optional<std::uint64_t> work() const override { return searcher_ ? searcher_->work() : 0; }
  const Searcher* own_searcher() const override { return searcher_ ? &*searcher_ : nullptr; }

 private:
  /// Each kind of neighbourhood is searched by the annotation, and by activity.
  static constexpr std::size_t variants = 2 * Neighbourhoods::kinds;

  enum class Stage {
    between,
    seeking,     // The first solution of a neighbourhood.
    descending,  // Better ones, with the same variables kept.
  };

  Wide cost_of(const Assignment& solution) const { return sign() * Wide{solution[model_.objective]}; }
  Value sign() const { return model_.goal == Goal::minimize ? 1 : -1; }
  Atom costs_at_most(Wide cost) const { return model_.better_than(clamp_to_value(sign() * (cost + 1))); }
  std::size_t kind() const { return visits_ % Neighbourhoods::kinds; }
  bool follows_annotation() const { return visits_ % variants < Neighbourhoods::kinds; }
  std::uint64_t round() const { return visits_ / variants; }
  double& freed_part() { return freed_parts_[visits_ % variants]; }

  Brancher* brancher() {
    if (stage_ == Stage::seeking && !perturbation_->atoms().empty()) return &*perturbation_;
    return follows_annotation() ? &*annotated_ : nullptr;
  }

  /// For what the annotation leaves open, or everything.
  Branching branching() const {
    return {.subject = round() / 2 % 2 == 0 ? Branching::Subject::variables : Branching::Subject::atoms,
            .values = round() % 2 == 0 ? Branching::Values::hopeful : Branching::Values::best};
  }

  /// By how much a cost lies above another, as a part of their size.
  static double excess(Wide cost, Wide other) {
    return static_cast<double>(cost - other) / static_cast<double>(1 + std::max(magnitude(cost), magnitude(other)));
  }

  void start() {
    neighbourhoods_.emplace(model_, options_.seed);
    searcher_.emplace(model_, options_, nullptr);
    perturbation_.emplace(searcher_->store());
    annotated_.emplace(model_, searcher_->store(), options_.seed);
    // An assumption bounds the objective. To bisect it as well would use up the few conflicts of a neighbourhood.
    searcher_->activity().put_last(model_.objective);
    is_useless_ = neighbourhoods_->size() < 2;
  }

  /// False if it is interrupted.
  bool enter_neighbourhood() {
    const bool is_perturbation = failures_ >= tuning::failures_per_perturbation;
    if (is_perturbation && excess(cost_of(centre_), cost_of(best_)) > tuning::most_worsening) centre_ = best_;
    const std::size_t size = neighbourhoods_->size();
    const auto freed =
        std::clamp<std::size_t>(static_cast<std::size_t>(freed_part() * static_cast<double>(size)), 1, size - 1);
    const std::span<const VarId> order =
        neighbourhoods_->order(static_cast<Neighbourhoods::Kind>(kind()), freed, centre_);
    const auto keeps = [&](VarId var) { return equal(var, centre_[var]); };

    std::vector<Atom> changes;
    assumptions_.clear();
    if (is_perturbation) {
      failures_ = 0;
      for (const VarId var : order.first(1 + random_() % freed)) changes.push_back(~keeps(var));
    } else if (failures_ == 0 || failures_ % tuning::failures_per_plateau_move != 0) {
      assumptions_ = {costs_at_most(cost_of(centre_) - 1)};
    } else {
      assumptions_ = {costs_at_most(cost_of(centre_)), ~keeps(order.front())};
    }
    perturbation_->prefer(std::move(changes));
    stage_ = Stage::seeking;
    stride_ = 0;
    follow_centre();

    std::vector<Atom> kept(size - freed);
    std::ranges::transform(order.subspan(freed), kept.begin(), keeps);
    return searcher_->fix_as_facts(kept);
  }

  void follow_centre() {
    searcher_->activity().follow(centre_);
    conflict_limit_ = searcher_->conflicts() + tuning::short_search;
  }

  void descend_from(Assignment solution) {
    const Wide gain = cost_of(centre_) - cost_of(solution);
    if (gain > 0) failures_ = 0;
    centre_ = std::move(solution);
    if (cost_of(centre_) < cost_of(best_)) report_(centre_);
    if (cost_of(centre_) <= cost_of(best_)) best_ = centre_;
    follow_centre();
    if (std::exchange(stage_, Stage::descending) == Stage::descending)
      return ask_for(std::min<Wide>(2 * gain + 1, limits::magnitude));
    for (const Atom& atom : perturbation_->atoms()) {
      if (atom.holds_for(centre_[atom.var])) assumptions_.push_back(atom);
    }
    assumptions_.emplace_back();
    ask_for(1);
  }

  /// Goes on with the same variables kept, for a solution that is better by `stride`.
  void ask_for(Wide stride) {
    stride_ = stride;
    assumptions_.back() = costs_at_most(cost_of(centre_) - stride);
    searcher_->reopen(assumptions_.back());
  }

  void leave_neighbourhood(bool is_complete) {
    const double factor = 1 + std::max(tuning::freed_step, 1 / static_cast<double>(1 + round()));
    double& part = freed_part();
    part =
        std::clamp(is_complete ? part * factor : part / factor, 1 / static_cast<double>(neighbourhoods_->size()), 1.0);
    if (stage_ == Stage::seeking) ++failures_;
    ++visits_;
    stage_ = Stage::between;
    searcher_->release_facts();
  }

  const Model& model_;
  Searcher::Options options_;
  std::function<void(const Assignment&)> report_;
  std::mt19937_64 random_;

  // Made in the first turn, which an easy model never comes to.
  std::optional<Neighbourhoods> neighbourhoods_;
  std::optional<Searcher> searcher_;
  std::optional<Preferences> perturbation_;
  std::optional<AnnotatedBrancher> annotated_;

  Assignment best_, centre_;
  bool is_useless_ = false;
  std::array<double, variants> freed_parts_{};
  std::uint64_t visits_ = 0, failures_ = 0;

  // Of the present neighbourhood.
  Stage stage_ = Stage::between;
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

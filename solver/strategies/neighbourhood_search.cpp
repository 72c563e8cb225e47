// Large neighbourhood search (Shaw, 1998): most decision variables keep their values of the best solution, and a short
// search looks for a better one among the rest.
//
// The values are kept by decisions, so nothing needs a proof but the solution. A value that has become impossible is
// passed over, which widens the neighbourhood just where the nogoods say that it is too narrow. Each kind of
// neighbourhood frees more variables after that has happened, and fewer after it has not.
#include "solver/search/objective.hpp"
#include "solver/strategies/neighbourhoods.hpp"
#include "solver/strategies/strategy.hpp"

namespace putlog::solver {
namespace {

class NeighbourhoodSearch final : public Strategy, Brancher {
 public:
  NeighbourhoodSearch(Searcher& searcher, std::uint64_t seed)
      : searcher_(searcher),
        store_(searcher.store()),
        neighbourhoods_(searcher.model(), seed),
        probe_(searcher.model(), store_, 0) {
    freed_parts_.fill(tuning::first_freed_part);
  }

  Searcher::Outcome advance(std::uint64_t work_limit) override {
    if (kept_.empty()) choose_neighbourhood();
    const std::uint64_t before = searcher_.work();
    const Branching branching{.values = visits_ / Neighbourhoods::kinds % 2 == 0 ? Branching::Values::hopeful
                                                                                 : Branching::Values::best};
    const Searcher::Outcome outcome = searcher_.search(
        {.brancher = this, .branching = branching, .conflict_limit = conflict_limit_, .work_limit = work_limit});
    work_since_success_ += searcher_.work() - before;
    if (outcome == Searcher::Outcome::paused && searcher_.conflicts() >= conflict_limit_) leave_neighbourhood();
    return outcome;
  }

  void begin_turn() override { kept_.clear(); }

  void note_best(const Assignment& solution, bool is_own) override {
    best_ = solution;
    if (is_own || work_at_success_ == 0) {
      work_at_success_ = searcher_.work();
      work_since_success_ = 0;
    }
    if (is_own) probe_.count_solution();
    for (Atom& atom : kept_) atom.value = solution[atom.var];
    passed_ = 0;
    was_widened_ = false;
    conflict_limit_ = searcher_.conflicts() + tuning::conflicts_per_neighbourhood;
  }

  double share() const override {
    if (best_.empty() || neighbourhoods_.size() < 2) return 0;
    const double drought = static_cast<double>(work_since_success_) / static_cast<double>(work_at_success_ + 1);
    return std::max(tuning::least_neighbourhood_share,
                    tuning::most_neighbourhood_share / (1 + drought / tuning::neighbourhood_patience));
  }

 private:
  std::size_t kind() const { return visits_ % Neighbourhoods::kinds; }

  void choose_neighbourhood() {
    const auto wanted = static_cast<std::size_t>(freed_parts_[kind()] * static_cast<double>(neighbourhoods_.size()));
    const std::size_t freed = std::clamp<std::size_t>(wanted, 1, neighbourhoods_.size() - 1);
    const std::vector<VarId>& order = neighbourhoods_.order(static_cast<Neighbourhoods::Kind>(kind()), freed, best_);
    for (const VarId var : order | std::views::drop(freed) | std::views::reverse)
      kept_.push_back(equal(var, best_[var]));
    passed_ = 0;
    was_widened_ = false;
    conflict_limit_ = searcher_.conflicts() + tuning::conflicts_per_neighbourhood;
  }

  void leave_neighbourhood() {
    double& part = freed_parts_[kind()];
    part = was_widened_ ? part * tuning::freed_part_factor : part / tuning::freed_part_factor;
    part = std::clamp(part, 1 / static_cast<double>(neighbourhoods_.size()), 1.0);
    ++visits_;
    kept_.clear();
    probe_.retreat();
    searcher_.restart();
  }

  std::optional<Atom> choose() override {
    std::uint64_t next = passed_;
    for (; next < kept_.size() && (store_.holds(kept_[next]) || store_.holds(~kept_[next])); ++next) {
      was_widened_ |= !store_.holds(kept_[next]);
    }
    // One past the end stands for the probe.
    if (next == kept_.size()) {
      store_.set_reversibly(passed_, next + 1);
      return probe_.choose();
    }
    if (next != passed_) store_.set_reversibly(passed_, next);
    return next < kept_.size() ? std::optional(kept_[next]) : std::nullopt;
  }

  Searcher& searcher_;
  Store& store_;
  Neighbourhoods neighbourhoods_;
  ObjectiveProbe probe_;
  Assignment best_;
  std::array<double, Neighbourhoods::kinds> freed_parts_{};
  std::size_t visits_ = 0;
  std::uint64_t work_at_success_ = 0, work_since_success_ = 0;

  // Of the present neighbourhood.
  std::vector<Atom> kept_;
  std::uint64_t passed_ = 0;  // Among `kept_`; restored on backtracking.
  bool was_widened_ = false;
  std::uint64_t conflict_limit_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> neighbourhood_strategy(Searcher& searcher, std::uint64_t seed) {
  return std::make_unique<NeighbourhoodSearch>(searcher, seed);
}

}  // namespace putlog::solver

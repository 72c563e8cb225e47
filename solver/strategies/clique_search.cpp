// The colouring bound of the algorithms for a largest clique (Tomita and Seki, 2003), for any objective whose cheap
// choices exclude each other. The open choices are split greedily into classes, each of which allows one. Weights are
// split as they go. If the classes cannot save enough, the sum of their rows fails; otherwise the search makes the
// choice that was coloured last.
#include "solver/rows/exclusions.hpp"
#include "solver/rows/model_rows.hpp"
#include "solver/rows/row_propagator.hpp"
#include "solver/rows/tuning.hpp"
#include "solver/strategies/bounding.hpp"

namespace putlog::solver {
namespace {

class CliqueSearch final : public Strategy, Brancher {
 public:
  explicit CliqueSearch(Searcher& searcher)
      : searcher_(searcher),
        model_(searcher.model()),
        store_(searcher.store()),
        rows_(RowPropagator::add_to(searcher.engine())),
        sum_(model_) {}

  Searcher::Outcome advance(std::uint64_t work_limit) override {
    if (!std::exchange(is_built_, true)) build();
    return can_advance() ? searcher_.search({.brancher = this, .work_limit = work_limit}) : Searcher::Outcome::paused;
  }

  bool can_advance() const override { return !is_built_ || exclusions_; }
  std::optional<OwnBound> own_bound() const override { return own_bound_; }

 private:
  struct Class {
    Value weight;
    std::size_t end;  // Of its members.
  };

  void build() {
    objective_ = objective_sum_of(model_);
    std::vector<Term> costs = objective_.costs;
    const auto is_choice = [&](const Term& cost) { return model_.domain(cost.var).hull() == Interval{0, 1}; };
    if (costs.size() < 2 || costs.size() > tuning::most_graph_vertices || !std::ranges::all_of(costs, is_choice))
      return;
    exclusions_.emplace(rows_.domains(), relaxation_of(model_, {rows_.domains(), &searcher_.reasons()}));
    take_choices(costs);
    // Heavy choices first, then those that exclude the fewest.
    HashMap<VarId, std::size_t> degrees;
    for (std::size_t place = 0; place < costs.size(); ++place) degrees[costs[place].var] = graph_[place].count();
    std::ranges::stable_sort(
        costs, {}, [&](const Term& cost) { return std::pair(-std::abs(cost.coefficient), degrees[cost.var]); });
    take_choices(costs);

    // With classes of less than three on average, the relaxation does as well.
    Wide open = 0;
    for (const Term& cost : costs) open += store_.is_fixed(cost.var) ? 0 : magnitude(cost.coefficient);
    if (3 * colour() <= 2 * open) exclusions_.reset();
  }

  void take_choices(std::span<const Term> costs) {
    choices_.clear();
    weights_.clear();
    for (const auto& [coefficient, var] : costs) {
      choices_.push_back(choice_of(var, coefficient < 0));
      weights_.push_back(std::abs(coefficient));
    }
    graph_ = exclusions_->graph_of(choices_);
  }

  /// The cost that the classes add to that of making every open choice.
  Wide colour() {
    uncoloured_.resize(choices_.size());
    for (std::size_t place = 0; place < choices_.size(); ++place)
      uncoloured_[place] = !store_.is_fixed(variable_of(choices_[place]));
    left_ = weights_;
    classes_.clear();
    members_.clear();
    Wide added = 0;
    while (uncoloured_.any()) {
      const std::size_t begin = members_.size();
      Value weight = limits::magnitude;
      candidates_ = uncoloured_;
      for (std::size_t next = candidates_.find_first(); next != VertexSet::npos; next = candidates_.find_next(next)) {
        weight = std::min(weight, left_[members_.emplace_back(next)]);
        candidates_ &= graph_[next];
      }
      for (const std::size_t member : std::span(members_).subspan(begin))
        uncoloured_[member] = (left_[member] -= weight) > 0;
      classes_.push_back({weight, members_.size()});
      added += Wide{weight} * (members_.size() - begin - 1);
    }
    searcher_.engine().charge(choices_.size() / 4 + members_.size() * (1 + candidates_.num_blocks() / 16));
    return added;
  }

  void note_bound(Wide added) {
    const auto unit = static_cast<double>(std::abs(objective_.objective.coefficient));
    const double start = least_by_terms(objective_, store_);
    if (!own_bound_) own_bound_ = {start};
    own_bound_->reach(start + static_cast<double>(added) / unit);
  }

  bool strengthen() override {
    const Wide added = colour();
    const bool fails = added > slack_of(*objective_.row, rows_.domains());
    if (!fails && (store_.level() != Level::root || std::exchange(root_end_, store_.end()) == store_.end()))
      return true;
    if (store_.level() == Level::root) note_bound(added);
    sum_.add(1, objective_.row);
    std::vector<Choice> clique;
    for (std::size_t member = 0; const auto& [weight, end] : classes_) {
      for (clique.clear(); member < end; ++member) clique.push_back(choices_[members_[member]]);
      if (clique.size() > 1) sum_.add(weight, exclusions_->at_most_one(clique));
      searcher_.engine().charge(clique.size() * clique.size());
    }
    const RowRef row = sum_.take();
    return !row || rows_.apply(row, "colouring", store_);
  }

  std::optional<Atom> choose() override {
    if (members_.empty()) return std::nullopt;
    const Choice last = choices_[members_.back()];
    return is_upper(last) ? is_true(variable_of(last)) : is_false(variable_of(last));
  }

  Searcher& searcher_;
  const Model& model_;
  Store& store_;
  RowPropagator& rows_;
  RowSum sum_;

  bool is_built_ = false;
  ObjectiveSum objective_{};
  std::optional<Exclusions> exclusions_;
  std::vector<Choice> choices_;
  std::vector<Value> weights_;
  std::vector<VertexSet> graph_;
  std::optional<OwnBound> own_bound_;
  Position root_end_ = Position::never;  // When the root last had its bound.

  // Of the last colouring.
  VertexSet uncoloured_, candidates_;
  std::vector<Value> left_;
  std::vector<Class> classes_;
  std::vector<std::size_t> members_;
};

}  // namespace

std::unique_ptr<Strategy> clique_strategy(Searcher& searcher) { return std::make_unique<CliqueSearch>(searcher); }

}  // namespace putlog::solver

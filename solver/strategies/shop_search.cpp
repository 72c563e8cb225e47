// Tabu search on the job shop within a model. A searcher of its own makes a solution of each better schedule, if the
// model's other constraints allow that.
#include "solver/scheduling/tabu.hpp"
#include "solver/strategies/strategy.hpp"

namespace putlog::solver {
namespace {

class ShopSearch final : public Strategy {
 public:
  ShopSearch(const Model& model, Shop shop, Searcher::Options options, std::function<void(const Assignment&)> report)
      : model_(model), shop_(std::move(shop)), options_(std::move(options)), report_(std::move(report)) {}

  Searcher::Outcome advance(std::uint64_t work_limit) override {
    // Its turn lasts while it improves, since other strategies would spend theirs on a bound that is soon out of date.
    for (Value before = INT64_MAX; tabu_->best().makespan() < before;) {
      if (options_.should_stop()) return Searcher::Outcome::interrupted;
      before = tabu_->best().makespan();
      for (std::uint64_t done = work_, work = 1; done < work_limit && work > 0; done += work) work = tabu_->step();
    }
    work_ = std::max(work_, work_limit);
    if (tabu_->best().makespan() < tried_) complete(tabu_->best());
    return Searcher::Outcome::paused;
  }

  void note_best(const Assignment& solution, bool /*is_own*/) override {
    if (tabu_ && tabu_->best().makespan() <= solution[model_.objective]) return;
    IdVector<EventId, std::uint32_t> options;
    IdVector<EventId, Value> times;
    for (const Shop::Event& event : shop_.events) {
      const auto chosen = std::ranges::find_if(event.options, [&](const Shop::Option& option) {
        const std::vector<VarId>& presences = shop_.machines[option.machine]->presences;
        return presences.empty() || solution[presences[option.task]] > 0;
      });
      options.push_back(chosen == event.options.end() ? 0 : static_cast<std::uint32_t>(chosen - event.options.begin()));
      times.push_back(solution[event.var]);
    }
    Schedule schedule(shop_, options, times);
    if (!schedule.update()) return;
    tabu_ ? tabu_->adopt(schedule) : void(tabu_.emplace(shop_, schedule, options_.seed));
    tried_ = solution[model_.objective];
  }

  bool can_advance() const override { return tabu_ && failures_ < tuning::most_useless_schedules; }
  std::optional<std::uint64_t> work() const override { return work_; }

 private:
  void complete(const Schedule& schedule) {
    tried_ = schedule.makespan();
    std::vector<Atom> assumptions{at_most(model_.objective, tried_)};
    for (const EventId event : shop_.events.ids()) {
      if (shop_.events[event].options.empty()) continue;
      const Shop::Option& option = schedule.option_of(event);
      const std::vector<VarId>& presences = shop_.machines[option.machine]->presences;
      if (!presences.empty()) assumptions.push_back(is_true(presences[option.task]));
      assumptions.push_back(equal(shop_.events[event].var, schedule[event].head));
    }
    if (!searcher_) searcher_.emplace(model_, options_, nullptr);
    const std::uint64_t before = searcher_->work();
    const bool is_solved = searcher_->search({.assumptions = assumptions,
                                              .conflict_limit = searcher_->conflicts() + tuning::short_search}) ==
                           Searcher::Outcome::solution;
    if (is_solved) report_(searcher_->values());
    failures_ = is_solved ? 0 : failures_ + 1;
    searcher_->restart();
    work_ += searcher_->work() - before;
  }

  const Model& model_;
  Shop shop_;
  Searcher::Options options_;
  std::function<void(const Assignment&)> report_;
  std::optional<TabuSearch> tabu_;
  std::optional<Searcher> searcher_;
  Value tried_ = 0;  // The makespan that a schedule must beat.
  std::uint64_t work_ = 0, failures_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> shop_strategy(const Model& model, Searcher::Options options,
                                        std::function<void(const Assignment&)> report) {
  std::optional<Shop> shop = shop_of(model);
  return shop ? std::make_unique<ShopSearch>(model, std::move(*shop), std::move(options), std::move(report)) : nullptr;
}

}  // namespace putlog::solver

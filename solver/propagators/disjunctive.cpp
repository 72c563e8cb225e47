// Pairwise precedences, which learning makes strong, and overload checking near the root.
#include "model/reasoning/overload.hpp"
#include "model/reasoning/stacks.hpp"
#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

class OverloadNearRoot final : public Propagator {
 public:
  explicit OverloadNearRoot(const Disjunctive& disjunctive) : part_{disjunctive.starts, disjunctive.durations, {}} {}

  bool propagate(Store& store) override {
    return index_of(store.level()) > tuning::deepest_overload || !find_overload(part_, store) || store.fail(0);
  }

  std::string_view explain(Explanation& reason) override {
    const Overload overload = find_overload(part_, reason).value();
    for (const std::size_t task : overload.tasks) {
      reason.add(at_least(part_.starts[task], clamp_to_value(overload.begin)));
      reason.add(at_most(part_.starts[task], clamp_to_value(overload.end - part_.durations[task])));
    }
    return "overload";
  }

 private:
  Disjunctive part_;  // Without its precedences.
};

void post_overload(const Disjunctive& disjunctive, Engine& engine) {
  engine.add(std::make_unique<OverloadNearRoot>(disjunctive), Cost::high);
  engine.subscribe(disjunctive.starts, Change::removal);
}

}  // namespace

void post(const Disjunctive& disjunctive, Engine& engine) {
  for (const Linear& precedence : disjunctive.precedences) post(precedence, engine);
  post_overload(disjunctive, engine);
}

void post_stacks(const Constraint& constraint, Engine& engine) {
  for (const Stack& stack : stacks_of(constraint, engine.model())) post_overload(stack.tasks, engine);
}

}  // namespace putlog::solver

// A row of a 0-1 program in integers of any size. An atom must hold if its weight is more than the row can spare.
#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

class LargeSumPropagator final : public Propagator {
 public:
  explicit LargeSumPropagator(const LargeSum& large) : large_(large) {}

  bool propagate(Store& store) override {
    Integer slack = -large_.at_least;
    for (const auto& [weight, atom] : large_.terms) {
      if (!store.holds(~atom)) slack += weight;
    }
    if (slack.is_negative()) return store.fail(0);
    for (const auto& [weight, atom] : large_.terms) {
      if (!store.holds(atom) && !store.holds(~atom) && weight > slack && !store.infer(atom, 0)) return false;
    }
    return true;
  }

  std::string_view explain(Explanation& reason) override {
    for (const LargeSum::Weighted& term : large_.terms) {
      if (reason.held(~term.atom)) reason.add(~term.atom);
    }
    return "large_sum";
  }

 private:
  const LargeSum& large_;
};

}  // namespace

void post(const LargeSum& large, Engine& engine) {
  engine.add(std::make_unique<LargeSumPropagator>(large), Cost::medium);
  for (const LargeSum::Weighted& term : large.terms) engine.subscribe(~term.atom);
}

}  // namespace putlog::solver

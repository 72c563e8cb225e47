// Every row of the table against brute force, with every propagation justified and checked by VeriPB.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "harness/pipeline.hpp"
#include "harness/program.hpp"
#include "model/read_model.hpp"
#include "solver/engine/engine.hpp"

namespace putlog::testing {
namespace {

class EachConstraint : public ::testing::TestWithParam<std::size_t> {
 protected:
  static const Spec& spec() { return all_specs()[GetParam()]; }
};

/// Search in a different order for each seed, so that every kind of atom turns up in reasons.
std::string varied_search(const Instance& instance, int seed) {
  const std::vector<std::string> choices = {"indomain_random", "indomain_split", "indomain_max", "indomain_median"};
  std::vector<std::string> vars(instance.domains().size());
  for (std::size_t var = 0; var < vars.size(); ++var) vars[var] = Instance::name(var);
  std::ranges::shuffle(vars, std::mt19937(static_cast<unsigned>(seed)));
  return fmt::format(":: int_search([{}], {}, {}, complete) satisfy", fmt::join(vars, ","),
                     seed % 3 == 0 ? "anti_first_fail" : "input_order",
                     choices[static_cast<std::size_t>(seed) % choices.size()]);
}

TEST_P(EachConstraint, EnumeratesAsBruteForceDoesAndVerifies) {
  std::vector<Form> forms{Form::plain};
  if (spec().has_reified_forms) forms.insert(forms.end(), {Form::reified, Form::implied});
  std::size_t solutions = 0;
  std::set<std::string> rules;
  for (const Form form : forms) {
    for (int seed = 0; seed < seeds(36, 600) / std::ssize(forms); ++seed) {
      Instance instance(static_cast<std::uint64_t>(seed), seed % 2 == 0 ? 0 : 25);
      instance.post(spec(), form);
      const std::string flatzinc = instance.flatzinc(varied_search(instance, seed));
      SCOPED_TRACE(flatzinc);
      const std::vector<Numbers> expected = instance.solutions();
      Outcome outcome;
      ASSERT_NO_THROW(outcome = certify(flatzinc));
      ASSERT_EQ(outcome.solutions, expected);
      ASSERT_EQ(outcome.answer.solutions, expected.size());
      solutions += expected.size();
      for (const auto& [rule, count] : outcome.rules) rules.insert(rule);
    }
  }
  EXPECT_GT(solutions, 0U) << "the row's instances are all unsatisfiable, so they test too little";
  EXPECT_THAT(rules, ::testing::IsSupersetOf(spec().rules));
}

/// A value is promised to go only if another constraint could notice, so each variable gets an idle one that could.
Model with_values_read(const Instance& instance) {
  Model model = parse_model({"model.fzn", instance.flatzinc()});
  for (const Output& output : model.outputs) {
    const Atom atom = equal(output.vars.front(), 0);
    model.constraints.emplace_back().parts.emplace_back(Clause{{atom, ~atom}});
  }
  return model;
}

/// Follows random decisions, with backtracking, and holds each fixpoint against the solutions.
class ConsistencyWalk {
 public:
  ConsistencyWalk(Instance& instance, const Spec& spec)
      : instance_(instance), spec_(spec), model_(with_values_read(instance)), engine_(model_) {
    for (const Output& output : model_.outputs) vars_.push_back(output.vars.front());
    // Bounds consistency looks for support between the bounds, whatever the holes.
    supports_ = spec.promise == Promise::bounds ? instance.without_holes().solutions() : instance.solutions();
  }

  void run() {
    solver::Store& store = engine_.store();
    for (int step = 0; step < 12 && !::testing::Test::HasFailure(); ++step) {
      const bool is_consistent = engine_.propagate([] { return false; }) == solver::Engine::Outcome::fixpoint;
      if (is_consistent) check_fixpoint();
      std::vector<VarId> open = vars_;
      std::erase_if(open, [&](VarId var) { return store.is_fixed(var); });
      if (is_consistent && !open.empty() && instance_.chance(80)) {
        decide_on(open[static_cast<std::size_t>(instance_.between(0, std::ssize(open) - 1))]);
      } else if (store.level() == solver::Level::root) {
        return;
      } else {
        store.backtrack(
            id_at<solver::Level>(static_cast<std::size_t>(instance_.between(0, index_of(store.level()) - 1))));
      }
    }
  }

 private:
  void decide_on(VarId var) {
    solver::Store& store = engine_.store();
    const Value value = store.next_value(var, instance_.between(store.lower(var), store.upper(var)) - 1);
    const Atom atom{var, static_cast<Comparison>(instance_.between(0, 3)), value};
    store.decide(store.holds(atom) ? not_equal(var, value) : atom);
  }

  bool is_within_store(const Numbers& values) {
    const solver::Store& store = engine_.store();
    for (std::size_t i = 0; i < vars_.size(); ++i) {
      const Interval bounds{store.lower(vars_[i]), store.upper(vars_[i])};
      if (!(spec_.promise == Promise::bounds ? bounds.contains(values[i]) : store.contains(vars_[i], values[i])))
        return false;
    }
    return true;
  }

  void check_fixpoint() {
    const solver::Store& store = engine_.store();
    std::vector<std::set<Number>> supported(vars_.size());
    for (const Numbers& values : supports_) {
      if (!is_within_store(values)) continue;
      for (std::size_t i = 0; i < vars_.size(); ++i) supported[i].insert(values[i]);
    }
    for (std::size_t i = 0; i < vars_.size(); ++i) {
      store.for_each_value(vars_[i], [&](Value value) {
        const bool is_bound = value == store.lower(vars_[i]) || value == store.upper(vars_[i]);
        if (!is_bound && spec_.promise == Promise::bounds) return;
        EXPECT_TRUE(supported[i].contains(value))
            << Instance::name(i) << " keeps " << value << " at level " << index_of(store.level());
      });
    }
  }

  Instance& instance_;
  const Spec& spec_;
  Model model_;
  solver::Engine engine_;
  std::vector<VarId> vars_;
  std::vector<Numbers> supports_;
};

class EachPromise : public EachConstraint {};

std::vector<std::size_t> rows_with(bool needs_promise) {
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < all_specs().size(); ++row) {
    if (!needs_promise || all_specs()[row].promise != Promise::none) rows.push_back(row);
  }
  return rows;
}

std::string name_of_row(const ::testing::TestParamInfo<std::size_t>& row) {
  return fmt::format("{}_{}", all_specs()[row.param].predicate, row.param);
}

TEST_P(EachPromise, PropagatesAsStronglyAsTheDocsSay) {
  for (int seed = 0; seed < seeds(30, 600) && !HasFailure(); ++seed) {
    Instance instance(static_cast<std::uint64_t>(seed), 0);
    instance.post(spec(), Form::plain);
    SCOPED_TRACE(instance.flatzinc());
    ConsistencyWalk(instance, spec()).run();
  }
}

INSTANTIATE_TEST_SUITE_P(Table, EachConstraint, ::testing::ValuesIn(rows_with(false)), name_of_row);
INSTANTIATE_TEST_SUITE_P(Table, EachPromise, ::testing::ValuesIn(rows_with(true)), name_of_row);

}  // namespace
}  // namespace putlog::testing

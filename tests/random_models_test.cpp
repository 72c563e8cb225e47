// Seeded models that mix every constraint, for all four kinds of answer, trimmed and untrimmed.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "harness/pipeline.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

constexpr int shards = 4;

class RandomModels : public ::testing::TestWithParam<int> {};

const std::string& pick(Instance& instance, const std::vector<std::string>& choices) {
  return choices[static_cast<std::size_t>(instance.between(0, std::ssize(choices) - 1))];
}

std::string random_annotations(Instance& instance) {
  if (instance.chance(30)) return "";
  std::vector<std::string> vars;
  for (std::size_t var = 0; var < instance.domains().size(); ++var) {
    if (instance.chance(70)) vars.push_back(Instance::name(var));
  }
  const std::string variable_choice =
      pick(instance, {"input_order", "first_fail", "anti_first_fail", "smallest", "largest", "occurrence",
                      "most_constrained", "max_regret", "dom_w_deg"});
  const std::string value_choice = pick(
      instance, {"indomain_min", "indomain_max", "indomain_middle", "indomain_median", "indomain_random",
                 "indomain_split", "indomain_reverse_split", "indomain_interval", "outdomain_min", "outdomain_max"});
  const std::string restarts = pick(instance, {"restart_none", "restart_luby(1)", "restart_constant(3)",
                                               "restart_linear(2)", "restart_geometric(1.5, 2)"});
  return fmt::format(":: seq_search([int_search([{}], {}, {}, complete)]) :: {} ", fmt::join(vars, ","),
                     variable_choice, value_choice, restarts);
}

struct Trial {
  Instance instance;
  std::vector<Numbers> solutions = instance.solutions();
  std::string annotations = random_annotations(instance);
  SolveOptions solving{.free_search = instance.chance(25),
                       .seed = static_cast<std::uint64_t>(instance.between(0, 3)),
                       .log_all = instance.chance(30)};
  ElaborateOptions elaborating{.trim = instance.chance(50),
                               .naming = instance.chance(20) ? Naming::readable : Naming::compact,
                               .segment_bytes = instance.chance(15) ? std::optional<std::uint64_t>(400) : std::nullopt};

  Outcome run(const std::string& goal, const std::vector<bool>& is_output = {}) const {
    const std::string flatzinc = instance.flatzinc(annotations + goal, is_output);
    try {
      return certify(flatzinc, solving, elaborating);
    } catch (const std::exception& error) {
      throw std::runtime_error(fmt::format("{}\n{}", error.what(), flatzinc));
    }
  }

  void satisfy() const {
    const Outcome outcome = run("satisfy");
    ASSERT_EQ(outcome.answer.status, solutions.empty() ? Status::unsat : Status::sat);
    EXPECT_THAT(outcome.solutions, ::testing::IsSubsetOf(solutions));
  }

  void optimise(bool minimising) {
    const auto objective = static_cast<std::size_t>(instance.between(0, std::ssize(instance.domains()) - 1));
    const Outcome outcome = run((minimising ? "minimize " : "maximize ") + Instance::name(objective));
    ASSERT_EQ(outcome.answer.status, solutions.empty() ? Status::unsat : Status::optimal);
    std::set<Number> reached;
    for (const Numbers& solution : solutions) reached.insert(solution[objective]);
    EXPECT_EQ(outcome.answer.objective,
              reached.empty() ? std::nullopt : std::optional(minimising ? *reached.begin() : *reached.rbegin()));
  }

  void enumerate() {
    std::vector<bool> is_output;
    while (is_output.size() < instance.domains().size()) is_output.push_back(instance.chance(70));
    std::set<Numbers> projections;
    for (const Numbers& solution : solutions) {
      Numbers outputs;
      for (std::size_t var = 0; var < solution.size(); ++var) {
        if (is_output[var]) outputs.push_back(solution[var]);
      }
      projections.insert(outputs);
    }
    solving.all_solutions = true;
    const Outcome outcome = run("satisfy", is_output);
    EXPECT_EQ(outcome.answer.status, solutions.empty() ? Status::unsat : Status::all_solutions);
    EXPECT_EQ(outcome.solutions, std::vector(projections.begin(), projections.end()));
  }
};

TEST_P(RandomModels, AgreeWithBruteForceAndVerify) {
  for (int seed = GetParam(); seed < seeds(400, 20'000) && !HasFailure(); seed += shards) {
    Trial trial{random_model(seed)};
    SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, trial.instance.flatzinc(trial.annotations + "...")));
    switch (seed / shards % 4) {
      case 0: trial.satisfy(); break;
      case 1: trial.optimise(seed % 2 == 0); break;
      default: trial.enumerate(); break;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Shard, RandomModels, ::testing::Range(0, shards));

}  // namespace
}  // namespace putlog::testing

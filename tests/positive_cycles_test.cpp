// Cycles of differences on domains far too wide to walk.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "harness/pipeline.hpp"
#include "harness/steps.hpp"

namespace putlog::testing {
namespace {

std::string wide_variables(int count, Number lower = -1'000'000'000'000) {
  std::string text;
  for (int var = 0; var < count; ++var) text += fmt::format("var {}..1000000000000: x{};\n", lower + var, var);
  return text;
}

TEST(PositiveCycles, AreRefutedOnAnyDomain) {
  for (const char* const constraints : {
           "int_lt(x0, x1); constraint int_lt(x1, x2); constraint int_le(x2, x0)",
           "int_lin_eq([2, -2], [x0, x1], 1)",
           "int_lin_le([1, 1], [x0, x1], 4); constraint int_lin_le([-3, -3], [x0, x1], -13)",
           "int_max(x0, x1, x2); constraint int_lt(x2, x0)",
           "int_min(x0, x1, x2); constraint int_lt(x1, x2)",
           "int_abs(x0, x1); constraint int_lt(x1, x0)",
           R"(fzn_disjunctive_strict([x0, x1], [5, 5]); constraint int_lin_le([1, -1], [x0, x1], 4);
              constraint int_lin_le([-1, 1], [x0, x1], 4))",
       }) {
    const std::string model = fmt::format("{}constraint {};\nsolve satisfy;", wide_variables(3), constraints);
    EXPECT_EQ(certify(model, {}, {}).answer.status, Status::unsat) << constraints;
  }
}

/// If switch `guard` is on: `weight * (x[to] - x[from]) + tilt * switch[tilted] >= least`.
struct GuardedGap {
  Number guard, from, to, weight, tilt, tilted, least;
};

constexpr int lap_variables = 4, lap_switches = 4;

/// Longest paths settle unless a cycle gains ground.
bool has_schedule(const std::vector<GuardedGap>& gaps, const Numbers& switches) {
  const auto at = [](auto& numbers, Number place) -> auto& { return numbers[static_cast<std::size_t>(place)]; };
  Numbers x(lap_variables, 0);
  for (int round = 0; round <= lap_variables; ++round) {
    const Numbers before = x;
    for (const GuardedGap& gap : gaps) {
      while (at(switches, gap.guard) == 1 &&
             gap.weight * (at(x, gap.to) - at(x, gap.from)) + gap.tilt * at(switches, gap.tilted) < gap.least) {
        ++at(x, gap.to);
      }
    }
    if (x == before) return true;
  }
  return false;
}

std::string switched_model(const std::vector<GuardedGap>& gaps, Number lower) {
  std::string text = wide_variables(lap_variables, lower);
  for (int i = 0; i < lap_switches; ++i) {
    text += fmt::format("var bool: b{0};\nvar 0..1: s{0} :: output_var;\nconstraint bool2int(b{0}, s{0});\n", i);
  }
  for (const auto& [guard, from, to, weight, tilt, tilted, least] : gaps) {
    text += fmt::format("constraint int_lin_le_imp([{}, {}, {}], [x{}, x{}, s{}], {}, b{});\n", weight, -weight, -tilt,
                        from, to, tilted, -least, guard);
  }
  return text + "solve satisfy;\n";
}

TEST(PositiveCycles, LeaveExactlyTheSwitchesThatHaveASchedule) {
  for (int seed = 0; seed < seeds(40, 2000) && !HasFailure(); ++seed) {
    Instance random(static_cast<std::uint64_t>(seed), 60);
    std::vector<GuardedGap> gaps(7);
    for (GuardedGap& gap : gaps) {
      const Number from = random.between(0, lap_variables - 1);
      gap = {.guard = random.between(0, lap_switches - 1),
             .from = from,
             .to = (from + random.between(1, lap_variables - 1)) % lap_variables,
             .weight = random.between(1, 3),
             .tilt = random.between(-3, 3),
             .tilted = random.between(0, lap_switches - 1),
             .least = random.between(-4, 4)};
    }
    std::vector<Numbers> expected;
    for (Number bits = 0; bits < 1 << lap_switches; ++bits) {
      const Numbers switches{bits >> 3, bits >> 2 & 1, bits >> 1 & 1, bits & 1};
      if (has_schedule(gaps, switches)) expected.push_back(switches);
    }
    const std::string model = switched_model(gaps, seed % 2 == 0 ? 7 : -1'000'000'000);
    const ElaborateOptions elaborating{.trim = seed % 3 != 0, .chunk_weight = seed % 5 == 0 ? 1U : 400'000U};
    EXPECT_EQ(certify(model, {.all_solutions = true}, elaborating).solutions, expected) << model;
  }
}

TEST(PositiveCycles, AreRefusedWhenWrongByOne) {
  const auto verdict = [](const std::string& least_lag) {
    HandWritten steps(wide_variables(2) + "var 0..9: lag;\nconstraint int_lin_le([1, -1, 1], [x0, x1, lag], 0);\n" +
                      "constraint int_lin_le([1, -1], [x1, x0], 3);\nsolve satisfy;");
    steps.nogood(least_lag, {steps.inference(1, "x0>=0 lag>=4", "x1>=4"), steps.inference(2, "x1>=4", "x0>=1")});
    return steps.verdict();
  };
  EXPECT_EQ(verdict("lag>=4"), "verified");
  EXPECT_THAT(
      verdict("lag>=3"),
      ::testing::StartsWith("step 3 cannot be justified: the antecedents of this nogood do not refute lag >= 3"));
}

}  // namespace
}  // namespace putlog::testing

// MiniZinc models whose floats follow from integers.
#include <gmock/gmock.h>

#include "harness/instance.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

std::string verdict_on(const std::string& model) {
  const Workspace folder;
  return certify_json({folder.file("m.mzn", model), "--verified"})["verdict"];
}

TEST(Decimals, AreReadAsTheyWereMeant) {
  const std::vector<std::pair<std::string, std::string>> rows = {
      {"var 0..9: n; constraint 0.7 * n + 0.1 <= 2.2; solve maximize n;", "3"},
      {"var 0..9: n; var 0..9: m; constraint 0.1 * (n + m) + 2.2 < 2.9; solve maximize n + m;", "6"},
      {"var 0..300: n; solve maximize 0.29 * n - 0.5;", "86.5"},
      {"var 1..7: n; solve maximize n / 3;", "7/3"},
      {"var -3..3: n; solve minimize abs(n * 0.4 - 0.5) + max(0.05, 0.1 * n);", "0.2"},
      {"var 1..3: i; var 1..4: n; constraint [1.1, 0.35, 2.0][i] * n >= 1.3; solve minimize [1.1, 0.35, 2.0][i] * n;",
       "1.4"},
      {"var 0..9: n; var 0.0..2.45: cost = 0.35 * n; solve maximize cost;", "2.45"},
  };
  for (const auto& [model, optimum] : rows) {
    EXPECT_THAT(verdict_on(model), StartsWith("the optimum is " + optimum + "; a float of over 12 digits is read as"))
        << model;
  }
}

TEST(Decimals, StandInTheReportInTheUsersUnits) {
  const nlohmann::json report = certify_json({source_folder / "tests/formats/decimals.fzn", "--verified"});
  EXPECT_EQ(report["objective"], 8.25);
  EXPECT_EQ(report["bound"], 8.25);
  EXPECT_EQ(report["solution"]["price"], 2.75);
}

/// In hundredths, brute force is exact.
TEST(Decimals, SeededModelsAgreeWithBruteForce) {
  const Workspace folder;
  for (int seed = 0; seed < seeds(12, 2000); ++seed) {
    Instance dice(static_cast<std::uint64_t>(seed), 0);
    Numbers cents(7);
    for (Number& number : cents) number = dice.between(-30, 30) * (dice.chance(50) ? 10 : 7);
    // So that the row is often tight.
    cents[3] = cents[0] * dice.between(-2, 4) + cents[1] * dice.between(0, 3) + cents[2];
    const bool is_strict = dice.chance(30);
    std::optional<Number> best;
    for (Number x = -2; x <= 4; ++x) {
      for (Number y = 0; y <= 3; ++y) {
        const Number gain = cents[4] * x + cents[5] * y + cents[6];
        if (cents[0] * x + cents[1] * y + cents[2] + (is_strict ? 1 : 0) <= cents[3])
          best = std::max(best.value_or(gain), gain);
      }
    }
    const auto at = [&](std::size_t place) { return fmt::format("({:.2f})", static_cast<double>(cents[place]) / 100); };
    const std::string model = fmt::format(
        "var -2..4: x; var 0..3: y; constraint {} * x + {} * y + {} {} {}; solve maximize {} * x + {} * y + {};", at(0),
        at(1), at(2), is_strict ? "<" : "<=", at(3), at(4), at(5), at(6));
    const nlohmann::json report = certify_json({folder.file("m.mzn", model), "--verified"});
    EXPECT_EQ(report["objective"], best ? nlohmann::json(static_cast<double>(*best) / 100) : nlohmann::json()) << model;
  }
}

TEST(Decimals, AnotherSolversObjectiveMayBeADouble) {
  const Workspace folder;
  const std::string model = folder.file("m.mzn", "var 0..3: n; solve maximize 0.1 * n;");
  const auto judge = [&](const std::string& answer) {
    return last_line_of(
        Process({program, "certify", model, "--claim", "-"}, answer + "\n----------\n==========\n").wait().output);
  };
  EXPECT_THAT(judge("n = 3; _objective = 0.30000000000000004;"), StartsWith("% VERIFIED: the optimum is 0.3"));
  EXPECT_THAT(judge("n = 2; _objective = 0.2;"), HasSubstr("that the optimum is 0.2 is wrong"));
}

TEST(Decimals, WhatCannotBeScaledIsRefusedByName) {
  const Workspace folder;
  const std::vector<std::pair<std::string, std::string>> rows = {
      {"var 0.0..9.0: flow; var 0..3: n; constraint flow + n >= 1.5; solve minimize flow + n;", "flow is continuous"},
      {"var 0..9: n; solve maximize sqrt(2) * n;", "no simple fraction is within 1e-13 of 1.41421356237309"},
      {"var 1..9: n; solve maximize ln(n);", "float_ln is not supported"},
  };
  for (const auto& [model, message] : rows) {
    const ProcessResult result = run_putlog({"certify", folder.file("m.mzn", model)});
    EXPECT_EQ(result.exit_code, 2) << model;
    EXPECT_THAT(result.errors, HasSubstr(message));
  }
}

}  // namespace
}  // namespace putlog::testing

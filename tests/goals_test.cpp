// MiniZinc's `goal_hierarchy`. python/test_seeded_explanations.py compares the optima with brute force.
#include <gmock/gmock.h>

#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

class Goals : public ::testing::Test {
 protected:
  std::string model(std::string_view goals, std::string_view method = "satisfy",
                    std::string_view name = "m.mzn") const {
    return folder.file(name, fmt::format(R"(include "experimental.mzn"; var 0..6: vans; var 0..3: trucks;
      constraint 2 * vans + 5 * trucks >= 11; solve :: goal_hierarchy([{}]) {};)",
                                         goals, method));
  }
  std::string verdict(const std::string& script) const { return last_line_of(folder.run(script).output); }

  Workspace folder;
  const std::string fewest_then_small = "min_goal(vans + trucks), min_goal(trucks)";
  const std::string both = "% VERIFIED: for goal 1 of 2, the optimum is 3; for goal 2 given that, the optimum is 2";
};

TEST_F(Goals, HaveOneVerdictThatAnAuditorGetsToo) {
  model(fewest_then_small);
  EXPECT_EQ(verdict("putlog certify m.mzn -o run --bundle b.putlog --verified"), both);
  EXPECT_EQ(verdict("putlog-check m.mzn run"), both);
  EXPECT_EQ(verdict("putlog-check m.mzn b.putlog"), both);
  EXPECT_EQ(verdict("putlog-check b.putlog"), both + "; the flat model is the bundle's own");
  EXPECT_EQ(folder.run("putlog solve m.mzn").output, "vans = 1;\ntrucks = 2;\n----------\n");
}

TEST_F(Goals, MayBeDecimalsConditionsOrConstants) {
  const nlohmann::json report =
      certify_json({model("sat_goal(trucks = 1), min_goal(1.5 * vans + 0.25), max_goal(7)"), "--verified"});
  EXPECT_EQ(report["status"], "optimal");
  EXPECT_EQ(report["solution"]["vans"], 3);
  std::vector<double> optima;
  for (const nlohmann::json& goal : report["goals"]) optima.push_back(goal["objective"]);
  EXPECT_EQ(optima, (std::vector{1.0, 4.75, 7.0}));
}

TEST_F(Goals, EndAtTheFirstThatHasNoOptimum) {
  const nlohmann::json report = certify_json({folder.file(
      "m.fzn", "var 0..infinity: x; var 0..1: y; solve :: goal_hierarchy([max_goal(x), max_goal(y)]) satisfy;")});
  EXPECT_EQ(report["goals"].size(), 1U);
  EXPECT_EQ(report["status"], "bounds");
  EXPECT_EQ(report["may_be_unbounded"], true);
  EXPECT_EQ(certify_json({model("min_goal(vans)", "satisfy; constraint vans * trucks = 7")})["status"], "unsat");
}

TEST_F(Goals, AreStatedOnlyAsFarAsTheirCertificatesGo) {
  model(fewest_then_small);
  EXPECT_EQ(verdict("putlog certify m.mzn -o run; rm run.goal-2.claim; putlog-check m.mzn run"),
            "% VERIFIED: for goal 1 of 2, the optimum is 3");
  EXPECT_EQ(verdict("rm run.goal-1.claim; putlog-check m.mzn run"), "% VERIFIED: there is a solution");
}

TEST_F(Goals, RefuseAnotherGoalsCertificateOrAnotherSolution) {
  model(fewest_then_small);
  const auto refusal = [&](const std::string& forgery) {
    const ProcessResult result =
        folder.run("putlog certify m.mzn -o run >/dev/null; " + forgery + "; putlog-check m.mzn run");
    EXPECT_EQ(result.exit_code, 1);
    EXPECT_EQ(result.output, "");
    return result.errors;
  };
  EXPECT_THAT(refusal("for end in claim opb pbp; do cp run.goal-1.$end run.goal-2.$end; done"),
              HasSubstr("run.goal-2.claim: the certificate is not for this goal of the model"));
  EXPECT_THAT(refusal("echo 'vans = 6; trucks = 3;' | putlog certify m.mzn --claim - -o run >/dev/null 2>&1"),
              HasSubstr("the solution does not have the values that were checked for the goals"));
}

TEST_F(Goals, AndTheLikeAreNeverIgnoredInSilence) {
  const auto warning = [&](const std::string& command) { return folder.run("putlog " + command).errors; };
  const std::string ignored = "putlog: warning: the annotation goal_hierarchy is ignored here";
  model(fewest_then_small);
  EXPECT_EQ(warning("certify m.mzn"), "");
  EXPECT_THAT(warning("certify m.mzn -n 2"), StartsWith(ignored));
  EXPECT_THAT(warning("explain m.mzn"), StartsWith(ignored));
  EXPECT_THAT(warning("solve m.mzn -o scaffold"), HasSubstr("the scaffold shows only a solution"));
  model(fewest_then_small, "maximize vans");
  EXPECT_THAT(warning("certify m.mzn"), StartsWith(ignored));
  folder.file("m.fzn", "var 0..1: x; var 0..1: y; solve :: lex_minimize([x, y]) :: restart_none satisfy;");
  EXPECT_EQ(
      warning("solve m.fzn"),
      "putlog: warning: the annotation lex_minimize is ignored here, so the answer is about the model without it\n");
}

}  // namespace
}  // namespace putlog::testing

// `explain --fix` and `--why-not`. python/test_seeded_explanations.py compares them with brute force.
#include <gmock/gmock.h>

#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

class Corrections : public ::testing::Test {
 protected:
  Corrections() {
    folder.file("m.mzn", R"mzn(array [1..3] of var 0..9: x;
      constraint :: "total" sum(x) <= 5;
      constraint forall(i in 1..3)(x[i] >= 2 + i);
      constraint x[1] != 3;)mzn");
    folder.file("best.mzn",
                "var 0..9: a; var 0..9: b;\nconstraint a + b <= 10;\nconstraint b != 2;\nsolve maximize 1.5 * a + b;");
    folder.file("m.fzn", R"(var 0..9: x :: output_var;
      constraint int_le(x, 2);
      constraint int_le(x, 3);
      constraint int_le(5, x);
      constraint int_le(6, x);
      constraint int_le(7, x);
      solve satisfy;)");
  }

  ProcessResult run(const std::string& arguments) const { return folder.run("putlog explain " + arguments); }
  nlohmann::json report(const std::string& arguments) const {
    return nlohmann::json::parse(run(arguments + " --json").output);
  }
  std::vector<int> dropped_lines(const std::string& arguments) const {
    const nlohmann::json fix = report(arguments + " --fix --verified")["fix"];
    EXPECT_EQ(fix["fewest"], true);
    std::vector<int> lines;
    for (const nlohmann::json& each : fix["drop"]) lines.push_back(each["line"]);
    return lines;
  }
  std::string refusal(const std::string& arguments) const {
    const ProcessResult result = run(arguments);
    EXPECT_EQ(result.exit_code, 2);
    return result.errors;
  }

  Workspace folder;
};

TEST_F(Corrections, DropTheFewestOfThoseThatMayGo) {
  EXPECT_THAT(dropped_lines("m.mzn"), ElementsAre(2));
  for (const std::string mark : {"total", "2", "m.mzn:2"})
    EXPECT_THAT(dropped_lines("m.mzn --hard " + mark), ElementsAre(3, 3));
  EXPECT_THAT(run("m.mzn --fix").output, AllOf(StartsWith("x = ["), Not(HasSubstr("putlog_")),
                                               HasSubstr("% That is a solution without:\nm.mzn:2: ")));
}

/// Dropping line 3 whole would do, so a verdict about two constraints would be false.
TEST_F(Corrections, SayWhetherTheyCountPartsOrWholeConstraints) {
  EXPECT_THAT(
      last_line_of(run("m.mzn --fix --hard total").output),
      StartsWith("% VERIFIED: without these 2 parts of the constraints there is a solution, and dropping fewer"));
  EXPECT_THAT(
      run("m.fzn --fix --verified").output,
      HasSubstr(
          "% checked twice: putlog-verified confirms each certificate too\n% VERIFIED: without these 2 constraints "));
}

TEST_F(Corrections, TellTurnsApartWhereALoopHidesANameOrRunsOverVariables) {
  folder.file("m.mzn", R"mzn(array [1..2] of var 0..1: x; function array [int] of var int: both() = x;
    constraint forall(i in 1..2)(let { int: j = i } in forall(i in 1..1)(x[j] > i));
    constraint forall(i in 1..2)(let { int: j = i } in let { int: i = 1 } in x[j] > i);
    constraint forall(v in both())(v > 1);)mzn");
  EXPECT_THAT(dropped_lines("m.mzn"), ElementsAre(2, 2, 3, 3, 4));
}

TEST_F(Corrections, OfAFlatModelHitEveryConflict) {
  EXPECT_THAT(dropped_lines("m.fzn"), ElementsAre(2, 3));
  EXPECT_THAT(dropped_lines("m.fzn --hard 3"), ElementsAre(4, 5, 6));
  folder.file("m.cnf", "p cnf 2 4\n1 0\n-1 2 0\n-2 0\n-1 0\n");
  EXPECT_THAT(dropped_lines("m.cnf"), ElementsAre(2));
}

TEST_F(Corrections, MayBeImpossibleOrNeedless) {
  for (const char* const arguments : {"m.mzn --fix --hard 2 --hard 3", "m.fzn --fix --hard 2 --hard 6"}) {
    EXPECT_THAT(last_line_of(run(arguments).output),
                StartsWith("% VERIFIED: the constraints that must stay allow no solution"));
    EXPECT_EQ(report(arguments)["fix"]["possible"], false);
  }
  EXPECT_THAT(run("best.mzn --fix").output, HasSubstr("% nothing need be dropped\n% VERIFIED: "));
}

TEST_F(Corrections, KeepTheirCertificates) {
  const auto audit = [&](const std::string& model, const std::string& flags) {
    run(fmt::format("{} {} --bundle b.putlog -o kept", model, flags));
    return folder.run(fmt::format("putlog-check {} b.putlog", model)).output;
  };
  EXPECT_THAT(audit("m.mzn", "--fix --hard total"),
              AllOf(HasSubstr("as fix, about another flat model: the optimum is 2"),
                    HasSubstr("VERIFIED: there is no solution")));
  EXPECT_THAT(audit("m.fzn", "--fix"),
              AllOf(HasSubstr("as fix, about another flat model: there is a solution"),
                    HasSubstr("as fix.conflict-1, about another flat model: there is no solution"),
                    HasSubstr("as fix.fewest, about another flat model: the optimum is 2")));
  EXPECT_EQ(last_line_of(folder.run("putlog-check kept.fewest.model.fzn kept.fewest").output),
            "% VERIFIED: the optimum is 2");
  EXPECT_THAT(audit("best.mzn", "--why-not 'a < 5'"),
              AllOf(HasSubstr("as with, about another flat model: the optimum is 12"),
                    HasSubstr("VERIFIED: the optimum is 14.5")));
  EXPECT_THAT(audit("best.mzn", "--why-not 'a * b > 25'"),
              HasSubstr("as conflict, about another flat model: there is no solution"));
}

TEST_F(Corrections, RefuseWhatTheyCannotTake) {
  EXPECT_THAT(refusal("m.mzn --fix --hard totl"), HasSubstr("no constraint has the name or the line 'totl'"));
  EXPECT_THAT(refusal("m.mzn --hard total"), HasSubstr("--hard is for --fix"));
  EXPECT_THAT(refusal("m.mzn --fix --why-not true"), HasSubstr("choose --fix or --why-not"));
  EXPECT_THAT(refusal("m.mzn --why-not 'true; constraint false'"), HasSubstr("--why-not takes one expression"));
  EXPECT_THAT(refusal("m.mzn --why-not 'y = 1'"),
              AllOf(HasSubstr("undefined identifier `y'"), HasSubstr("--why-not:")));
  EXPECT_THAT(refusal("m.fzn --why-not 'x + x = 2'"), HasSubstr("the model has no integer variable x+x"));
  EXPECT_THAT(refusal("m.fzn --why-not x"), HasSubstr("expected a comparison"));
}

TEST_F(Corrections, WhyNotWarnsOfAnIndexOutOfRange) {
  EXPECT_THAT(run("m.mzn --why-not 'x[4] = 1'").errors, AllOf(HasSubstr("out of bounds"), HasSubstr("--why-not:")));
  EXPECT_EQ(run("m.mzn --why-not 'x[3] = 1'").errors, "");
}

TEST_F(Corrections, WhyNotSaysWhatAnExpressionCosts) {
  EXPECT_THAT(last_line_of(run("best.mzn --why-not 'a < 5'").output),
              StartsWith("% VERIFIED: with a < 5, the optimum is 12; "));
  EXPECT_EQ(report("best.mzn --why-not 'a < 5'")["why_not"],
            nlohmann::json::parse(R"({"expression": "a < 5", "possible": true, "optimum": 14.5, "cost": 2.5})"));
  EXPECT_THAT(run("best.mzn --why-not 'b = 1'").output, HasSubstr("; that costs nothing;"));
}

TEST_F(Corrections, WhyNotSaysWhatRulesAnExpressionOut) {
  EXPECT_THAT(run("best.mzn --why-not 'a * b > 25'").output,
              AllOf(StartsWith("best.mzn:2: "), Not(HasSubstr("best.mzn:3")),
                    HasSubstr("this constraint allows no solution with a * b > 25; none can be dropped")));
  folder.file("m.fzn", "var 0..9: x; var 0..9: y;\nconstraint int_ne(y, 4);\nconstraint int_lt(x, y);\nsolve satisfy;");
  const nlohmann::json found = report(R"(m.fzn --why-not 'x >= 3 /\ y <= 3' --verified)");
  EXPECT_EQ(found["why_not"]["possible"], false);
  ASSERT_EQ(found["conflict"].size(), 1U);
  EXPECT_EQ(found["conflict"][0]["line"], 3);
  EXPECT_EQ(report("m.fzn --why-not 'x = 8'")["why_not"]["possible"], true);
}

TEST_F(Corrections, WhyNotTakesEveryFormat) {
  folder.file("m.opb", "min: +2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n+1 x3 +1 x1 >= 1 ;\n");
  folder.file("m.wcnf", "c a or b\nh 1 2 0\nh 3 1 0\n2 -1 0\n3 -2 0\n");
  folder.file("m.lp",
              "Minimize obj: 2 x1 + 3 x2\nSubject To one: x1 + x2 >= 1\n two: x3 + x1 >= 1\nBinary\n x1 x2 x3\nEnd\n");
  folder.file(
      "m.fzn",
      "var bool: x1; var bool: x2; var bool: x3; var 0..5: cost;\nconstraint bool_clause([x1, x2], []);\nconstraint "
      "bool_clause([x3, x1], []);\nconstraint bool_lin_eq([2, 3], [x1, x2], cost); solve minimize cost;");
  for (const std::string model : {"m.opb", "m.wcnf", "m.lp", "m.fzn"}) {
    SCOPED_TRACE(model);
    EXPECT_EQ(report(model + " --why-not 'x1 != 1' --verified")["why_not"]["cost"], 1);
    const nlohmann::json conflict = report(model + R"( --why-not 'x1 = 0 /\ x2 < 1' --verified)")["conflict"];
    ASSERT_EQ(conflict.size(), 1U);
    EXPECT_EQ(conflict[0]["line"], 2);
  }
}

}  // namespace
}  // namespace putlog::testing

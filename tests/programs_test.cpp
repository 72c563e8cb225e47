// MPS and LP files. tests/python/test_programs.py compares seeded ones with HiGHS and SCIP.
#include <gmock/gmock.h>

#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::AllOf;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::StartsWith;

class Programs : public ::testing::Test {
 protected:
  ProcessResult judge(std::string_view printed) const {
    return Process({program, "certify", bakery, "--claim", "-"}, printed).wait();
  }

  std::string refusal(std::string_view name, const std::string& text) const {
    const ProcessResult result = run_putlog({"certify", folder.file(name, text)});
    EXPECT_EQ(result.exit_code, 2) << text;
    return result.errors;
  }

  Workspace folder;
  const std::string bakery = source_folder / "corpus/bakery.lp";
};

TEST_F(Programs, EveryKindOfRowAndBoundIsRead) {
  for (const std::string form : {"mps", "lp"}) {
    const std::string model = source_folder / ("tests/formats/every-bound." + form);
    const nlohmann::json report = certify_json({model, "--verified"});
    EXPECT_EQ(report["verdict"], "the optimum is 27.25");
    EXPECT_EQ(report["objective"], 27.25);
    EXPECT_EQ(report["solution"]["sum"], 4.5);
    EXPECT_EQ(report["solution"]["d"], -5);
  }
}

// A certificate is checked by translating its model again, so a released translation must never change.
TEST_F(Programs, TheTranslationsStayAsTheyWereReleased) {
  const auto digest = [](const char* name) {
    return certify_json({source_folder / "tests/formats" / name})["model"]["sha256"].get<std::string>();
  };
  EXPECT_THAT(digest("every-bound.mps"), StartsWith("29a396b920911e34"));
  EXPECT_THAT(digest("every-bound.lp"), StartsWith("b016646ea5cf2282"));
  EXPECT_THAT(digest("decimals.fzn"), StartsWith("81af508dfa6ad674"));
}

TEST_F(Programs, FixedMpsMayHaveBlanksInNames) {
  const nlohmann::json report = certify_json({folder.file("m.mps", R"(NAME
ROWS
 N  my cost
 G  my row
COLUMNS
    my x      my cost   2.5            my row    2
RHS
              my row    5
BOUNDS
 UI           my x      9
ENDATA
)")});
  EXPECT_EQ(report["objective"], 7.5);
  EXPECT_EQ(report["solution"]["my x"], 3);
}

TEST_F(Programs, NumbersAreNeverDoubles) {
  const std::string rows = "Max\n n\nst\n 0.1 n <= 900719925474099.3\nGeneral\n n\nEnd\n";
  EXPECT_EQ(certify_json({folder.file("m.lp", rows)})["objective"], 9007199254740993);
}

TEST_F(Programs, DoublesAreReadAsMeantOnlyIfAllAreSoPrinted) {
  const auto verdict = [&](const std::string& weight) {
    const std::string rows = "Max\n n\nst\n " + weight + " n <= 0.29999999999999999\nGeneral\n n\nEnd\n";
    return certify_json({folder.file("m.lp", rows)})["verdict"].get<std::string>();
  };
  EXPECT_THAT(verdict("0.10000000000000001"), StartsWith("the optimum is 3; a float of over 12 digits is read as"));
  EXPECT_EQ(verdict("0.1"), "the optimum is 2");
}

TEST_F(Programs, WhatIsNotSupportedIsRefusedByNameAndLine) {
  const std::string start = "Min\n x\nst\n", rows = "ROWS\n N c\n L r\nCOLUMNS\n x c 1 r 1\n";
  EXPECT_THAT(refusal("m.lp", start + " x + y >= 1\nGeneral\n x\nEnd"),
              HasSubstr("m.lp:4:6: the column y is continuous"));
  EXPECT_THAT(refusal("m.lp", start + " [ x ^ 2 ] >= 1\nEnd"), HasSubstr("m.lp:4:2: products are not supported"));
  EXPECT_THAT(refusal("m.lp", start + " x >= 1\nSOS\nEnd"), HasSubstr("m.lp:5:1: this section is not supported"));
  EXPECT_THAT(refusal("m.lp", start + " x >= 1\nGeneral\n x"), HasSubstr("but the file ends"));
  EXPECT_THAT(refusal("m.lp", start + " x >= 1 + y\nEnd"), HasSubstr("m.lp:4:9: expected a new line"));
  EXPECT_THAT(refusal("m.lp", start + "Bounds\n x <= -1\nGeneral\n x\nEnd"),
              HasSubstr("solvers differ on the lower bound of x"));
  EXPECT_THAT(refusal("m.mps", rows + "QUADOBJ\n x x 1\nENDATA"),
              HasSubstr("m.mps:6:1: the section QUADOBJ is not supported"));
  EXPECT_THAT(refusal("m.mps", rows + " x s 1\nENDATA"), HasSubstr("m.mps:6:4: there is no row s"));
  EXPECT_THAT(refusal("m.mps", rows + "RHS\n a r 1\n b c 2\nENDATA"), HasSubstr("m.mps:8:2: a second set"));
  EXPECT_THAT(refusal("m.mps", rows), HasSubstr("expected ENDATA"));
}

TEST_F(Programs, ASolutionIsRoundedAndThenJudgedExactly) {
  const std::string optimal = "solution status: optimal solution found\n";
  EXPECT_THAT(judge(optimal + "objective value: 34.2499996\nloaves 4 \t(obj:1.5)\ncakes 6.9999999\n").output,
              AllOf(HasSubstr("the farthest was cakes = 6.9999999"), HasSubstr("% VERIFIED: the optimum is 34.25")));
  const ProcessResult broken = judge(
      "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 38\n# Columns 2\nloaves 4\ncakes 8\n");
  EXPECT_EQ(broken.exit_code, 1);
  EXPECT_THAT(broken.output, HasSubstr("breaks this row by 0.3: oven: 0.25 loaves + 0.4 cakes <= 3.9"));
  EXPECT_THAT(judge(optimal + "objective value: 32.75\nloaves 3\ncakes 7\n").output,
              HasSubstr("that the optimum is 32.75 is wrong: putlog has checked this better solution"));
  EXPECT_THAT(judge(optimal + "objective value: 35\nloaves 4\ncakes 7\n").output, HasSubstr("% REFUTED"));
  EXPECT_THAT(judge("Model status\nInfeasible\n").output, HasSubstr("that there is no solution is wrong"));
  EXPECT_THAT(judge(optimal + "objective value: 1\nloaves 3.5\n").errors,
              HasSubstr("loaves = 3.5 is not within 0.0001"));
  EXPECT_THAT(judge(optimal + "objective value: 1\nbuns 3\n").errors,
              HasSubstr(":3:1: expected a column of the model"));
}

TEST_F(Programs, AConflictNamesItsRows) {
  const std::string model = folder.file(
      "m.lp", "Min\n x\nst\n few: x + y <= 2.5\n idle: x - y <= 9\n many: 2 x + 2 y >= 5\nGeneral\n x y\nEnd\n");
  const nlohmann::json report = nlohmann::json::parse(run_putlog({"explain", model, "--json"}).output);
  EXPECT_EQ(report["verified"], true);
  ASSERT_EQ(report["conflict"].size(), 2U);
  EXPECT_EQ(report["conflict"][1]["name"], "many");
  EXPECT_EQ(report["conflict"][1]["line"], 6);
  EXPECT_EQ(report["conflict"][0]["text"], "few: x + y <= 2.5");
}

TEST_F(Programs, AreAuditedBundledAndBatched) {
  const std::string verdict = "% VERIFIED: the optimum is 34.25";
  ASSERT_TRUE(
      folder.run("mkdir in; xz <$root/corpus/bakery.lp >in/m.lp.xz; putlog certify in/m.lp.xz -o run --bundle b.putlog")
          .succeeded());
  EXPECT_THAT(folder.run("putlog-check in/m.lp.xz run").output, EndsWith(verdict + "\n"));
  EXPECT_THAT(folder.run("putlog-check in/m.lp.xz b.putlog").output, EndsWith(verdict + "\n"));
  EXPECT_THAT(folder.run("putlog-check b.putlog").output, HasSubstr(verdict + "; the flat model is the bundle's own"));
  EXPECT_THAT(folder.run("putlog certify - <$root/corpus/bakery.lp").output, EndsWith(verdict + "\n"));
  EXPECT_THAT(folder.run("sed s/3.9/3.8/ $root/corpus/bakery.lp >other.lp; putlog-check other.lp run").errors,
              HasSubstr("another model"));
  EXPECT_THAT(folder.run("putlog batch in -o out --verified >/dev/null; cat out/*.csv").output, HasSubstr(",34.25,"));
}

}  // namespace
}  // namespace putlog::testing

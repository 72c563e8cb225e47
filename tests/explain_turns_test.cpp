// What `explain` says of a conflict, in the terms of the model.
#include <gmock/gmock.h>

#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class ExplainTurns : public ::testing::Test {
 protected:
  std::string explained(std::string_view model, const std::string& flags = "") const {
    folder.file("m.mzn", model);
    const ProcessResult result = folder.run("putlog explain m.mzn " + flags);
    EXPECT_TRUE(result.succeeded()) << result.errors;
    return result.output;
  }
  nlohmann::json report(std::string_view model) const { return nlohmann::json::parse(explained(model, "--json")); }

  Workspace folder;
};

constexpr std::string_view paint_shop = R"mzn(include "globals.mzn"; enum Job = {Cut, Drill, Paint, Pack};
array [Job] of int: hours = [3, 4, 3, 1]; array [Job] of int: due = [8, 8, 9, 20];
array [Job] of var 0..20: start;
constraint disjunctive(start, hours);
constraint forall(j in Job)((start[j] + hours[j] <= due[j]) :: "deadline of \(j)");)mzn";

TEST_F(ExplainTurns, AreGroupedAndHaveTheirNamesAndData) {
  EXPECT_THAT(explained(paint_shop),
              AllOf(HasSubstr("      on start[Cut], start[Drill], start[Paint]\n"),
                    HasSubstr("    with j in {Cut, Drill, Paint}\n      named deadline of Cut; deadline of Drill; "
                              "deadline of Paint\n      where hours[Cut] = 3; due[Cut] = 8; "),
                    HasSubstr("% VERIFIED: these 4 parts of the constraints allow no solution; putlog's rewriting of "
                              "the model is trusted\n")));
  const nlohmann::json found = report(paint_shop);
  EXPECT_EQ(found["conflict"].size(), 2U);
  EXPECT_EQ(found["turns_verified"], true);
  EXPECT_EQ(
      found["turns"][3],
      nlohmann::json::parse(
          R"json({"file": "m.mzn", "line": 5, "name": "deadline of Paint", "text": "start[j] + hours[j] <= due[j]",
    "loop_values": ["j = Paint"], "data": ["hours[Paint] = 3", "due[Paint] = 9"], "variables": [], "member": 1})json"));
}

TEST_F(ExplainTurns, HaveACertificateBesideThatOfTheItems) {
  explained(paint_shop, "-o why --bundle b.putlog --verified");
  EXPECT_EQ(last_line_of(folder.run("putlog-check why.turns.model.fzn why.turns").output),
            "% VERIFIED: there is no solution");
  EXPECT_THAT(folder.run("putlog-check m.mzn b.putlog").output,
              HasSubstr("as conflict.turns, about another flat model: there is no solution"));
}

TEST_F(ExplainTurns, ReachIntoPredicatesAndConjunctions) {
  EXPECT_THAT(explained(R"mzn(array [1..3, 1..2] of var 0..9: x;
predicate spaced(array [int] of var int: row, int: gap) =
  row[1] != 5 /\
  row[1] + gap <= row[2];
constraint forall(r in 1..3)(spaced(x[r, ..], 5 * r - 5));)mzn"),
              AllOf(HasSubstr("    in m.mzn:4: row[1] + gap <= row[2]\n    with r = 3\n      where gap = 10\n"),
                    Not(HasSubstr("!= 5"))));
}

TEST_F(ExplainTurns, NameADatumThatIsWrongAlone) {
  EXPECT_THAT(explained("array [1..2, 1..2] of int: size = [|1, 2|9, 3|]; var 0..1: x; constraint forall(i, j in "
                        "1..2)(size[i, j] < 5);"),
              HasSubstr("    with i = 2, j = 1\n      where size[2, 1] = 9\n"));
}

TEST_F(ExplainTurns, AreFoundWhereMiniZincRefutesAGlobalItself) {
  const nlohmann::json found = report(R"mzn(include "globals.mzn"; array [1..4, 1..2] of var 0..3: x;
    constraint forall(r in 1..4)(all_different([x[r, 1], x[r, 2], 3, r]));)mzn");
  ASSERT_EQ(found["turns"].size(), 1U);
  EXPECT_EQ(found["turns"][0]["loop_values"][0], "r = 3");
  EXPECT_EQ(found["turns_verified"], true);
}

TEST_F(ExplainTurns, AreNotCutWhereThatWouldChangeTheMeaning) {
  const nlohmann::json found = report(R"mzn(array [1..2] of var 0..3: x;
    constraint x[1] > 1 /\ x[2] > 1 \/ x[1] + x[2] > 4;
    constraint forall(i in 1..2)(let { var 0..1: low = x[i] } in true /\ true);)mzn");
  ASSERT_EQ(found["turns"].size(), 2U);
  EXPECT_EQ(found["turns"][0]["text"], R"(x[1] > 1 /\ x[2] > 1 \/ x[1] + x[2] > 4)");
  EXPECT_THAT(found["turns"][1]["text"].get<std::string>(), HasSubstr("let"));
}

TEST_F(ExplainTurns, ComeWithTheDeclarationsThatTheyNeed) {
  const nlohmann::json found = report(R"mzn(var 0..9: a; var 0..9: b; var 0..9: idle;
    var 5..20: total = a + b;
    constraint a <= 2; constraint b <= 2; constraint idle > 1;)mzn");
  EXPECT_EQ(
      found["declarations"],
      nlohmann::json::parse(R"([{"file": "m.mzn", "line": 2, "name": "total", "text": "var 5..20: total = a + b;"}])"));
}

TEST_F(ExplainTurns, OfACountingArgumentNeedTheRelaxation) {
  const nlohmann::json found = report(R"mzn(array [1..11, 1..20] of var bool: on;
    constraint forall(hour in 1..20)(sum(on[.., hour]) >= 5);
    constraint forall(guard in 1..10)(on[guard, 1] -> on[guard + 1, 2]);
    constraint forall(guard in 1..11)(sum(on[guard, ..]) <= 9);)mzn");
  EXPECT_EQ(found["conflict"].size(), 2U);
  EXPECT_EQ(found["turns"].size(), 31U);
}

TEST_F(ExplainTurns, AreFoundInAModelThatReadsItsVariablesBounds) {
  EXPECT_THAT(explained("var 0..9: x; var lb(x)..ub(x): cost; constraint cost = x; constraint x * x >= 5 * x + 1; "
                        "solve minimize cost;"),
              HasSubstr("these 2 constraints allow no solution better than 6; none can be dropped"));
}

}  // namespace
}  // namespace putlog::testing

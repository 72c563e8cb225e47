// `certify --claim`: other solvers' answers, right and wrong, in each format.
#include <gmock/gmock.h>

#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

class Claims : public ::testing::Test {
 protected:
  /// The exit status and the last line, or the error.
  std::string judge(const std::string& model, std::string_view printed, const std::string& flag = "-f") const {
    const ProcessResult result = Process({program, "certify", model, "--claim", "-", flag}, printed).wait();
    const std::string& text = result.output;
    return fmt::format("{} {}", result.exit_code,
                       text.empty() ? result.errors : text.substr(text.rfind('\n', text.size() - 2) + 1));
  }

  Workspace folder;
  const std::string items =
      "var 1..3: x :: output_var; var 1..3: y :: output_var; var 2..6: sum;\nconstraint int_lt(x, y);\nconstraint "
      "int_plus(x, y, sum);\n";
  const std::string pairs = folder.file("pairs.fzn", items + "solve satisfy;"),
                    most = folder.file("most.fzn", items + "solve maximize sum;");
};

TEST_F(Claims, ThatAreRightAreConfirmed) {
  const std::string first = "x = 1;\ny = 2;\n----------\n",
                    rest = "% a comment\nx = 1; y = 3;\n----------\nx = 2; y = 3;\n----------\n";
  EXPECT_THAT(judge(pairs, first), StartsWith("0 % VERIFIED: there is a solution"));
  EXPECT_THAT(judge(pairs, first + rest + first + "==========\n"),
              StartsWith("0 % VERIFIED: there are exactly 3 solutions"));
  EXPECT_THAT(judge(most, first), StartsWith("0 % VERIFIED: a solution has the objective 3,"));
  EXPECT_THAT(judge(most, first + rest + "==========\n%%%mzn-stat: nodes=3\n"),
              StartsWith("0 % VERIFIED: the optimum is 5"));
  EXPECT_THAT(judge(folder.file("none.fzn", pigeonholes(3, "satisfy")), "=====UNSATISFIABLE=====\n"),
              StartsWith("0 % VERIFIED: there is no solution"));
}

TEST_F(Claims, OfEachWrongKindAreRefutedWithEvidence) {
  const std::string one = "x = 1;\ny = 3;\n----------\n";
  EXPECT_THAT(judge(pairs, "=====UNSATISFIABLE====="),
              StartsWith("1 % REFUTED: the claim that there is no solution is wrong: VeriPB has checked"));
  EXPECT_THAT(
      judge(most, one + "=========="),
      HasSubstr("that the optimum is 4 is wrong: VeriPB has checked this better solution, with the objective 5"));
  EXPECT_THAT(judge(pairs, one + "=========="),
              HasSubstr("exactly 1 solution is wrong: VeriPB has checked this solution, which the solver missed"));
  EXPECT_THAT(judge(pairs, "x = 2; y = 2;\n----------\n"),
              HasSubstr("standard input:1: this is not a solution: it breaks constraint 1 (int_lt"));
  EXPECT_THAT(judge(pairs, "x = 0; y = 2;\n----------\n"), HasSubstr("x has a value that its domain"));
  EXPECT_THAT(judge(most, "x = 2; y = 3; _objective = 6;\n----------\n"), HasSubstr("it breaks constraint 2"));
  const ProcessResult result =
      run_putlog({"certify", most, "--claim", folder.file("out", one + "=========="), "--json"});
  EXPECT_EQ(nlohmann::json::parse(result.output)["claim"], "refuted");
}

TEST_F(Claims, ThatTakeTooLongAreUndecided) {
  const std::string prime = folder.file(
      "prime.fzn",
      "var 2..2000000000: x; var 2..2000000000: y; constraint int_times(x, y, 1000000000000000003); solve satisfy;");
  const ProcessResult result =
      run_putlog({"certify", prime, "--json", "-t", "20", "--claim", folder.file("out", "=====UNSATISFIABLE=====")});
  EXPECT_EQ(result.exit_code, 4) << result.errors;
  EXPECT_EQ(nlohmann::json::parse(result.output)["claim"], "undecided");
}

TEST_F(Claims, AboutAMiniZincModelUseItsOwnNamesInDznOrJson) {
  const std::string model =
      folder.file("m.mzn", R"mzn(enum Gear = {Low, High}; var Gear: g; var set of 2..5: s; var opt 1..3: o;
    array [Gear, 1..2] of var 0..1: a; constraint sum(a) + card(s) = 3 /\ (g = High -> absent(o));
    solve maximize card(s) + g; output ["only \(g)"];)mzn");
  EXPECT_THAT(judge(model,
                    "g = High; s = {2} union 4..5; o = <>;\na = [| 1: 2: | Low: 0, 0 | High: 0, 0 |];\n_objective = "
                    "5;\n----------\n=========="),
              StartsWith("0 % VERIFIED: the optimum is 5"));
  EXPECT_THAT(judge(model, R"({"g": {"e": "Low"}, "s": {"set": [[2, 3]]}, "o": 2, "a": [[0, 0], [1, 0]]}
    ----------
    ==========)"),
              HasSubstr("that the optimum is 3 is wrong"));
  EXPECT_THAT(
      judge(model,
            R"({"type": "solution", "output": {"json": {"g": {"e": "High"}, "s": {"set": [2, 3, 5]}, "o": 1}}})"),
      HasSubstr("this is not a solution"));
  EXPECT_THAT(
      judge(model, "only High\n----------\n"),
      HasSubstr(
          "2 putlog: standard input:1:1: expected `NAME = VALUE;`. If the model's output item printed this, run"));
}

TEST_F(Claims, AboutAProgramUseTheCompetitionsLines) {
  const std::string clauses = folder.file("m.wcnf", "h 1 2 0\n3 -1 0\n2 -2 0\n"),
                    program = folder.file("m.opb", "min: +3 x1 +2 x2 ;\n+1 x1 +1 x2 >= 1 ;\n");
  EXPECT_THAT(judge(clauses, "c hello\no 3\no 2\ns OPTIMUM FOUND\nv 01\n"),
              StartsWith("0 % VERIFIED: the optimum is 2"));
  EXPECT_THAT(judge(clauses, "s OPTIMUM FOUND\nv 1\nv -2 0\n"), HasSubstr("that the optimum is 3 is wrong"));
  EXPECT_THAT(judge(program, "s OPTIMUM FOUND\nv -x1 x2\n"), StartsWith("0 % VERIFIED: the optimum is 2"));
  EXPECT_THAT(judge(program, "s UNSATISFIABLE\n"), StartsWith("1 % REFUTED"));
}

TEST_F(Claims, ThatAreEmptyOrForAnotherModelAreBadInput) {
  EXPECT_THAT(judge(pairs, "=====UNKNOWN=====\n"), HasSubstr("there is nothing to judge"));
  EXPECT_THAT(judge(pairs, "z = 1;\n----------\n"),
              StartsWith("2 putlog: standard input:1:1: z: the model has no such variable"));
}

}  // namespace
}  // namespace putlog::testing

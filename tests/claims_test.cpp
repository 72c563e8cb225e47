// `certify --claim`: other solvers' answers, right and wrong, in each format.
#include <gmock/gmock.h>

#include <climits>
#include <random>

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

  /// The last line of an audit of what `-o` keeps under this name.
  std::string audit(const std::string& model, const std::string& name = "run") const {
    return last_line_of(folder.run(fmt::format("putlog-check {} {}", model, name)).output);
  }

  Workspace folder;
  const std::string keep = "--output=" + (folder / "run").string();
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
              StartsWith("1 % REFUTED: the claim that there is no solution is wrong: putlog has checked"));
  EXPECT_THAT(
      judge(most, one + "=========="),
      HasSubstr("that the optimum is 4 is wrong: putlog has checked this better solution, with the objective 5"));
  EXPECT_THAT(judge(pairs, one + "=========="),
              HasSubstr("exactly 1 solution is wrong: putlog has checked this solution, which the solver missed"));
  EXPECT_THAT(judge(pairs, "x = 2; y = 2;\n----------\n"),
              HasSubstr("standard input:1: this is not a solution: it breaks constraint 1 (int_lt"));
  EXPECT_THAT(judge(pairs, "x = 0; y = 2;\n----------\n"), HasSubstr("x = 0 is ruled out by its domain"));
  EXPECT_THAT(judge(most, "x = 2; y = 3; _objective = 6;\n----------\n"),
              HasSubstr("these values allow the objective 5, but not 6"));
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

TEST_F(Claims, InBitsAreReadByTheRulesOfTheMaxSatEvaluation) {
  const std::string clauses = folder.file("m.wcnf", "h 1 2 3 0\nh -1 -3 0\n4 -1 0\n7 -2 0\n2 -3 0\n1 3 0\n");
  const std::string right = "0 % VERIFIED: the optimum is 2";
  for (const char* const printed :
       {"o 2\ns OPTIMUM FOUND\nv 0 0 1\n", "s OPTIMUM FOUND\nv 00\nv 1\no 2\n",
        "o 8\nv 010\no 5\nv 100\ns OPTIMUM FOUND\nv 001\no 2\n", "o 2\ns OPTIMUM FOUND\nv -1 -2 3 0\n"})
    EXPECT_THAT(judge(clauses, printed), StartsWith(right)) << printed;
  EXPECT_THAT(judge(clauses, "o 2\ns OPTIMUM FOUND\nv 0 1 0\n"),
              HasSubstr("standard input:3: these values allow the objective 8, but not 2"));
  EXPECT_THAT(judge(clauses, "v 1\nv 01\n"), HasSubstr("it breaks constraint 2 (row, "));
  EXPECT_THAT(judge(clauses, "v 0011\n"),
              StartsWith("2 putlog: standard input:1:3: expected a digit for each of 3 variables, but there are 4"));
  EXPECT_THAT(judge(clauses, "v 01\n"), HasSubstr("but there are 2"));
  EXPECT_THAT(judge(clauses, "o 2.5\nv 001\n"), HasSubstr("expected the objective's value"));
}

TEST_F(Claims, InLiteralsMayComeInARowOrFromMiniSat) {
  const std::string clauses = folder.file("m.cnf", "p cnf 2 2\n1 2 0\n-2 -1 0\n"),
                    right = "0 % VERIFIED: there is a solution";
  for (const char* const printed :
       {"s SATISFIABLE\nv 1 2 0\nv -1\nv 2 0\n", "SAT\n-1 2 0\n", "v 1 0\n", "v 1 2\nv 1 -2\n"})
    EXPECT_THAT(judge(clauses, printed), StartsWith(right)) << printed;
  EXPECT_THAT(judge(clauses, "v -1 2 0\nv 1 2 0\n"), StartsWith("1 % REFUTED"));
  EXPECT_THAT(judge(clauses, "UNSAT\n"), StartsWith("1 % REFUTED: the claim that there is no solution"));
  EXPECT_THAT(judge(clauses, "INDET\n"), HasSubstr("nothing to judge"));
  EXPECT_THAT(judge(clauses, "v 1 -2 3 0\n"), HasSubstr("x3: the model has no such variable"));
}

TEST_F(Claims, NeverSetAVariableThatPutlogAdded) {
  folder.file("m.wbo", "* #variable= 3\nsoft: ;\n[4] +1 x1 +1 x2 >= 2 ;\n+1 x1 >= 1 ;\n");
  folder.file("out", "o 0\ns OPTIMUM FOUND\nv x1 x2 x3\n");
  EXPECT_THAT(folder.run("putlog certify m.wbo --claim out").output,
              ::testing::AllOf(HasSubstr("% note: no constraint has x3"), HasSubstr("is confirmed")));
  EXPECT_THAT(judge(folder.file("m.wcnf", "4 1 2 0\n"), "v 1 2 -3\n"), HasSubstr("x3: the model has no such variable"));
}

TEST_F(Claims, MayNameAnyMemberOfAnEnum) {
  const std::string model = folder.file(
      "m.mzn", R"(enum Seat = anon_enum(4); enum Day = {mon, 'the rest'}; enum Slot = On(Day) ++ Hour(8..9) ++ {never};
    var Seat: seat; var Slot: first; var Slot: second; var set of Day: days;
    constraint first < second /\ second != never /\ card(days) = 2; solve maximize first;)");
  EXPECT_THAT(judge(model,
                    "seat = to_enum(Seat,4); first = Hour(8); second = Hour(9); days = {mon, 'the rest'}; _objective = "
                    "Hour(8);\n----------\n=========="),
              StartsWith("0 % VERIFIED: the optimum is 3"));
  EXPECT_THAT(
      judge(
          model,
          R"({"seat": {"e": "Seat", "i": 2}, "first": {"c": "On", "e": {"e": "the rest"}}, "second": {"c": "Hour", "e": 9}})"),
      StartsWith("0 % VERIFIED: a solution has the objective 2"));
  EXPECT_THAT(judge(model, "first = Hour(9); second = On(mon);"), StartsWith("1 % REFUTED"));
  EXPECT_THAT(
      judge(model, "first = On(sun);"),
      ::testing::AllOf(StartsWith("2 putlog: standard input: it names a value that is in none"), HasSubstr("sun")));
}

TEST_F(Claims, OfACountAreJudgedOnTheVariablesThatWerePrinted) {
  EXPECT_THAT(judge(pairs, "x = 1;\n----------\nx = 2;\n----------\n==========\n", keep),
              StartsWith("0 % VERIFIED: there are exactly 2 solutions"));
  EXPECT_THAT(audit(pairs), ::testing::EndsWith("the certificate takes those to be x"));
  EXPECT_THAT(judge(pairs, "y = 3;\n----------\n==========\n", keep), HasSubstr("which the solver missed"));
  EXPECT_THAT(audit(pairs), HasSubstr("there are at least 2 solutions"));
  const std::string optional = folder.file("m.mzn", "var opt 1..2: o; var 1..3: other;");
  EXPECT_THAT(judge(optional, "o = <>;\n----------\no = 1;\n----------\no = 2;\n----------\n==========\n"),
              StartsWith("0 % VERIFIED: there are exactly 3 solutions"));
  EXPECT_THAT(judge(optional, "o = 1;\n----------\no = 2;\n----------\n==========\n"),
              HasSubstr("which the solver missed"));
}

TEST_F(Claims, AreRefutedByACertificateThatIsKept) {
  const std::string holes = folder.file("holes.fzn", pigeonholes(4));
  EXPECT_THAT(judge(holes, "_objective = 3;\n----------\n==========\n", keep),
              HasSubstr("that the optimum is 3 is wrong: the optimum is 4"));
  EXPECT_EQ(audit(holes), "% VERIFIED: the optimum is 4");
  EXPECT_THAT(judge(most, "y = 2; _objective = 5;\n----------\n", keep),
              HasSubstr("these values allow the objective 3, but not 5"));
  EXPECT_EQ(audit(most), "% VERIFIED: no solution has these values together: y = 2 and sum = 5");
  EXPECT_THAT(judge(pairs, "x = 3;\n----------\n", keep), HasSubstr("this is not a solution: no solution has x = 3"));
  EXPECT_EQ(audit(pairs), "% VERIFIED: no solution has x = 3");
  EXPECT_THAT(judge(most, "x = 1;\n----------\n==========\n", keep), HasSubstr("that the optimum is 4 is wrong"));
  EXPECT_EQ(audit(most, "run.values"), "% VERIFIED: no solution has these values together: x = 1 and sum >= 5");
}

TEST_F(Claims, OfAnObjectiveAloneNeedNoValues) {
  EXPECT_THAT(judge(most, "_objective = 5;\n----------\n==========\n"), StartsWith("0 % VERIFIED: the optimum is 5"));
  EXPECT_THAT(judge(most, "_objective = 4;\n----------\n==========\n"),
              HasSubstr("this better solution, with the objective 5"));
  for (const int objective : {3, 4, 5})
    EXPECT_THAT(judge(most, fmt::format("sum = {};\n----------\n", objective)),
                StartsWith(fmt::format("0 % VERIFIED: a solution has the objective {}", objective)));
  EXPECT_THAT(judge(most, "_objective = 2;\n----------\n"),
              StartsWith("1 % REFUTED: the claim that a solution has the objective 2 is wrong"));
  EXPECT_THAT(judge(most, "----------\n==========\n"),
              HasSubstr("2 putlog: standard input:1:1: this solution has neither values nor an objective"));
}

TEST_F(Claims, ThatOnlyAnAssumedRangeContradictsAreUndecided) {
  const std::string model =
      folder.file("m.fzn",
                  "var int: n :: output_var; var int: big; var int: free :: output_var;\nconstraint "
                  "int_lin_eq([500000000000000000, -1], [n, big], 0);\nconstraint int_ne(n, free);\nsolve satisfy;");
  EXPECT_THAT(judge(model, "n = 7;\n----------\n"), StartsWith("4 "));
  EXPECT_THAT(judge(model, "n = 0; free = 4000000000000000000;\n----------\n"), StartsWith("4 "));
  EXPECT_THAT(judge(model, "n = 0; free = 0;\n----------\n"),
              HasSubstr("REFUTED: the claim that this is a solution is wrong: standard input:1: this is not a "
                        "solution: it breaks constraint 2"));
}

TEST_F(Claims, AboutAMiniZincModelAreRefutedInItsOwnWords) {
  folder.file("m.mzn",
              "array [1..3] of var 0..5: stock; var set of 1..2: open;\nconstraint card(open) = 1;\nconstraint "
              "forall(day in 2..3)(\n  stock[day] >= stock[day - 1] + 2);\nsolve minimize sum(stock) + max(stock);\n");
  folder.file("broken", "stock = [0, 2, 3]; open = {1};\n----------\n");
  const auto is_readable = ::testing::Not(HasSubstr("X_INTRODUCED"));
  EXPECT_THAT(folder.run("putlog certify m.mzn --claim broken").output,
              ::testing::AllOf(HasSubstr("m.mzn:3: constraint forall(day in 2..3)( ... with day = 3\n"),
                               HasSubstr("stock[2] = 2 and stock[3] = 3"), is_readable));
  folder.file("dear", "stock = [0, 2, 5]; open = {1};\n----------\n==========\n");
  EXPECT_THAT(
      folder.run("putlog certify m.mzn --claim dear").output,
      ::testing::AllOf(HasSubstr("stock = [0, 2, 4];"), HasSubstr("that the optimum is 12 is wrong"), is_readable));
  EXPECT_THAT(judge(folder.file("none.mzn", "var 1..2: v; constraint v > 2;"), "v = 1;\n----------\n"),
              HasSubstr("is wrong: there is no solution; this is MiniZinc's own finding"));
}

TEST_F(Claims, KeepTheObjectivesVariableApartFromTheStatedObjective) {
  EXPECT_THAT(judge(most, "sum = 5; _objective = 4;"), HasSubstr("these values allow the objective 5, but not 4"));
  EXPECT_THAT(judge(most, "x = 1; y = 2; sum = 4;"), HasSubstr("it breaks constraint 2"));
}

TEST_F(Claims, MustHaveTheModelsShapesAndSayEachThingOnce) {
  const std::string model = folder.file(
      "m.mzn",
      "array [0..1] of var 1..2: v; array [1..2, 1..3] of var 0..1: m; constraint v[0] < v[1] /\\ m[1, 3] = 1;");
  for (const char* const printed :
       {"v = [0: 1, 1: 2];", "v = array1d(0..1, [1, 2]);", "m = [| 1: 2: 3: | 1: 0, 0, 1 | 2: 0, 0, 0 |];",
        R"({"m": [[0, 0, 1], [0, 0, 0]]})"})
    EXPECT_THAT(judge(model, printed), StartsWith("0 % VERIFIED")) << printed;
  for (const char* const printed : {"v = [1: 1, 0: 2];", "v = array1d(1..2, [1, 2]);", "m = [| 0, 0 | 1, 0 | 0, 0 |];",
                                    R"({"m": [[0, 0], [1, 0], [0, 0]]})"})
    EXPECT_THAT(judge(model, printed), HasSubstr("its shape or its indices are not the model's")) << printed;
  EXPECT_THAT(judge(pairs, R"({"x": 9, "x": 1})"), HasSubstr("this object has the key x twice"));
  const std::string clauses = folder.file("m.cnf", "p cnf 2 1\n1 2 0\n");
  EXPECT_THAT(judge(clauses, "v -1 -2\nv -2 0\n"), StartsWith("1 % REFUTED"));
  EXPECT_THAT(judge(clauses, "v -1 -2\nv -2\n"), HasSubstr("no whole solution starts here"));
}

TEST_F(Claims, MayPrintWhatOnlyTheOutputComputes) {
  const std::string model = folder.file(
      "m.mzn", R"(var 1..2: a :: add_to_output; var 1..2: b :: add_to_output; var int: total :: add_to_output = a + b;
    float: rate :: add_to_output = 0.5; string: title :: add_to_output = "plan"; constraint a <= b;)");
  const auto printed = [](int a, int b, int total) {
    return fmt::format("a = {}; b = {}; total = {}; rate = 0.5; title = \"plan\";\n----------\n", a, b, total);
  };
  EXPECT_THAT(judge(model, printed(1, 1, 2) + printed(1, 2, 3) + printed(2, 2, 4) + "=========="),
              StartsWith("0 % VERIFIED: there are exactly 3"));
  EXPECT_THAT(judge(model, R"({"a": 1, "b": 2, "total": 3, "title": "plan"})"), StartsWith("0 % VERIFIED"));
  EXPECT_THAT(judge(model, printed(1, 2, 4)), StartsWith("4 "));
  EXPECT_THAT(judge(model, "a = 1; total = 2;\n----------\na = 2; total = 4;\n----------\n=========="),
              StartsWith("4 "));
}

TEST_F(Claims, NameSetsAndOptionalVariablesInTheirBundlesToo) {
  const std::string model =
      folder.file("m.mzn", "var opt 1..2: day; var set of 1..2: crew; constraint absent(day) \\/ card(crew) = 2;");
  EXPECT_THAT(judge(model, "day = 1; crew = {2};", "--bundle=" + (folder / "b.putlog").string()),
              HasSubstr("no solution has the claimed values of day and crew"));
  EXPECT_THAT(audit("", "b.putlog"), StartsWith("% VERIFIED: no solution has the claimed values of day and crew;"));
}

TEST_F(Claims, OnRandomModelsAreJudgedAsBruteForceDoes) {
  for (int seed = 0; seed < seeds(60, 2000); ++seed) {
    std::mt19937_64 random(static_cast<std::uint64_t>(seed));
    const auto below = [&](int limit) { return static_cast<int>(random() % static_cast<std::uint64_t>(limit)); };
    const int a = below(5) - 2, b = below(5) - 2, limit = below(7) - 3, x = below(6) - 3, stated = below(9) - 4;
    const bool has_value = below(4) > 0, has_objective = !has_value || below(2) == 0, is_optimal = below(2) == 0;
    int best = INT_MIN, best_claimed = INT_MIN;
    for (int pair = 0; pair < 25; ++pair) {
      const int p = pair / 5 - 2, q = pair % 5 - 2;
      if (a * p + b * q > limit || p == q) continue;
      best = std::max(best, p + q);
      if ((!has_value || p == x) && (!has_objective || p + q == stated)) best_claimed = std::max(best_claimed, p + q);
    }
    const std::string model = fmt::format(
        "var -2..2: p :: output_var; var -2..2: q; var -4..4: sum; constraint int_ne(p, q); constraint int_plus(p, q, "
        "sum); constraint int_lin_le([{}, {}], [p, q], {}); solve maximize sum;",
        a, b, limit);
    const std::string printed =
        fmt::format("{}{}\n----------\n{}", has_value ? fmt::format("p = {};", x) : "",
                    has_objective ? fmt::format("_objective = {};", stated) : "", is_optimal ? "==========\n" : "");
    const bool is_right = best_claimed != INT_MIN && (!is_optimal || best_claimed == best);
    ASSERT_THAT(judge(folder.file("m.fzn", model), printed), StartsWith(is_right ? "0 % VERIFIED" : "1 % REFUTED"))
        << model << '\n'
        << printed;
  }
}

TEST_F(Claims, ThatAreEmptyOrForAnotherModelAreBadInput) {
  EXPECT_THAT(judge(pairs, "=====UNKNOWN=====\n"), HasSubstr("there is nothing to judge"));
  EXPECT_THAT(judge(pairs, "z = 1;\n----------\n"),
              StartsWith("2 putlog: standard input:1:1: z: the model has no such variable"));
}

}  // namespace
}  // namespace putlog::testing

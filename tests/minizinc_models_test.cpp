// MiniZinc models as people have them, and what is said about MiniZinc's part in a verdict.
#include <gmock/gmock.h>

#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class MiniZincModels : public ::testing::Test {
 protected:
  ProcessResult shell(const std::string& script) const { return Process(folder.shell(script)).wait(); }
  nlohmann::json report(std::string_view model, const std::string& flag = "-f") const {
    return certify_json({folder.file("m.mzn", model), flag});
  }

  /// A `minizinc` that runs the real one, with these lines of shell before and after.
  void wrap_minizinc(std::string_view before, std::string_view after = "") const {
    const std::string script =
        fmt::format("#!/bin/bash\n{}\n'{}' \"$@\" || exit\n{}\n", before, find_executable("minizinc")->string(), after);
    create_directory(folder / "bin");
    std::filesystem::permissions(folder.file("bin/minizinc", script), std::filesystem::perms::owner_all);
  }

  Workspace folder;
};

TEST_F(MiniZincModels, ThatOldVersionsMistranslateWithHalfReificationGetTheirAnswer) {
  EXPECT_EQ(report("var 0..6: n; constraint [9, 1][1 + (n > 2)] > 4; solve maximize n;")["objective"], 2);
  EXPECT_EQ(report("var bool: a; var bool: b; constraint not (not (true != b) -> ((a -> b) != false));")["status"],
            "unsat");
}

TEST_F(MiniZincModels, AreHalfReifiedOnlyByAVersionThatIsSafe) {
  folder.file("m.mzn", "var 0..6: x; var 0..6: y; constraint x < y \\/ x > y + 2;");
  for (const auto& [version, is_safe] : {std::pair("2.8.3", false), std::pair("2.8.4", true)}) {
    wrap_minizinc(fmt::format("[[ $1 == --version ]] && exec echo 'converter, version {}'", version));
    EXPECT_EQ(shell("PATH=$PWD/bin:$PATH putlog flatten m.mzn | grep -q _imp").succeeded(), is_safe);
    const std::string output = shell("PATH=$PWD/bin:$PATH putlog certify m.mzn").output;
    EXPECT_THAT(output, HasSubstr(fmt::format("(MiniZinc {})", version)));
    EXPECT_EQ(output.find("a newer one is advised") == std::string::npos, is_safe);
  }
}

TEST_F(MiniZincModels, RejectASolutionThatOnlyAMistranslationAllows) {
  folder.file("m.mzn", "var 1..3: x; var 1..3: y; constraint x < y; solve maximize 2 * x + y; output [show(y)];");
  const auto mistranslated = [&](std::string_view edit) {
    wrap_minizinc(
        "", fmt::format(R"(for word; do [[ $last == --fzn ]] && sed -i '{}' "$word"; last=$word; done; true)", edit));
    const ProcessResult result = shell("PATH=$PWD/bin:$PATH putlog certify m.mzn");
    EXPECT_EQ(result.exit_code, 1);
    EXPECT_THAT(result.output, Not(HasSubstr("VERIFIED")));
    return result.errors;
  };
  EXPECT_THAT(mistranslated("/int_lin_le/d"), AllOf(HasSubstr("the model itself rejects it"), HasSubstr("x = 3;")));
  EXPECT_THAT(mistranslated(R"(s/\[2,1,-1\]/[1,1,-1]/)"), HasSubstr("gives it the objective 7, not 5"));
}

TEST_F(MiniZincModels, SayHowFarTheSolutionWasChecked) {
  const nlohmann::json whole =
      report("var 1..3: x; var set of 1..2: s; constraint card(s) = x; output [show(x)];")["minizinc"];
  EXPECT_EQ(whole["solution_check"], "passed");
  EXPECT_THAT(whole["version"].get<std::string>(), ::testing::StartsWith("2."));
  EXPECT_EQ(
      report("var 5..9: x; constraint let { var 0..4: a; var 0..4: b } in a + b = x /\\ a != b;")["minizinc"]
                                                                                                 ["solution_check"],
      "partial");
  EXPECT_EQ(
      report("var 1..3: x; array [1..ub(x)] of int: a = [1, 2, 3]; constraint a[x] < 3;")["minizinc"]["solution_check"],
      "not_made");
}

TEST_F(MiniZincModels, CountAnAbsentValueOnce) {
  EXPECT_EQ(report("array [1..2] of var opt bool: a; var opt 0..1: n;", "-a")["solutions"], 27);
  EXPECT_EQ(report("mzn_absent_zero = false; var opt 1..3: n;", "-a")["solutions"], 4);
  EXPECT_EQ(report("var opt bool: a; constraint absent(a);", "-a")["solutions"], 1);
}

TEST_F(MiniZincModels, WithOptionalVariablesHaveTheirSolutionsChecked) {
  for (const char* const model :
       {"array [0..2] of var opt 1..3: o; constraint forall(each in o)(absent(each));",
        "array [1..2] of var opt bool: o; constraint forall(o);",
        R"(include "globals.mzn"; array [1..3] of var opt 0..9: s; var opt 0..9: t; var 0..5: d;
           constraint alternative(t, d, s, [4, 2, 3]) /\ occurs(t) /\ disjunctive(s, [4, 2, 3]); solve minimize d;)"})
    EXPECT_EQ(report(model, "-f")["minizinc"]["solution_check"], "passed") << model;
}

TEST_F(MiniZincModels, CountARepeatedCoverValueInEachOfItsPlaces) {
  EXPECT_EQ(report(R"(include "globals.mzn"; array [1..2] of var 1..2: x; array [1..2] of var 0..2: n;
                      constraint global_cardinality(x, [1, 1], n);)",
                   "-a")["solutions"],
            4);
}

TEST_F(MiniZincModels, WithUnboundedIntermediatesNeedNoAssumption) {
  const nlohmann::json answer = report(R"(var 1..3: k; var int: n; constraint n + k = 9;
    solve maximize if k = 1 then n elseif k = 2 then n * 3000000000 else -n endif;)");
  EXPECT_EQ(answer["objective"], 21'000'000'000);
  EXPECT_TRUE(answer["assumptions"].empty());
}

TEST_F(MiniZincModels, TakeDataAndIncludesAsMiniZincDoes) {
  create_directory(folder / "lib");
  folder.file("lib/top.mzn", "int: top = n + m + k;");
  folder.file("m.mzn",
              "include \"top.mzn\"; int: n; int: m; int: k; var 1..top: x; constraint trace_stdout(\"hello\", true); "
              "solve maximize x;");
  folder.file("k.txt", "k = 100;");
  const ProcessResult result = shell(R"(set -e; flags=(-D n=1 -D 'm = 10;' -d k.txt -I lib)
    putlog certify - "${flags[@]}" -o run --json <m.mzn; putlog-check m.mzn run "${flags[@]}"
    putlog certify run.scaffold --model m.mzn "${flags[@]}" >/dev/null
    putlog encode m.mzn "${flags[@]}" | cmp - run.opb; putlog flatten m.mzn "${flags[@]}" | putlog solve -)");
  EXPECT_THAT(result.output, AllOf(::testing::StartsWith(R"({"status":"optimal","objective":111)"),
                                   HasSubstr("the optimum is 111\nx = 111;")))
      << result.errors;
  EXPECT_THAT(shell("putlog certify m.mzn -I lib").errors, HasSubstr("with -D \"NAME=VALUE\", or name a data file"));
  EXPECT_THAT(shell("echo 'var 1..2: x;' | putlog certify - -a").output, HasSubstr("exactly 2 solutions"));
}

TEST_F(MiniZincModels, TakeTheirDataInABatchWhichIsRedoneWhenThatChanges) {
  const ProcessResult result = shell(R"(set -e; mkdir lib; echo 'int: k = 1;' >lib/k.mzn; echo 'm = 1;' >m.txt
    echo 'include "k.mzn"; int: n; int: m; var 1..100 * n + 10 * m + k: x; solve maximize x;' >m.mzn
    run() { putlog batch m.mzn -o out -D "n=$1" -d m.txt -I lib >/dev/null; grep -o '"objective":[0-9]*' out/results.jsonl; }
    run 1; run 2; echo 'm = 2;' >m.txt; run 2; echo 'int: k = 2;' >lib/k.mzn; run 2)");
  EXPECT_THAT(result.output, ::testing::ContainsRegex(":111\n.*:211\n.*:221\n.*:222\n")) << result.errors;
}

TEST_F(MiniZincModels, AreReadHoweverTheyAreSaved) {
  const ProcessResult result = shell(R"(set -e; mkdir models; printf '\xEF\xBB\xBFint: n; int: m; %% caf\xE9' >part.mzn
    echo 'include "../part.mzn"; var 1..n + m: x; solve maximize x;' | iconv -t UTF-16 >models/M.MZN
    echo 'n = 3;' | gzip >n.dzn.gz; printf '\xEF\xBB\xBF{"m": 4}' >M.JSON
    putlog certify models/M.MZN n.dzn.gz M.JSON
    echo 'n = ;' | gzip >n.dzn.gz; putlog certify models/M.MZN n.dzn.gz M.JSON)");
  EXPECT_THAT(result.output, AllOf(HasSubstr("% model: models/M.MZN (flattened)"), HasSubstr("the optimum is 7")));
  EXPECT_THAT(result.errors, HasSubstr("\nn.dzn.gz:1"));
}

TEST_F(MiniZincModels, AreRefusedWithTheUsersLine) {
  folder.file("m.mzn", "array [1..22] of var 1..9: x;\nvar bool: b;\nconstraint product(x) > 5;\n");
  EXPECT_THAT(shell("putlog certify m.mzn").errors,
              AllOf(HasSubstr("m.mzn:3: "), HasSubstr("limit of 2^62"), Not(HasSubstr("X_INTRODUCED"))));
}

TEST_F(MiniZincModels, ThatTakeLongToFlattenEndAtTheTimeLimit) {
  folder.file("m.mzn", "var 0..1: x; constraint x <= sum(i in 1..3000)(sum(j in 1..3000)(sum(k in 1..3000)(k)));");
  const ProcessResult result = shell("putlog certify m.mzn -t 50 --json");
  EXPECT_EQ(result.exit_code, 4);
  EXPECT_EQ(nlohmann::json::parse(result.output)["status"], "unknown");
  EXPECT_THAT(shell("putlog solve m.mzn -t 50").output, ::testing::StartsWith("=====UNKNOWN=====\n"));
}

TEST(Messages, SayWhatToDoNextAndHoldNoBinaryBytes) {
  const Workspace folder;
  EXPECT_THAT(run_putlog({"certfy"}).errors, HasSubstr("did you mean certify?"));
  EXPECT_THAT(run_putlog({"certify", "m.fzn", "--jsno"}).errors, HasSubstr("did you mean --json?"));
  EXPECT_THAT(run_putlog({"solve", "m.fzn", "-t", "5s"}).errors, HasSubstr("it counts milliseconds"));
  const std::string errors = run_putlog({"solve", folder.file("m.fzn", "\x89PNG\x1B\xFF\xC2\x9B caf\xC3\xA9")}).errors;
  EXPECT_THAT(errors, HasSubstr("?PNG???? caf\xC3\xA9"));
}

TEST(TimeLimit, CoversTheSearchForSymmetries) {
  const Workspace folder;
  std::string program;
  for (int i = 1; i < 60'000; i += 2) program += fmt::format("+1 x{} +1 x{} >= 1 ;\n", i, i + 1);
  const ProcessResult result = run_putlog({"certify", folder.file("m.opb", program), "--break-symmetries", "-t", "1"});
  EXPECT_EQ(result.exit_code, 4);
  EXPECT_THAT(result.output, HasSubstr("% UNKNOWN: the time limit passed while presolving"));
}

}  // namespace
}  // namespace putlog::testing

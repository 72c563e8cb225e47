// The program as its users run it.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <csignal>
#include <sstream>

#include "harness/program.hpp"
#include "support/input_file.hpp"

namespace putlog::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

const std::string small_model =
    "var 1..3: x :: output_var;\nvar bool: b;\narray [1..2] of var bool: bs :: output_array([1..1, 0..1]) = [b, "
    "true];\n"
    "constraint int_le_reif(x, 1, b);\n";

TEST(Commands, SolvePrintsInTheFlatZincFormat) {
  const Workspace folder;
  const std::string satisfy =
      folder.file("s.fzn", small_model + "solve :: int_search([x], input_order, indomain_min, complete) satisfy;");
  const auto solution = [](int x) {
    return fmt::format("x = {};\nbs = array2d(1..1, 0..1, [{}, true]);\n----------\n", x, x == 1);
  };
  EXPECT_EQ(run_putlog({"solve", satisfy}).output, solution(1));
  EXPECT_EQ(run_putlog({"solve", satisfy, "-n", "2"}).output, solution(1) + solution(2));
  EXPECT_EQ(run_putlog({"solve", "-a", satisfy}).output, solution(1) + solution(2) + solution(3) + "==========\n");
  EXPECT_THAT(run_putlog({"solve", "-s", "-f", "-r", "-7", "-p", "2", satisfy}).output,
              AllOf(HasSubstr("%%%mzn-stat: nSolutions=1\n"), ::testing::EndsWith("%%%mzn-stat-end\n")));

  const std::string optimise =
      folder.file("o.fzn", small_model + "solve :: int_search([x], input_order, indomain_min, complete) maximize x;");
  EXPECT_EQ(run_putlog({"solve", optimise}).output, solution(3) + "==========\n");
  EXPECT_EQ(run_putlog({"solve", "-i", optimise}).output, solution(1) + solution(2) + solution(3) + "==========\n");
  EXPECT_EQ(run_putlog({"solve", folder.file("u.fzn", small_model + "constraint int_lt(x, 1);solve satisfy;")}).output,
            "=====UNSATISFIABLE=====\n");
  EXPECT_THAT(folder.names(), ::testing::ElementsAre("o.fzn", "s.fzn", "u.fzn"));
}

TEST(Commands, AnAuditorGetsTheSameFormulasWithoutTheScaffold) {
  const Workspace folder;
  const std::string model = folder.file("m.fzn", small_model + "solve satisfy;");
  const nlohmann::json report = certify_json({model, "-a", "-o", folder / "run"});
  EXPECT_EQ(report["status"], "all_solutions");
  EXPECT_EQ(report["solutions"], 3);
  EXPECT_EQ(report["bytes"]["scaffold"], folder.read("run.scaffold").size());
  EXPECT_EQ(run_putlog({"encode", model}).output, folder.read("run.solutions.opb"));
  EXPECT_EQ(run_putlog({"encode", model, "--excluding", folder / "run.solutions"}).output, folder.read("run.opb"));

  const std::string listed = folder.read("run.solutions");
  const ProcessResult repeated = run_putlog({"encode", model, "--excluding", folder.file("twice", listed + listed)});
  EXPECT_EQ(repeated.exit_code, 2);
  EXPECT_THAT(repeated.errors, HasSubstr("twice:13:1: this solution repeats an earlier one"));
}

TEST(Commands, TheStagesRunApartAndInsistOnTheModel) {
  const Workspace folder;
  const std::string model = folder.file("m.fzn", small_model + "solve maximize x;"), scaffold = folder / "run.scaffold";
  ASSERT_TRUE(run_putlog({"solve", model, "-o", scaffold}).succeeded());
  EXPECT_THAT(run_putlog({"elaborate", scaffold, "--model", model}).output,
              AllOf(HasSubstr("m.fzn, SHA-256 "), HasSubstr("not yet checked: the optimum is 3")));
  EXPECT_THAT(Process({veripb(), folder / "run.opb", folder / "run.pbp"}).wait().output,
              HasSubstr("s VERIFIED BOUNDS -3 <= obj <= -3"));
  EXPECT_THAT(run_putlog({"certify", scaffold, "--readable"}).output,
              AllOf(HasSubstr("x = 3;"), HasSubstr("% VERIFIED: the optimum is 3")));
  EXPECT_EQ(nlohmann::json::parse(run_putlog({"inspect", scaffold, "--json"}).output)["conclusion"], "bound 3");

  const ProcessResult other =
      run_putlog({"certify", scaffold, "--model", folder.file("other.fzn", small_model + "solve minimize x;")});
  EXPECT_EQ(other.exit_code, 2);
  EXPECT_THAT(other.errors, HasSubstr("the scaffold is for another model"));
}

TEST(Commands, TakeAnySeedOf64Bits) {
  const Workspace folder;
  folder.file("m.fzn", "var 1..3: x :: output_var; solve satisfy;");
  EXPECT_TRUE(folder
                  .run("putlog solve m.fzn -r 9223372036854775808 && putlog certify m.fzn -r -5 && putlog batch m.fzn "
                       "-o b -r 18446744073709551614")
                  .succeeded());
  EXPECT_THAT(folder.run("putlog solve m.fzn -r 18446744073709551616").errors,
              ::testing::HasSubstr("takes a whole number of 64 bits"));
}

TEST(Commands, TheVerdictListsWhatWasAssumed) {
  const Workspace folder;
  const std::string model =
      folder.file("m.fzn", "var int: x :: output_var; constraint int_le(4, x); solve minimize x;");
  EXPECT_EQ(certify_json({model})["assumptions"],
            nlohmann::json::array({"x is unbounded, and is assumed to lie in 4..2305843009213693952"}));
  EXPECT_THAT(run_putlog({"certify", model}).output, HasSubstr("% assumption: x is unbounded"));
}

TEST(Commands, ATimeLimitLeavesCertifiedBoundsOrNoAnswer) {
  const Workspace folder;
  const nlohmann::json report = certify_json({folder.file("o.fzn", pigeonholes(14)), "-t", "500"});
  EXPECT_EQ(report["status"], "bounds");
  EXPECT_EQ(report["objective"], 14);
  EXPECT_LT(report["bound"], 14);
  EXPECT_EQ(report["verified"], true);

  const ProcessResult nothing = run_putlog({"certify", folder.file("s.fzn", pigeonholes(14, "satisfy")), "-t", "50"});
  EXPECT_EQ(nothing.exit_code, 4);
  EXPECT_THAT(nothing.output, AllOf(HasSubstr("=====UNKNOWN====="), Not(HasSubstr("VERIFIED"))));
}

TEST(Commands, ASignalClosesAValidScaffold) {
  for (const int signal : {SIGINT, SIGTERM}) {
    const Workspace folder;
    Process solver({program, "solve", folder.file("o.fzn", pigeonholes(14)), "-o", folder / "run.scaffold"});
    // The first frame of steps, which holds the solution, follows the small header.
    std::error_code missing;
    while (file_size(folder / "run.scaffold.partial", missing) < 1500 || missing) ASSERT_FALSE(solver.ends_within(10));
    kill(solver.id(), signal);
    EXPECT_THAT(solver.wait().output, HasSubstr("holes = 14;"));
    EXPECT_EQ(certify_json({folder / "run.scaffold"})["status"], "bounds");
  }
}

TEST(Commands, BadUsageAndAMissingCheckerHaveTheirExitStatus) {
  const Workspace folder;
  const std::string model = folder.file("m.fzn", small_model + "solve satisfy;");
  const std::vector<std::tuple<std::vector<std::string>, int, std::string>> rows = {
      {{"prove"}, 2, "unknown command 'prove'"},
      {{"solve"}, 2, "solve: expected MODEL [DATA...]"},
      {{"solve", model, "--fast"}, 2, "unrecognised option '--fast'"},
      {{"certify", model, "--jobs", "0"}, 2, "--jobs takes a whole number from 1 to 1024, not '0'"},
      {{"solve", folder / "absent.fzn"}, 2, "absent.fzn: cannot read: No such file or directory"},
      {{"solve", model, "-o", model}, 2, "this is an input, and would be overwritten"},
      {{"flatten", folder.file("bad.mzn", "var 1..3: x y;")}, 2, "MiniZinc cannot flatten"},
      {{"certify", model, "--veripb", folder / "absent"}, 3, "cargo install veripb"},
  };
  for (const auto& [arguments, status, message] : rows) {
    const ProcessResult result = run_putlog(arguments);
    EXPECT_EQ(result.exit_code, status) << message;
    EXPECT_THAT(result.errors, HasSubstr(message));
  }
  EXPECT_THAT(run_putlog({"certify", "--help"}).output, AllOf(HasSubstr("--no-trim"), HasSubstr("Examples:")));
  EXPECT_THAT(run_putlog({"--version"}).output, ::testing::MatchesRegex("putlog [0-9.]+\n"));
}

TEST(Commands, SetVariablesAndReifiedGlobalsGoThroughMiniZinc) {
  const Workspace folder;
  const std::string model = folder.file("m.mzn", R"(include "globals.mzn"; int: n;
    var set of 1..n: chosen; array [1..3] of var 1..n: x; var bool: differ;
    constraint card(chosen) = 2 /\ forall (i in 1..3) (x[i] in chosen) /\ (differ <-> all_different(x[1..2])); solve satisfy;)");
  EXPECT_EQ(certify_json({model, folder.file("d.json", R"({"n": 3})"), "-a"})["solutions"], 3 * 8);
}

/// Each row of corpus/instances.tsv in the set `quick`.
TEST(Corpus, IsCertifiedWithTheListedAnswers) {
  const Workspace folder;
  std::istringstream lines(read_text(source_folder / "corpus/instances.tsv"));
  int rows = 0;
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with("quick\t")) continue;
    std::vector<std::string> cells;
    std::istringstream fields(line);
    while (std::getline(fields, cells.emplace_back(), '\t')) continue;
    std::vector<std::string> arguments{source_folder / "corpus" / cells[2], "--verified"};
    if (cells[3] != "-") arguments.push_back(folder.file("data.dzn", cells[3]));
    if (cells[4] != "-") arguments.push_back(cells[4]);
    const nlohmann::json report = certify_json(arguments);
    const std::string status = report["status"];
    EXPECT_EQ(status == "optimal"         ? "optimum " + report["objective"].dump()
              : status == "all_solutions" ? "solutions " + report["solutions"].dump()
                                          : status,
              cells[5])
        << line;
    ++rows;
  }
  EXPECT_GT(rows, 15);
}

}  // namespace
}  // namespace putlog::testing

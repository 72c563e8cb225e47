// The samples are what the Glasgow Constraint Solver (87b24555) wrote for tour.fzn.
#include <gmock/gmock.h>

#include "harness/program.hpp"
#include "solver/recovery/text_pieces.hpp"

namespace putlog::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

class GlasgowLogs : public ::testing::Test {
 protected:
  static std::string sample(std::string_view name) { return source_folder / "tests/recovery/samples" / name; }

  /// Gives all that the two commands said.
  ProcessResult import_and_certify(std::string_view log) const {
    ProcessResult imported = run_putlog({"import", folder.file("run.pbp", log), "--format", "glasgow", "--model",
                                         sample("tour.fzn"), "--solution", sample("tour.txt")});
    if (!imported.succeeded()) return imported;
    ProcessResult certified = run_putlog({"certify", folder / "run.scaffold", "--no-trim"});
    certified.output.insert(0, imported.output + imported.errors);
    return certified;
  }

  std::string with_second_line(std::string_view line) const {
    return std::string(inferences).insert(inferences.find('\n') + 1, fmt::format("{}\n", line));
  }

  Workspace folder;
  const std::string backtracks = read_text(sample("tour-backtracks.pbp.gz"));
  const std::string inferences = read_text(sample("tour-inferences.pbp.gz"));
};

TEST_F(GlasgowLogs, AreCertifiedAtBothLevelsWithNoSearchOfOurOwn) {
  for (const std::string& log : {backtracks, inferences}) {
    EXPECT_THAT(import_and_certify(log).output, AllOf(HasSubstr("7 of its 7 nogoods are in the scaffold, beside 0"),
                                                      HasSubstr("VERIFIED: the optimum is 7")));
  }
}

TEST_F(GlasgowLogs, AreReadWithViewsRangesAndPruningsThatLackAReason) {
  const auto holds = [&](std::string_view literals) {
    const std::string step = fmt::format("a {} >= 1::not_equals:((constraint_id _4));", literals);
    return import_and_certify(with_second_line(step)).succeeded();
  };
  EXPECT_TRUE(holds("1 ~p[0_neg_view_of_a_plus_2][eq-1]"));
  EXPECT_FALSE(holds("1 ~p[0_neg_view_of_a_plus_2][eq1]"));
  EXPECT_TRUE(holds("1 i[a][in0_2] 1 p[0_view_of_a_plus_1][ge5]"));
  EXPECT_FALSE(holds("1 i[a][in0_1] 1 p[0_view_of_a_plus_1][ge5]"));
  EXPECT_TRUE(import_and_certify(with_second_line("a 1 i[a][eq1] >= 1::circuit:((constraint_id _2));")).succeeded());
}

TEST_F(GlasgowLogs, HaveAWrongPropagationNamed) {
  const ProcessResult result = import_and_certify(
      with_second_line("a 1 i[cost][ge9] 1 ~i[a][ge4] 1 i[b][ge5] >= 1::linear_equality:((constraint_id _3));"));
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.errors, AllOf(HasSubstr("(line 2 of the imported proof) is false"), HasSubstr("cost = 8")));
}

TEST_F(GlasgowLogs, HaveAWrongBacktrackNamed) {
  const std::string log =
      "pseudo-Boolean proof version 3.0\na 1 ~i[c][b0] >= 1::backtrack:;\na >= 1::backtrack:;\nend\n";
  const std::string printed =
      folder.file("printed", "a = 1;\nb = 4;\nc = 0;\nd = 2;\ne = 3;\ncost = 10;\n----------\n==========\n");
  ASSERT_TRUE(run_putlog({"import", folder.file("wrong.pbp", log), "--format", "glasgow", "--model", sample("tour.fzn"),
                          "--solution", printed})
                  .succeeded());
  const ProcessResult result = run_putlog({"certify", folder / "wrong.scaffold"});
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.errors, AllOf(HasSubstr("(line 2 of the imported proof) is false"), HasSubstr("cost = 7")));
}

TEST_F(GlasgowLogs, ThatAreCutDamagedFullOrForAnotherModelAreBadInput) {
  const std::pair<std::string, const char*> logs[] = {
      {backtracks.substr(0, backtracks.find("backtrack:")), "the log is cut short in this line"},
      {backtracks.substr(0, backtracks.find("% backtracking")), "the log is cut short: it has no last line"},
      {"id,length\n", "run.pbp:1:1: expected the first line of a VeriPB proof"},
      {with_second_line("a 1 a<3 >= 1;"), "run.pbp:2:5: expected a literal such as i[x][ge3]"},
      {with_second_line("b 1 i[a][eq1] >= 1;"), "run.pbp:2:1: expected a line of the Glasgow solver's skeleton"},
      {with_second_line("e 1 i[a][eq1] >= 1;"), "this is a full proof"},
      {with_second_line("a 1 i[other][eq1] >= 1::backtrack:;"), "has no variable for i[other][eq1]"},
      {with_second_line("a 1 i[a][eq1] >= 1::equals:((constraint_id _5));"), "gives the solver only 4 constraints"}};
  for (const auto& [log, cause] : logs) {
    const ProcessResult result = import_and_certify(log);
    EXPECT_EQ(result.exit_code, 2) << cause;
    EXPECT_THAT(result.errors, HasSubstr(cause));
  }
}

TEST_F(GlasgowLogs, AreReadInPiecesOfWholeLines) {
  TextPieces pieces(folder.file("long.pbp", "first\r\nsecond\r\n\r\nthird\r\nlast"), 3);
  std::vector<std::pair<std::size_t, std::string>> read;
  for (bool has_more = true; has_more; has_more = pieces.advance())
    read.emplace_back(pieces.current().first_line, pieces.current().text);
  EXPECT_EQ(read, (decltype(read){{1, "first\n"}, {2, "second\n"}, {3, "\nthird\n"}, {5, "last"}}));
  EXPECT_THAT(pieces.current().error_at(1, "cause").what(), HasSubstr("long.pbp:5:2: cause"));
  EXPECT_EQ(TextPieces(sample("tour-backtracks.pbp.gz"), 3).current().text, backtracks);
}

TEST_F(GlasgowLogs, ComeFromAModelInJsonThatHasTheSameSolutions) {
  const std::string model = folder.file("model.fzn", R"(
    int: limit = 5;
    set of int: odd = {1, 3, 5};
    array [1..2] of int: weights = [2, -1];
    var {-2, 0, 1, 3}: x :: output_var;
    var 0..6: y :: output_var;
    var 1..9: same :: output_var = y;
    var bool: p :: output_var;
    var bool: q :: output_var;
    array [1..2] of var int: both :: output_array([1..2]) = [x, y];
    constraint int_lin_le(weights, both, limit);
    constraint set_in_reif(both[2], odd, p);
    constraint array_bool_or([p, false], q);
    solve :: int_search(both, input_order, indomain_min, complete) satisfy;)");
  ASSERT_TRUE(run_putlog({"flatten", model, "--solver", "glasgow", "-o", folder / "model.fzn.json"}).succeeded());
  EXPECT_EQ(nlohmann::json::parse(folder.read("model.fzn.json"))["solve"]["method"], "satisfy");
  EXPECT_EQ(certify_json({folder / "model.fzn.json", "-a"})["solutions"], 4 * 6);
}

}  // namespace
}  // namespace putlog::testing

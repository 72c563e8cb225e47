// Certificates that name the rows which they need, and whose solutions are evaluated.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <regex>

#include "harness/program.hpp"

namespace putlog::testing {
namespace {

class RowsOnDemand : public ::testing::Test {
 protected:
  void keep(const std::string& model, std::vector<std::string> flags = {}) const {
    flags.insert(flags.begin(), {"certify", model, "--rows-on-demand", "-o", folder / "run"});
    ASSERT_TRUE(run_putlog(flags).succeeded());
  }

  ProcessResult audit(const std::string& model) const {
    return Process({program.string() + "-check", model, folder / "run", "--veripb", veripb()}).wait();
  }

  void expect_refusal(const std::string& model, const std::string& message, int status = 1) const {
    const ProcessResult result = audit(model);
    EXPECT_EQ(result.exit_code, status);
    EXPECT_EQ(result.output, "");
    EXPECT_THAT(result.errors, ::testing::HasSubstr(message));
  }

  void change(const std::string& name, const std::string& pattern, const std::string& replacement) const {
    const std::string text = folder.read(name), changed = std::regex_replace(text, std::regex(pattern), replacement);
    ASSERT_NE(changed, text);
    folder.file(name, changed);
  }

  Workspace folder;
  /// The bound rests on the first and the third constraint alone.
  const std::string jobs = folder.file("jobs.fzn", R"(var 0..9: x; var 0..9: y; var 0..9: z; var 1..2: a; var 1..2: b;
constraint int_lin_le([1, -1], [x, y], -4);
constraint fzn_all_different_int([a, b]);
constraint int_lin_le([1, -1], [y, z], -3);
solve :: int_search([a, x, y, z], input_order, indomain_min, complete) minimize z;)");
};

TEST_F(RowsOnDemand, AreOnlyThoseThatTheProofCites) {
  keep(jobs);
  EXPECT_EQ(folder.read("run.rows"), "constraints 1 3\nrows 4-6\n");
  EXPECT_EQ(folder.read("run.assignments"), "x y z a b \n0 4 7 1 2 \n");
  EXPECT_FALSE(exists(folder / "run.opb"));
  EXPECT_THAT(audit(jobs).output, ::testing::EndsWith("% VERIFIED: the optimum is 7\n"));
  EXPECT_LT(certify_json({jobs})["bytes"]["opb"], certify_json({jobs, "-o", folder / "whole"})["bytes"]["opb"]);
}

TEST_F(RowsOnDemand, MustHoldEveryRowThatTheProofNeeds) {
  keep(jobs);
  folder.file("run.rows", "constraints 1 3\nrows 5-6\n");
  expect_refusal(jobs, "run.pbp:2: this is not a proof about the model's formula, which has 2 rows");
  folder.file("run.rows", "constraints 1 3\nrows 1 5-6\n");
  expect_refusal(jobs, "VeriPB does not confirm the answer");
  folder.file("run.rows", "constraints 1 2\nrows 4-6\n");
  expect_refusal(jobs, "VeriPB does not confirm the answer");
  folder.file("run.rows", "constraints 1 3\nrows 6-4\n");
  expect_refusal(jobs, "run.rows:2:1: expected numbers from 1", 2);
  remove(folder / "run.rows");
  expect_refusal(jobs, "run.rows: this part of the certificate is missing");
}

TEST_F(RowsOnDemand, LeaveNoConstraintOutOfTheCheckOfASolution) {
  keep(jobs);
  const auto refuse = [&](const std::string& values, const std::string& message) {
    folder.file("run.assignments", "x y z a b \n" + values);
    expect_refusal(jobs, message);
  };
  refuse("0 4 7 2 2 \n", "run.assignments:2: this is not a solution: it breaks constraint 2 (fzn_all_different_int");
  refuse("0 4 7 1 3 \n", "expected solution 1 of 1 to give b a value of its domain");
  refuse("0 4 7 1 \n", "expected solution 1 of 1 to give b a value of its domain");
  refuse("0 4 7 1 2 1 \n", "expected the end of solution 1 of 1");
  refuse("0 4 8 1 2 \n", "the claim is a solution with the objective 7, but the proof shows one with 8");
  refuse("0 4 7 1 2 \n0 4 7 2 1 \n", "there are more solutions than the claim says");
  folder.file("run.assignments", "x y z b a \n0 4 7 1 2 \n");
  expect_refusal(jobs, "run.assignments:1: these are not the variables of");
}

TEST_F(RowsOnDemand, CountEachSolutionOnce) {
  const std::string model = folder.file("m.opb", "+1 x1 +1 x2 = 1 ;\n");
  keep(model, {"-a"});
  EXPECT_THAT(audit(model).output, ::testing::HasSubstr("there are exactly 2 solutions"));
  change("run.assignments", "\n(.*\n).*\n", "\n$1$1");
  expect_refusal(model, "solution 2 repeats an earlier one");
}

TEST_F(RowsOnDemand, AreTheSameInEverySegment) {
  const std::string model = (source_folder / "corpus/factoring.mzn").string(), flat = folder / "m.fzn";
  ASSERT_TRUE(run_putlog({"flatten", model, "-D", "target=1000003", "-o", flat}).succeeded());
  keep(flat, {"--segment-size", "1"});
  EXPECT_TRUE(audit(flat).succeeded());
  change("run.0002.pbp", "\nf [0-9]+;", "\nf 1;");
  expect_refusal(flat, "run.0002.pbp:2: this is not a proof about the model's formula");
}

TEST_F(RowsOnDemand, AllowNoReduction) {
  const std::string model = (source_folder / "corpus/depots.opb").string();
  ASSERT_TRUE(
      run_putlog({"presolve", model, "--reduced", folder / "small.opb", "-o", folder / "s.scaffold"}).succeeded());
  ASSERT_TRUE(run_putlog({"certify", folder / "s.scaffold", "--rows-on-demand", "-o", folder / "run"}).succeeded());
  change("run.claim", "rows all", "rows on_demand");
  expect_refusal(model, "this is no answer that");

  keep(model);
  change("run.pbp", "\noutput", "\ndelc 1 : x1 -> 0;\noutput");
  expect_refusal(model, "a proof of this kind may not use the rule `delc`");
}

TEST_F(RowsOnDemand, NeedNoFormulaForASolution) {
  constexpr int size = 300;
  std::string text;
  std::vector<std::string> names;
  for (int i = 0; i < size; ++i)
    text += fmt::format("var 1..{}: {};\n", size, names.emplace_back(fmt::format("x{}", i)));
  text += fmt::format("constraint fzn_all_different_int([{}]);\nsolve satisfy;", fmt::join(names, ", "));
  const nlohmann::json report = certify_json({folder.file("m.fzn", text)});
  EXPECT_EQ(report["verified"], true);
  EXPECT_EQ(report["bytes"]["opb"], 0);
}

}  // namespace
}  // namespace putlog::testing

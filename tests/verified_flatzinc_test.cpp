// putlog-verified on FlatZinc. The harness gives it every certificate of the other tests, and so also shows that its
// specification and the oracles of constraints/ allow the same solutions.
#include <gmock/gmock.h>

#include "harness/pipeline.hpp"
#include "harness/program.hpp"
#include "model/read_model.hpp"
#include "scaffold/writer.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;

class VerifiedFlatZinc : public ::testing::Test {
 protected:
  ProcessResult audit(const std::string& text, const std::string& base) const {
    return Process({verified_checker(), folder.file("audited.fzn", text), base}).wait();
  }

  void expect_refusal(const std::string& text, int status, const std::string& message) const {
    const ProcessResult result = audit(text, folder / "run");
    EXPECT_EQ(result.exit_code, status) << text;
    EXPECT_EQ(result.output, "");
    EXPECT_THAT(result.errors, HasSubstr(message));
  }

  /// Keeps the certificate as `run`, and gives what putlog-verified alone says of it.
  std::string kept_verdict(const std::string& text, std::vector<std::string> flags = {}) const {
    flags.insert(flags.end(), {folder.file("m.fzn", text), "-o", folder / "run", "--verified"});
    certify_json(flags);
    return audit(text, folder / "run").output;
  }

  Workspace folder;
  const std::string model =
      "var 0..9: x :: output_var;\nvar {1,4,5,8}: y;\nconstraint int_lin_le([2,3],[x,y],20);\n"
      "constraint int_lt(y,x);\nsolve maximize x;\n";
};

TEST_F(VerifiedFlatZinc, ConfirmsMiniZincModelsInEveryForm) {
  const std::string workshop = source_folder / "corpus/workshop.mzn", queens = source_folder / "corpus/queens.mzn";
  for (const std::vector<std::string>& form : {std::vector<std::string>{}, {"-o", folder / "run"}}) {
    const auto verdict = [&](std::vector<std::string> arguments) {
      arguments.insert(arguments.end(), form.begin(), form.end());
      arguments.emplace_back("--verified");
      const nlohmann::json report = certify_json(arguments);
      EXPECT_EQ(report["formally_verified"], true);
      return report["verdict"].get<std::string>();
    };
    EXPECT_EQ(verdict({workshop}), "the optimum is 32");
    EXPECT_EQ(verdict({queens, "-D", "size=3"}), "there is no solution");
    EXPECT_EQ(verdict({queens, "-D", "size=8"}), "there is a solution");
    EXPECT_THAT(verdict({queens, "-D", "size=6", "-a"}), ::testing::StartsWith("there are exactly 4 solutions"));
  }
  EXPECT_EQ(folder
                .run("putlog certify $root/corpus/workshop.mzn --bundle b.putlog >/dev/null; mkdir b; "
                     "tar -xf b.putlog -C b; putlog-verified b")
                .output,
            "% VERIFIED: the optimum is 32; the flat model is the bundle's own\n");
}

TEST_F(VerifiedFlatZinc, RefusesTheCertificateOfAModelThatDiffersByOne) {
  EXPECT_EQ(kept_verdict(model), "% VERIFIED: the optimum is 8\n");
  expect_refusal(replaced(model, "20", "21"), 1, "run.pbp: ");
  expect_refusal(replaced(model, "20", "18"), 1, "assignment 1 is not a solution");
}

TEST_F(VerifiedFlatZinc, TakesNoCommentForAConstraintAndNoConstraintForAComment) {
  kept_verdict(model);
  expect_refusal(replaced(model, "solve", "% note\rconstraint int_lt(x,8);\nsolve"), 1, "is not a solution");
  expect_refusal(replaced(model, "solve", "predicate p( % ; constraint int_lt(x,9); predicate\n);\nsolve"), 2,
                 "audited.fzn:5: expected ';'");
}

TEST_F(VerifiedFlatZinc, MergesAConvertedVariableOnlyWherePutlogDoes) {
  for (const std::string type : {"bool", "0..1"}) {
    const std::string text = "var " + type + ": b;\nvar 0..3: i;\nconstraint bool2int(b,i);\n" +
                             replaced(model, "solve", "constraint int_lin_le([1,-1],[x,i],5);\nsolve");
    EXPECT_EQ(certify_json({folder.file("m.fzn", text), "--verified"})["verdict"], "the optimum is 6") << type;
  }
}

TEST_F(VerifiedFlatZinc, ProvesAnImpliedRangeAndBelievesNoHint) {
  // Only the two cases together bound z.
  const std::string text =
      "var 0..9: x;\nvar int: y;\nvar int: z;\nvar bool: b;\nconstraint int_times(x,x,y);\n"
      "constraint int_le_reif(x,4,b);\nconstraint int_eq_imp(z,y,b);\nvar bool: c;\nconstraint bool_not(b,c);\n"
      "constraint int_eq_imp(z,x,c);\nsolve maximize z;\n";
  EXPECT_EQ(kept_verdict(text), "% VERIFIED: the optimum is 16\n");
  const std::string hints = folder.read("run.hints");
  EXPECT_THAT(hints, HasSubstr("by 1 <= 81 y\n"));
  EXPECT_THAT(hints, HasSubstr("cases <= 16 z\n"));
  for (const auto& [honest, forged] :
       {std::pair("<= 81 y", "<= 80 y"), {"by 1 <= 81", "by 2 <= 81"}, {"cases <= 16", "cases <= 15"}}) {
    folder.file("run.hints", replaced(hints, honest, forged));
    expect_refusal(text, 1, "has no domain, and this shows no range");
  }
}

TEST_F(VerifiedFlatZinc, StatesEachRangeThatItAssumes) {
  const std::string text =
      "var int: p;\nvar int: q;\narray [1..2] of var int: a :: output_array([3..3,0..1]) = [p,q];\n"
      "constraint int_lin_eq([2,-2],[p,q],1);\nsolve satisfy;\n";
  EXPECT_EQ(kept_verdict(text),
            fmt::format("% VERIFIED: there is no solution, assuming that a[3,0] lies in {0} and a[3,1] lies in {0}\n",
                        "-2305843009213693952..2305843009213693952"));
  const std::string hints = folder.read("run.hints");
  folder.file("run.hints", hints.substr(0, hints.rfind("assume")));
  expect_refusal(text, 1, "run.hints: q has no domain");
  folder.file("run.hints", hints + "assume 0 1 nothing else\n");
  expect_refusal(text, 1, "it names a variable that the model lacks");

  EXPECT_EQ(kept_verdict(replaced(text, "[2,-2]", "[1,-1]")), "% VERIFIED: there is a solution\n");
  EXPECT_THAT(certify_json({folder.file("m.fzn", "var int: x;\nsolve maximize x;\n"), "--verified"})["verdict"],
              HasSubstr("the objective may be unbounded"));
}

TEST_F(VerifiedFlatZinc, CountsAnAbsentValueOnce) {
  const std::string optional = folder.file("m.mzn", "var opt 1..3: x; var opt bool: b; solve satisfy;");
  const nlohmann::json report = certify_json({optional, "-a", "--verified"});
  EXPECT_EQ(report["solutions"], 4 * 3);
  EXPECT_EQ(report["formally_verified"], true);
}

TEST_F(VerifiedFlatZinc, ConfirmsWhatJudgingAClaimCertifies) {
  const std::string text =
      "var int: x;\nvar 0..9: y :: output_var;\nvar 0..1: z :: output_var;\n"
      "array [1..1] of var int: a :: output_array([1..1]) = [x];\n"
      "constraint int_lin_eq([1,-2],[x,y],0);\nconstraint int_le(y,1);\nsolve satisfy;\n";
  const auto verdict = [&](const Question& question, bool all_solutions) {
    const auto asked = std::make_shared<const Model>(parse_model({"m", text}, Edition::latest, question));
    ScaffoldWriter writer(folder / "run.scaffold", *asked, "test");
    solve(*asked, {.all_solutions = all_solutions}, &writer);
    elaborate(Scaffold(folder / "run.scaffold", Scaffold::Reading::strict, asked), folder / "run", {});
    check_twice(asked, folder / "run");
    return audit(text, folder / "run").output;
  };
  EXPECT_EQ(verdict({.given = {{"x", Comparison::not_equal, 0}, {"y", Comparison::at_most, 0}}}, false),
            "% VERIFIED: no solution has these values together: a[1] != 0 and y <= 0\n");
  folder.file("run.claim", replaced(folder.read("run.claim"), "<= 0 y", "<= 1 y"));
  EXPECT_EQ(audit(text, folder / "run").exit_code, 1);
  EXPECT_EQ(verdict({.counted = {{"a"}}}, true),
            "% VERIFIED: there are exactly 2 solutions that differ on the output variables; the certificate takes "
            "those to be a\n");
}

TEST_F(VerifiedFlatZinc, ReadsEachFormThatPutlogReads) {
  const std::string best = "% VERIFIED: the optimum is 8\n";
  EXPECT_EQ(kept_verdict("float: f = 1.5;\narray [1..1] of set of int: s = [{1}];\n/* % */" +
                         replaced(replaced(replaced(model, "20", "0x14"), "{1,4,5,8}", "{+1,4..5,0o10}"), "0..9",
                                  "0..infinity")),
            best);
  EXPECT_EQ(kept_verdict(R"({"constraints": [{"id": "int_lin_le", "args": [[2, 3], "both", 20], "ann": ["domain"]},
                                             {"id": "set_in", "args": ["y", {"set": [[1, 1], [4, 5]]}], "ann": null}],
    "arrays": {"both": {"a": ["the x", "y"]}}, "output": ["both"], "solve": {"method": "maximize", "objective": "z"},
    "variables": {"z": {"type": "int", "rhs": "the x"}, "the x": {"type": "int", "domain": [[0, 9]]},
                  "y": {"type": "int", "domain": [[0, 9]]}, "b": {"type": "bool", "rhs": true}}})"),
            best);
  EXPECT_EQ(kept_verdict(model, {"--readable"}), best);
}

TEST_F(VerifiedFlatZinc, ChecksAShareOfTheSegments) {
  const std::string text = pigeonholes(6, "satisfy");
  ASSERT_TRUE(run_putlog({"solve", folder.file("audited.fzn", text), "-o", folder / "run.scaffold"}).succeeded());
  ASSERT_GT(elaborate(Scaffold(folder / "run.scaffold"), folder / "run", {.segment_bytes = 4000}).claim.segments, 2U);
  const auto share = [&] { return folder.run("putlog-verified audited.fzn run --segments 2 2"); };
  EXPECT_THAT(share().output, HasSubstr("the segments 2 to 2 follow from their boundary"));
  folder.file("run.0001.boundary", "");
  EXPECT_EQ(share().exit_code, 1);
}

TEST_F(VerifiedFlatZinc, NamesWhatItDoesNotCover) {
  kept_verdict(model);
  expect_refusal(replaced(model, "int_lt(y,x)", "int_near(y,x)"), 2, "audited.fzn:4: int_near, with these arguments");
  expect_refusal(replaced(model, "(y,x)", "(y x)"), 2, "audited.fzn:4: expected ','");
  expect_refusal(replaced(model, "0..9", "float"), 2, "audited.fzn:1: this type is not covered");
  folder.file("run.claim", replaced(folder.read("run.claim"), "edition 3", "edition 2"));
  expect_refusal(model, 2, "edition 2 is not covered");
}

}  // namespace
}  // namespace putlog::testing

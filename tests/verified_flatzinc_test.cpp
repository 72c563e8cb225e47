// putlog-verified on FlatZinc. The harness gives it every certificate of the other tests, and so also shows that its
// specification and the oracles of constraints/ allow the same solutions.
#include <gmock/gmock.h>

#include "harness/instance.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

class VerifiedFlatZinc : public ::testing::Test {
 protected:
  ProcessResult audit(const std::string& text, const std::string& base) const {
    return Process({verified_checker(), folder.file("audited.fzn", text), base}).wait();
  }

  void expect_refusal(const std::string& text, int status, const std::string& message) const {
    const ProcessResult result = audit(text, folder / "run");
    EXPECT_EQ(result.exit_code, status) << text;
    EXPECT_EQ(result.output, "");
    EXPECT_THAT(result.errors, ::testing::HasSubstr(message));
  }

  Workspace folder;
  const std::string model =
      "var 0..9: x :: output_var;\nvar {1,4,5,8}: y;\nconstraint int_lin_le([2,3],[x,y],20);\n"
      "constraint int_lt(y,x);\nsolve maximize x;\n";
};

TEST_F(VerifiedFlatZinc, CoversEveryPredicateButThese) {
  std::set<std::string> left_out;
  for (const Spec& spec : all_specs()) {
    for (const Form form : {Form::plain, Form::reified, Form::implied}) {
      if (form != Form::plain && !spec.has_reified_forms) continue;
      Instance instance(1, 0);
      instance.post(spec, form);
      if (!audit(instance.flatzinc(), "--covers").succeeded()) left_out.insert(spec.predicate);
    }
  }
  // Of fzn_nvalue, only the row with wide domains.
  EXPECT_THAT(left_out, ::testing::ElementsAre("fzn_mdd", "fzn_nvalue", "glasgow_regular", "int_pow", "int_pow_fixed",
                                               "pumpkin_table_int_reif", "putlog_linear_disjunction_flat",
                                               "putlog_negative_table_flat", "putlog_not_all_equal",
                                               "putlog_smart_table_flat", "putlog_subgraph_isomorphism"));
}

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
  ASSERT_TRUE(run_putlog({"certify", folder.file("m.fzn", model), "-o", folder / "run"}).succeeded());
  EXPECT_EQ(audit(model, folder / "run").output, "% VERIFIED: the optimum is 8\n");
  expect_refusal(replaced(model, "20", "21"), 1, "run.pbp: ");
  expect_refusal(replaced(model, "20", "18"), 1, "assignment 1 is not a solution");
}

TEST_F(VerifiedFlatZinc, TakesNoCommentForAConstraintAndNoConstraintForAComment) {
  ASSERT_TRUE(run_putlog({"certify", folder.file("m.fzn", model), "-o", folder / "run"}).succeeded());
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

TEST_F(VerifiedFlatZinc, NamesWhatItDoesNotCover) {
  ASSERT_TRUE(run_putlog({"certify", folder.file("m.fzn", model), "-o", folder / "run"}).succeeded());
  expect_refusal(replaced(model, "0..9", "int"), 2, "x has no domain, and implied ranges are not covered");
  expect_refusal(replaced(model, "int_lt(y,x)", "int_pow(y,y,x)"), 2, "audited.fzn:4: int_pow, with these arguments");
  expect_refusal(replaced(model, "(y,x)", "(y x)"), 2, "audited.fzn:4: expected ','");
  folder.file("run.claim", replaced(folder.read("run.claim"), "edition 3", "edition 2"));
  expect_refusal(model, 2, "edition 2 is not covered");

  const ProcessResult early =
      run_putlog({"certify", folder.file("m.fzn", replaced(model, "0..9", "int")), "--verified"});
  EXPECT_EQ(early.exit_code, 2);
  EXPECT_EQ(early.output, "");
  EXPECT_THAT(early.errors, ::testing::HasSubstr("m.fzn: x has no domain"));
}

}  // namespace
}  // namespace putlog::testing

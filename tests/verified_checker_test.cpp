// putlog-verified as its users meet it. The harness also gives it the certificates of the other tests.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "harness/program.hpp"

namespace putlog::testing {
namespace {

class VerifiedChecker : public ::testing::Test {
 protected:
  /// `certify --verified` insists that both checkers end with the same line.
  static std::string verdict(std::vector<std::string> arguments) {
    arguments.emplace_back("--verified");
    const nlohmann::json report = certify_json(arguments);
    EXPECT_EQ(report["formally_verified"], true) << arguments.front();
    return report["verdict"];
  }

  ProcessResult audit(const std::string& model) const {
    return Process({verified_checker(), model, folder / "run"}).wait();
  }

  void expect_refusal(const std::string& model, int status, const std::string& message) const {
    const ProcessResult result = audit(model);
    EXPECT_EQ(result.exit_code, status);
    EXPECT_EQ(result.output, "");
    EXPECT_THAT(result.errors, ::testing::HasSubstr(message));
  }

  /// One pigeon more than there are holes, as clauses.
  std::string pigeons(int holes) const {
    std::string text = fmt::format("p cnf {} 0\n", holes * (holes + 1));
    for (int pigeon = 0; pigeon <= holes; ++pigeon) {
      for (int hole = 1; hole <= holes; ++hole) text += fmt::format("{} ", pigeon * holes + hole);
      text += "0\n";
      for (int earlier = 0; earlier < pigeon * holes; ++earlier)
        text += fmt::format("-{} -{} 0\n", earlier + 1, pigeon * holes + earlier % holes + 1);
    }
    return folder.file("pigeons.cnf", text);
  }

  /// Too many for a solution, and with no short proof of that.
  std::string random_clauses() const {
    constexpr int variables = 280;
    constexpr int clauses = 1350;
    std::mt19937 random(1);
    const auto literal = [&] {
      const auto variable = 1 + random() % variables;
      return fmt::format("{}{} ", random() % 2 == 0 ? "" : "-", variable);
    };
    std::string text = fmt::format("p cnf {} {}\n", variables, clauses);
    for (int place = 1; place <= 3 * clauses; ++place) text += literal() + (place % 3 == 0 ? "0\n" : "");
    return folder.file("random.cnf", text);
  }

  Workspace folder;
  const std::string depots = source_folder / "corpus/depots.opb";
  const std::string some = folder.file("some.opb", "+1 x1 +1 x2 x3 >= 1 ;\n");
};

TEST_F(VerifiedChecker, ConfirmsEveryKindOfAnswerInEveryForm) {
  const std::string soft = folder.file(
      "m.wbo", "soft: 9 ;\n[2] +1 x1 x2 +1 ~x3 >= 2 ;\n[3] +1 x1 +1 x3 = 1 ;\n+1 x2 x1 >= 1 ;\n+1 x3 >= 1 ;\n");
  const std::string most = folder.file("most.opb", "+1 ~a1 +1 ~b1 >= 1 ;\nmax: +3 a1 +2 b1 +4 b1 ~a1 -1 ;\n");
  for (const std::vector<std::string>& form : {std::vector<std::string>{}, {"-o", folder / "run"}}) {
    const auto with_form = [&](std::vector<std::string> arguments) {
      arguments.insert(arguments.end(), form.begin(), form.end());
      return verdict(arguments);
    };
    EXPECT_EQ(with_form({some}), "there is a solution");
    EXPECT_THAT(with_form({some, "-n", "2"}), ::testing::StartsWith("there are at least 2 solutions"));
    EXPECT_EQ(with_form({some, "-a"}),
              "there are exactly 5 solutions that differ on the output variables; it counts on x1, x2 and x3");
    EXPECT_EQ(with_form({soft}), "the optimum is 5");
    EXPECT_EQ(with_form({most}), "the optimum is 5");
    EXPECT_EQ(with_form({depots, "--presolve", "--break-symmetries"}), "the optimum is 12");
    EXPECT_EQ(with_form({pigeons(12), "--break-symmetries"}), "there is no solution");
    const std::string stopped =
        folder.file("s.scaffold", "putlog scaffold 1\nmodel most.opb\nsolution a1==1 b1==0\nconclusion unknown\n");
    EXPECT_EQ(with_form({stopped}), "a solution has the objective 2, and no solution has an objective above 8");
    EXPECT_EQ(with_form({random_clauses(), "--segment-size", "1"}), "there is no solution");
  }
  EXPECT_TRUE(exists(folder / "run.0002.pbp"));
  ASSERT_TRUE(run_putlog({"presolve", depots, "--break-symmetries", "--reduced", folder / "small.opb", "-o",
                          folder / "r.scaffold"})
                  .succeeded());
  EXPECT_EQ(verdict({folder / "r.scaffold"}), "the reduced program has the same optimum as the original");
  EXPECT_EQ(certify_json({some})["formally_verified"], false);
}

TEST_F(VerifiedChecker, ConfirmsTheEvidenceAgainstAClaim) {
  const ProcessResult result = run_putlog(
      {"certify", some, "--claim", folder.file("out", "v -x1 -x2 x3\n"), "--verified", "-o", folder / "run"});
  EXPECT_THAT(result.output,
              ::testing::AllOf(::testing::HasSubstr("putlog-verified confirms"), ::testing::HasSubstr("% REFUTED")));
  EXPECT_THAT(audit(some).output, ::testing::StartsWith("% VERIFIED: no solution has these values together: x1 = 0"));
}

TEST_F(VerifiedChecker, ReadsAnUnpackedBundleAndReleasedCertificates) {
  EXPECT_EQ(folder
                .run("putlog certify $root/corpus/depots.opb --bundle b.putlog >/dev/null; mkdir b; tar -xf b.putlog "
                     "-C b; putlog-verified b")
                .output,
            "% VERIFIED: the optimum is 12; the flat model is the bundle's own\n");
  EXPECT_EQ(folder
                .run("cd $root/tests/released/edition-2; putlog-verified soft.wcnf soft; putlog-verified depots.opb "
                     "presolved; putlog-verified depots.opb reduced")
                .output,
            "% VERIFIED: the optimum is 3\n% VERIFIED: the optimum is 12\n% VERIFIED: the reduced program has the same "
            "optimum as the original\n");
}

TEST_F(VerifiedChecker, RunsInABatch) {
  ASSERT_TRUE(run_putlog({"batch", some, "-o", folder / "out", "--verified"}).succeeded());
  EXPECT_EQ(nlohmann::json::parse(folder.read("out/results.jsonl"))["formally_verified"], true);
}

TEST_F(VerifiedChecker, SaysWhatIsWrong) {
  const std::string model = folder.file("m.opb", "min: +2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n");
  ASSERT_TRUE(run_putlog({"certify", model, "-o", folder / "run"}).succeeded());
  expect_refusal(folder.file("dearer.opb", "min: +1 x1 +3 x2 ;\n+1 x1 +1 x2 >= 1 ;\n"), 1,
                 "the solution has another objective than is claimed");
  expect_refusal(folder.file("tighter.opb", "min: +2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 2 ;\n"), 1,
                 "assignment 1 is not a solution");
  expect_refusal(folder.file("looser.opb", "min: +2 x1 +3 x2 ;\n+1 x1 +1 x2 >= 0 ;\n"), 1, "run.pbp: ");
  expect_refusal(folder.file("cut.opb", "min: +2 x1 +3 x2 ;\n+1 x1 +1 x2 >= \n"), 2, "cut.opb:2: expected OPB");
  remove(folder / "run.pbp");
  expect_refusal(model, 1, "run.pbp: this part of the certificate is missing");
  folder.file("run.claim", replaced(folder.read("run.claim"), "status optimal", "status unknown"));
  EXPECT_EQ(audit(model).exit_code, 4);
}

TEST_F(VerifiedChecker, ThatDisagreesOrIsMissingIsReported) {
  const ProcessResult missing =
      folder.run("cp $build/putlog .; env -i ./putlog certify some.opb --verified --veripb $VERIPB");
  EXPECT_EQ(missing.exit_code, 3);
  EXPECT_THAT(missing.errors, ::testing::HasSubstr("build it with `scripts/setup --verified`"));
  // The real checker is given another model than VeriPB was.
  const ProcessResult other = folder.run(
      R"(printf '#!/bin/sh\necho "+1 x1 >= 2 ;" >"$1"; exec %s "$@"' "$build/putlog-verified" >putlog-verified
    chmod +x putlog-verified; ./putlog certify some.opb --verified)");
  EXPECT_EQ(other.exit_code, 1);
  EXPECT_THAT(other.errors, ::testing::AllOf(::testing::HasSubstr("the two checkers disagree"),
                                             ::testing::HasSubstr("please report")));
}

}  // namespace
}  // namespace putlog::testing

// Proofs in segments: that each kind of answer survives the cuts, and that the chain holds no forgery.
#include <gmock/gmock.h>

#include "app/jobs/certify.hpp"
#include "checker/check.hpp"
#include "harness/program.hpp"
#include "model/read_model.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;

class Segments : public ::testing::Test {
 protected:
  static constexpr std::uint64_t small = 2500;

  Certification certify(const std::string& model, const std::string& base = "run", SolveJob job = {}) {
    Observer observer;
    job.files = {{model}};
    Certification run =
        putlog::certify(job, {veripb(), folder / base, {.trim = false, .jobs = 2, .segment_bytes = small}}, observer);
    EXPECT_EQ(run.rejection, std::nullopt);
    return run;
  }

  std::string audit(const std::string& model) const {
    const ProcessResult result =
        Process({program.string() + "-check", model, folder / "run", "--veripb", veripb()}).wait();
    EXPECT_EQ(result.exit_code, result.output.find("VERIFIED") != std::string::npos ? 0 : 1);
    return result.output + result.errors;
  }

  /// A certificate of two segments, written by hand, that nothing is better than 1 in a model whose optimum is 0.
  std::string forged(const std::string& first, const std::string& boundary, const std::string& output = "FILE") {
    const std::string model = folder.file("false.opb", "min: +1 x1 ;\n+1 x1 +1 x2 >= 1 ;\n"),
                      header = "pseudo-Boolean proof version 3.0\n";
    folder.file("run.claim",
                "putlog claim 1\nedition 2\nnames compact\nstatus bounds\nobjective none\nbound 1\nsolutions "
                "0\nsegments 2\noutputs model\nlibrary putlog\n");
    folder.file("run.0001.pbp",
                fmt::format("{}f 2;\n{}output DERIVABLE {};\nconclusion NONE;\nend pseudo-Boolean proof;\n", header,
                            first, output));
    folder.file("run.0001.boundary", boundary);
    folder.file("run.0002.pbp", header + "rup >= 1;\noutput NONE;\nconclusion UNSAT;\nend pseudo-Boolean proof;\n");
    return audit(model);
  }

  Workspace folder;
  const std::string none = folder.file("none.fzn", pigeonholes(6, "satisfy"));
};

TEST_F(Segments, CarryEveryKindOfAnswer) {
  std::string counted = pigeonholes(4, "satisfy"), program = "min: +1 y1 ;\n+1 z1 >= 1 ;\n";
  counted.replace(counted.find("1..3: holes"), 11, "4..4: holes");
  for (std::size_t at = 0; (at = counted.find(";\n", counted.find("var 1..4: p", at))) != std::string::npos; at += 16)
    counted.insert(at, " :: output_var");
  for (int pigeon = 0; pigeon < 6; ++pigeon) {
    program += fmt::format("+1 p{0}h0 +1 p{0}h1 +1 p{0}h2 +1 p{0}h3 +1 p{0}h4 +1 y1 >= 1 ;\n", pigeon);
    for (int pair = 0; pair < 5 * pigeon; ++pair)
      program += fmt::format("+1 ~p{0}h{2} +1 ~p{1}h{2} >= 1 ;\n", pigeon, pair / 5, pair % 5);
  }
  const std::vector<std::pair<std::string, std::string>> rows = {
      {none, "there is no solution"},
      {folder.file("least.fzn", pigeonholes(6)), "the optimum is 6"},
      {folder.file("all.fzn", counted), "there are exactly 24 solutions"},
      {folder.file("least.opb", program), "the optimum is 1"}};
  for (const auto& [model, answer] : rows) {
    EXPECT_GT(certify(model, "run", {.files = {}, .search = {.all_solutions = true, .log_all = true}}).segments, 1U)
        << model;
    EXPECT_THAT(audit(model), HasSubstr("% VERIFIED: " + answer));
  }
  const Certification reduced = certify(folder / "least.opb", "run",
                                        {.files = {}, .search = {.log_all = true}, .presolving = {.simplify = true}});
  EXPECT_EQ(reduced.segments, 0U);
  EXPECT_TRUE(reduced.is_verified());
}

TEST_F(Segments, CarryABoundThatIsNotTheOptimumAndStepsThatNeedRepair) {
  folder.file("m.fzn", pigeonholes(7));
  const std::string scaffold =
      folder.file("s.scaffold", "putlog scaffold 1\nmodel m.fzn\nsolution holes==7\nconclusion bound 6\n");
  Observer observer;
  const Certification run =
      putlog::certify(ScaffoldFiles{scaffold}, {.veripb = veripb(), .elaborating = {.segment_bytes = small}}, observer);
  EXPECT_GT(run.segments, 1U);
  EXPECT_TRUE(run.is_verified());
  EXPECT_EQ(run.verdict.answer.status, Status::bounds);
  EXPECT_EQ(run.verdict.answer.bound, 6);
}

TEST_F(Segments, StaySmallWhenOneNogoodCitesThousandsOfProducts) {
  const nlohmann::json report = certify_json(
      {source_folder / "corpus/factoring.mzn", "-D", "target=16777213", "--segment-size", "1", "-o", folder / "run"});
  EXPECT_EQ(report["status"], "unsat");
  EXPECT_GT(report["segments"], 8);
  for (const std::string& name : folder.names()) EXPECT_LT(file_size(folder / name), 2U << 20) << name;
}

TEST_F(Segments, ThatAreMissingRepeatedSwappedOrFromAnotherRunAreRefused) {
  ASSERT_GT(certify(none).segments, 3U);
  certify(none, "other", {.files = {}, .search = {.seed = 5, .log_all = true}});
  const std::string second = folder.read("run.0002.pbp"), third = folder.read("run.0003.pbp");
  remove(folder / "run.0002.pbp");
  EXPECT_THAT(audit(none), HasSubstr("run.0002.pbp: this part of the certificate is missing"));
  for (const auto& [as_second, as_third] :
       {std::pair(second, second), std::pair(third, second), std::pair(folder.read("other.0002.pbp"), third)}) {
    folder.file("run.0002.pbp", as_second);
    folder.file("run.0003.pbp", as_third);
    EXPECT_THAT(audit(none),
                ::testing::ContainsRegex("VeriPB does not confirm the answer|not a proof about the model's formula"));
  }
}

TEST_F(Segments, WhoseBoundaryDiffersBetweenItsSidesAreRefused) {
  const Certification run = certify(none);
  Checking checking(run.subject, read_claim(folder / "run"), folder / "run", veripb());
  checking.chain().verify_kept(folder / "run", 2);
  EXPECT_TRUE(checking.verdict().is_verified());
  // The last segment holds just as well from a boundary that says more than the one before it showed.
  const auto last = id_at<SegmentId>(run.segments);
  const std::string boundary =
      folder.read(segment_file("run", id_at<SegmentId>(run.segments - 1), ".boundary").string());
  checking.chain().add(
      checking.chain().verify({last, boundary + "% more\n", "", segment_file(folder / "run", last, ".pbp")}));
  EXPECT_THAT([&] { checking.verdict(); },
              ::testing::ThrowsMessage<NotCertified>(HasSubstr("differs between its two sides")));
}

TEST_F(Segments, CannotSmuggleInAConstraint) {
  EXPECT_THAT(forged("", "1 x1 >= 1;\n"), HasSubstr("VeriPB does not confirm the answer"));
  EXPECT_THAT(forged("", "1 x1 >= 1;\n", "IMPLICIT"), HasSubstr("expected `FILE`"));
  EXPECT_THAT(forged("soli ~x1 x2;\ncore id -1;\n", "-1 x1 >= 1;\n"), HasSubstr("may not use the rule `soli`"));
  EXPECT_THAT(forged("soli ~x1 x2;\n", "min: 1 x1;\n-1 x1 >= 1;\n"),
              HasSubstr("a boundary holds rows, and nothing else"));
}

}  // namespace
}  // namespace putlog::testing

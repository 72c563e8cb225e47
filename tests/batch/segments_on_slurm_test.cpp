#include "cluster.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;

TEST(SegmentsOnSlurm, AreVerifiedAlthoughATaskIsKilled) {
  const Workspace folder;
  const Cluster cluster;
  // Untrimmed, with a step for every propagation, a short search makes a long proof.
  ASSERT_TRUE(run_putlog({"solve", source_folder / "corpus/factoring.mzn", "-D", "target=1000003", "--log-all", "-o",
                          folder / "run.scaffold"})
                  .succeeded());
  // This VeriPB has its whole task killed, once.
  const std::string killer = folder.file(
      "veripb", fmt::format("#!/bin/sh\n[ -n \"$SLURM_JOB_ID\" ] && mkdir '{}' 2>/dev/null && scancel --batch --full "
                            "--signal=KILL \"$SLURM_JOB_ID\" && sleep 60\nexec '{}' \"$@\"\n",
                            (folder / "killed").string(), veripb().string()));
  std::filesystem::permissions(killer, std::filesystem::perms::owner_all);
  const auto certify = [&] {
    return Process(cluster.command({program, "certify", folder / "run.scaffold", "--slurm", "-o", folder / "out",
                                    "--segment-size=1", "--no-trim", "--pack=12", "--json", "--veripb", killer}))
        .wait();
  };
  ProcessResult result = certify();
  if (result.exit_code == 4) result = certify();
  ASSERT_EQ(result.exit_code, 0) << result.errors;
  EXPECT_TRUE(exists(folder / "killed"));
  const nlohmann::json report = nlohmann::json::parse(result.output);
  EXPECT_EQ(report["status"], "unsat");
  EXPECT_EQ(report["verified"], true);
  EXPECT_GE(report["segments"], 20);

  const std::filesystem::path links = files_under(folder / "out/jobs", ".links").begin()->first;
  std::string text = read_text(links);
  text[text.size() - 2] = 'x';
  write_file(links, text);
  result = certify();
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.errors,
              ::testing::AllOf(HasSubstr("0 to do"),
                               ::testing::ContainsRegex("differs between its two sides|not end in a contradiction")));
}

}  // namespace
}  // namespace putlog::testing

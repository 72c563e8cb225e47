#include "cluster.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;

/// Refutes a chain of inequalities. Each nogood repeats an antecedent so often that it is expected to fill a megabyte.
std::string scaffold_of_heavy_steps(const Workspace& folder, int length) {
  std::string model = "var 1..9: x0;\n", constraints, steps = "1 nogood x0<=0 from\n";
  for (int i = 1; i <= length; ++i) {
    model += fmt::format("var {}: x{};\n", i < length ? "0..9" : "-1..0", i);
    constraints += fmt::format("constraint int_le(x{}, x{});\n", i - 1, i);
    steps += fmt::format("inference x{}>=1 -> x{}>=1 by {}\nnogood x{}<=0 from {}", i - 1, i, i, i, 2 * i - 1);
    const std::string antecedent = fmt::format(" {}", 2 * i);
    for (int repeat = 0; repeat < 210'000; ++repeat) steps += antecedent;
    steps += '\n';
  }
  folder.file("m.fzn", model + constraints + "solve satisfy;");
  return fmt::format("putlog scaffold 1\nmodel m.fzn\n{}conclusion unsat from {}\n", steps, 2 * length + 1);
}

TEST(SegmentsOnSlurm, AreVerifiedAlthoughATaskIsKilled) {
  const Workspace folder;
  const Cluster cluster;
  folder.file("run.scaffold", scaffold_of_heavy_steps(folder, 24));
  // This VeriPB has its whole task killed, once.
  const std::string killer = folder.file(
      "veripb", fmt::format("#!/bin/sh\n[ -n \"$SLURM_JOB_ID\" ] && mkdir '{}' 2>/dev/null && scancel --batch --full "
                            "--signal=KILL \"$SLURM_JOB_ID\" && sleep 60\nexec '{}' \"$@\"\n",
                            (folder / "killed").string(), veripb().string()));
  std::filesystem::permissions(killer, std::filesystem::perms::owner_all);
  const auto certify = [&] {
    return Process(cluster.command({program, "certify", folder / "run.scaffold", "--slurm", "-o", folder / "out",
                                    "--segment-size=1", "--pack=12", "--json", "--veripb", killer}))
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

TEST(SegmentsOnSlurm, AreCheckedByTheVerifiedCheckerToo) {
  const Workspace folder;
  const Cluster cluster;
  std::string model = "+1 x0 >= 1 ;\n", steps = "putlog scaffold 1\nmodel m.opb\n1 inference -> x0>=1 by 1\n";
  for (int i = 1; i <= 3; ++i) {
    model += fmt::format("+1 ~x{} +1 x{} >= 1 ;\n", i - 1, i);
    steps += fmt::format("{} inference x{}>=1 -> x{}>=1 by {}\n{} nogood x{}<=0 from {}", 2 * i, i - 1, i, i + 1,
                         2 * i + 1, i, 2 * i - 1);
    for (int repeat = 0; repeat < 210'000; ++repeat) steps += fmt::format(" {}", 2 * i);
    steps += '\n';
  }
  folder.file("m.opb", model + "+1 ~x3 >= 1 ;\n");
  folder.file("run.scaffold", steps + "8 inference x3>=1 -> false by 5\nconclusion unsat from 7 8\n");
  const ProcessResult result = Process(cluster.command({program, "certify", folder / "run.scaffold", "--slurm", "-o",
                                                        folder / "out", "--segment-size=1", "--json", "--verified"}))
                                   .wait();
  ASSERT_EQ(result.exit_code, 0) << result.errors;
  const nlohmann::json report = nlohmann::json::parse(result.output);
  EXPECT_EQ(report["formally_verified"], true);
  EXPECT_GE(report["segments"], 3);
}

}  // namespace
}  // namespace putlog::testing

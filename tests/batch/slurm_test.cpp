#include <fcntl.h>
#include <sys/stat.h>

#include "cluster.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::IsSupersetOf;

class BatchOnSlurm : public ::testing::Test {
 protected:
  std::vector<std::string> command(std::vector<std::string> words) const {
    words.insert(words.begin(),
                 {"env", "-C", folder.path(), "TMPDIR=" + folder.path().string(), program, "batch", "-o", out});
    return cluster.command(words);
  }
  ProcessResult run(std::vector<std::string> words) const { return Process(command(std::move(words))).wait(); }

  Workspace folder;
  std::filesystem::path out = folder / hostile_name;
  Cluster cluster;
};

TEST_F(BatchOnSlurm, MixedJobsResumeAfterCancellingToTheirKnownAnswers) {
  const Outcomes expected = write_mixed_jobs(folder);
  const ProcessResult submitted = run({"in", "--slurm", "--timeout=4", "--no-wait"});
  ASSERT_EQ(submitted.exit_code, 0) << submitted.errors;
  EXPECT_THAT(submitted.output, HasSubstr("submitted 14 tasks in arrays 1, "));
  ASSERT_TRUE(eventually([&] { return files_under(out / "jobs", ".json").size() >= 10; }));
  EXPECT_THAT(run({"cancel"}).output, HasSubstr("cancelled"));
  EXPECT_EQ(run({"status"}).exit_code, 4);
  EXPECT_THAT(read_text(out / "results.jsonl"), HasSubstr("ended as CANCELLED"));
  const auto before = files_under(out / "jobs", ".json");

  const ProcessResult resumed = run({"in", "--slurm", "--timeout=4", "--pack=50"});
  EXPECT_EQ(resumed.exit_code, 1) << resumed.errors;
  EXPECT_EQ(outcomes_in(out), expected);
  EXPECT_THAT(files_under(out / "jobs", ".json"), IsSupersetOf(before));
  EXPECT_THAT(run({"in", "--timeout=4"}).output, HasSubstr("0 to do, 200 done before"));
  EXPECT_FALSE(exists(folder / "pwned"));
}

TEST_F(BatchOnSlurm, PassesOnResourcesAndNeverSubmitsTwice) {
  folder.file("a.fzn", halving_model(1));
  const ProcessResult refused = run({"a.fzn", "--slurm", "--partition=nowhere"});
  EXPECT_EQ(refused.exit_code, 3);
  EXPECT_THAT(refused.errors, HasSubstr("nvalid partition"));

  std::vector<std::string> words = {"a.fzn",         "--slurm",      "--no-wait",     "--partition=closed",
                                    "--account=lab", "--memory=100", "--timeout=9000"};
  ASSERT_EQ(run(words).exit_code, 0);
  EXPECT_THAT(run(words).output, HasSubstr("already submitted"));
  EXPECT_EQ(cluster.run({"squeue", "-h", "-o", "%P %a %m %l"}).output, "closed lab 356M 1:30:00\n");
  EXPECT_THAT(run({"status"}).output, HasSubstr("0 running, 1 pending"));
  EXPECT_THAT(run({"a.fzn"}).errors, HasSubstr("Slurm is still at work"));

  // A command that joins the wait must not undo a cancellation.
  std::erase(words, "--no-wait");
  Process joined(command(words));
  ASSERT_TRUE(eventually([&] { return joined.output_from(0).starts_with("already submitted"); }));
  EXPECT_EQ(run({"cancel"}).exit_code, 0);
  ASSERT_TRUE(joined.ends_within(60'000));
  EXPECT_EQ(joined.wait().exit_code, 4);
  EXPECT_EQ(run({"a.fzn"}).exit_code, 0);
}

TEST_F(BatchOnSlurm, HeedsTheVariablesOfSbatchAndNoFilters) {
  folder.file("a.fzn", halving_model(1));
  const auto run_with_variables = [&](const std::vector<std::string>& words) {
    std::vector<std::string> line = command(words);
    line.insert(line.begin() + 1, {"SBATCH_PARTITION=closed,brief", "SBATCH_WAIT=1", "SQUEUE_USERS=nobody",
                                   "SQUEUE_PARTITION=main", "SCANCEL_PARTITION=main", "SCANCEL_STATE=RUNNING"});
    Process process(line);
    return process.ends_within(60'000) ? process.wait().output : "no end";
  };
  EXPECT_THAT(run_with_variables({"a.fzn", "--slurm", "--no-wait", "--timeout=9000"}), HasSubstr("submitted 1 task"));
  EXPECT_EQ(cluster.run({"squeue", "-h", "-o", "%l"}).output, "20:00\n");
  EXPECT_THAT(run_with_variables({"status"}), HasSubstr("0 running, 1 pending"));

  // A site's own squeue may hide tasks too.
  create_directory(folder / "bin");
  permissions(std::filesystem::path(folder.file("bin/squeue", "#!/bin/sh\n")), std::filesystem::perms::owner_all);
  std::vector<std::string> hidden = command({"status"});
  hidden.insert(hidden.begin() + 1, fmt::format("PATH={}:{}", (folder / "bin").string(), std::getenv("PATH")));
  EXPECT_THAT(Process(hidden).wait().output, HasSubstr("0 running, 1 pending"));

  EXPECT_THAT(run_with_variables({"cancel"}), HasSubstr("cancelled what was left"));
  EXPECT_EQ(cluster.run({"squeue", "-h"}).output, "");
}

/// Waits until a job reads the pipe, and takes the pipe's name away. The job then waits as long as the result lives.
Descriptor hold_reader_of(const std::filesystem::path& pipe) {
  Descriptor writer;
  EXPECT_TRUE(eventually([&] {
    writer = Descriptor(open(pipe.c_str(), O_WRONLY | O_NONBLOCK | O_CLOEXEC));
    return writer.is_open();
  }));
  remove(pipe);
  return writer;
}

// Slurm reports a task as running before it can take a signal, so the test goes by what the job itself does.
TEST_F(BatchOnSlurm, RequeuedAndKilledTasksLoseNothingAndRepeatNothing) {
  create_directory(folder / "in");
  folder.file("in/a.fzn", halving_model(1));
  folder.file("in/z.fzn", halving_model(3));
  const std::filesystem::path held = folder / "in/held.fzn";
  ASSERT_EQ(mkfifo(held.c_str(), S_IRWXU), 0);
  Process batch(command({"in", "--slurm", "--pack=3"}));
  const Descriptor first_try = hold_reader_of(held);
  const auto before = files_under(out / "jobs", ".json");
  ASSERT_EQ(before.size(), 1U);

  ASSERT_EQ(mkfifo(held.c_str(), S_IRWXU), 0);
  ASSERT_TRUE(cluster.run({"scontrol", "requeue", "1_0"}).succeeded());
  ASSERT_TRUE(eventually([&] { return cluster.run({"squeue", "-h", "-o", "%T"}).output == "PENDING\n"; }));
  // Slurm would hold it back for two minutes. Two seconds still keep the new start apart from the kill.
  ASSERT_TRUE(cluster.run({"scontrol", "update", "JobId=1_0", "StartTime=now+2"}).succeeded());
  const Descriptor second_try = hold_reader_of(held);

  folder.file("in/held.fzn", halving_model(5));
  ASSERT_TRUE(cluster.run({"scancel", "--batch", "--signal=TERM", "1_0"}).succeeded());
  ASSERT_TRUE(batch.ends_within(60'000));
  EXPECT_THAT(batch.wait().output, HasSubstr("submitted the jobs of killed tasks again"));
  EXPECT_EQ(
      outcomes_in(out),
      (Outcomes{{"a.fzn", "verified optimal 1"}, {"held.fzn", "verified optimal 3"}, {"z.fzn", "verified optimal 2"}}));
  EXPECT_THAT(files_under(out / "jobs", ".json"), IsSupersetOf(before));
}

}  // namespace
}  // namespace putlog::testing

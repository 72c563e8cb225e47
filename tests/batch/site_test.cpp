// What sites have and our one-node Slurm lacks: a database with limits, other clusters, a short memory, and NFS.
#include "fixture.hpp"

namespace putlog::testing {
namespace {

using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::Not;

/// Slurm's commands are scripts here. Unless a test replaces them, sbatch runs its tasks before it returns, and
/// Slurm forgets them at once.
class BatchOnSite : public ::testing::Test {
 protected:
  BatchOnSite() {
    create_directory(folder / "bin");
    create_directory(folder / "in");
    folder.file("in/a.fzn", halving_model(1));
    mock("scontrol", R"sh(case "$*" in
      *config) printf 'Configuration\nAccountingStorageType = accounting_storage/slurmdbd\nClusterName = here\nMaxArraySize = 1001\n' ;;
      *partition) echo 'PartitionName=main AllowQos=ALL Default=YES QoS=N/A MaxTime=2-00:00:00'
                  echo 'PartitionName=debug AllowQos=ALL Default=NO QoS=brief MaxTime=01:00:00' ;;
      *) if mv records seen; then cat seen; else echo 'slurm_load_jobs error: Invalid job id specified' >&2; exit 1; fi ;;
    esac)sh");
    for (const char* const silent : {"squeue", "scancel", "sacct", "sacctmgr"}) mock(silent, "");
    mock("sbatch", "run_tasks; echo $array");
  }

  /// The calls go to the file NAME.calls. For sbatch, `$array` is the call's number and `$size` that of its tasks.
  void mock(const std::string& name, const std::string& body) const {
    const std::string start = R"sh(#!/bin/bash
      echo "$*" >>"${0##*/}.calls"; array=$(wc -l <"${0##*/}.calls"); task=("${@: -4}")
      [[ $* =~ --array=0-([0-9]+) ]] && size=$((BASH_REMATCH[1] + 1))
      run_tasks() { for ((i = 0; i < size; i++)); do SLURM_ARRAY_TASK_ID=$i sh "${task[@]}"; done; }
    )sh";
    permissions(std::filesystem::path(folder.file("bin/" + name, start + body)), std::filesystem::perms::owner_all);
  }

  std::vector<std::string> command(const std::string& line) const {
    return folder.shell("PATH=$PWD/bin:$PATH; " + line);
  }
  ProcessResult run(const std::string& line = "putlog batch in -o out --slurm") const {
    return Process(command(line)).wait();
  }

  Workspace folder;
};

TEST_F(BatchOnSite, TakesTheTimeLimitFromTheQosOrTheAccount) {
  mock("sbatch", "echo $array");
  mock("sacctmgr", R"sh(case "$*" in
    *users*) echo 'ann|lab' ;;
    *account=lab*) echo '|03:00:00||long,normal,over'; echo 'debug|00:10:00|normal|normal,over' ;;
    *account=guests*) echo '|||brief' ;;
    *qos*) printf 'normal||\nbrief|00:20:00|DenyOnLimit\nlong|7-00:00:00|PartitionTimeLimit\nover|05:00:00|OverPartQOS\n' ;;
  esac)sh");
  const std::vector<std::pair<std::string, int>> rows = {
      {"", 180},
      {"SBATCH_ACCOUNT=guests", 20},
      {"SBATCH_ACCOUNT=unlimited", 2880},
      {"SBATCH_QOS=long", 10080},
      {"SBATCH_PARTITION=main,debug", 20},
      {"SBATCH_PARTITION=debug SBATCH_QOS=over", 60},
  };
  for (const auto& [variables, minutes] : rows) {
    run("rm -rf out sbatch.calls; " + variables + " putlog batch in -o out --slurm --no-wait --timeout 9000000");
    EXPECT_THAT(folder.read("sbatch.calls"), HasSubstr(fmt::format(" --time={} ", minutes))) << variables;
  }
}

TEST_F(BatchOnSite, FollowsItsTasksToAnotherCluster) {
  mock("sbatch", "echo '7;west'");
  mock("squeue",
       "[[ $1 == --clusters=west && ! -e scancel.calls ]] && printf 'CLUSTER: west\\n7|0|RUNNING|None\\n'; true");
  EXPECT_THAT(run("SBATCH_CLUSTERS=east,west putlog batch in -o out --slurm --no-wait").output,
              HasSubstr("1 task in array 7 on west"));
  EXPECT_THAT(folder.read("sbatch.calls"), HasSubstr("--clusters=east,west"));
  EXPECT_THAT(run("putlog batch status out").output, HasSubstr("1 running"));
  run("putlog batch cancel out");
  EXPECT_THAT(folder.read("scancel.calls"), HasSubstr("--clusters=west"));
}

TEST_F(BatchOnSite, TakesNoEmptyReplyForAnEnd) {
  mock("sbatch", "echo $array");
  run("putlog batch in -o out --slurm --no-wait");
  const std::string record = folder.read("out/slurm/submission"), name = record.substr(0, record.find(' '));
  folder.file("records", "JobId=2 ArrayJobId=1 ArrayTaskId=0 JobName=" + name + " JobState=RUNNING Reason=None\n");
  // As the first release left it.
  remove(folder / "out/slurm/plan");
  EXPECT_THAT(run("putlog batch status out").output, HasSubstr("1 task in array 1: 1 running"));
  EXPECT_THAT(run("putlog batch status out").output, Not(HasSubstr("running")));
}

TEST_F(BatchOnSite, SubmitsWhatFitsAndTheRestAsRoomAppears) {
  for (int n = 2; n <= 7; ++n) folder.file(fmt::format("in/{}.fzn", n), halving_model(n));
  // Three tasks fit, and the queue has drained whenever someone looks.
  mock("squeue", "rm -f queued");
  mock("sbatch", R"sh(queued=$(($(cat queued) + size))
    if ((queued > 3)); then echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1; fi
    echo $queued >queued; run_tasks; echo $array)sh");
  const ProcessResult result = run("putlog batch in -o out --slurm --pack 1");
  EXPECT_THAT(result.output, HasSubstr("submitted 3 tasks in array 2, with 4 more held back"));
  EXPECT_THAT(result.output, HasSubstr("7 jobs: 7 verified"));
  EXPECT_THAT(result.output, Not(HasSubstr("again")));
}

TEST_F(BatchOnSite, WaitsForRoomOnlyWhileSomeMayAppear) {
  mock("sbatch", "echo 'sbatch: error: AssocMaxSubmitJobLimit' >&2; exit 1");
  const ProcessResult hopeless = run();
  EXPECT_EQ(hopeless.exit_code, 3);
  EXPECT_THAT(hopeless.errors, HasSubstr("AssocMaxSubmitJobLimit"));

  mock("squeue", "[[ $* == *--user* ]] && echo '99|RUNNING'; true");
  Process waiting(command("exec putlog batch in -o out --slurm"));
  ASSERT_TRUE(eventually([&] { return waiting.output_from(0).find("held back") != std::string::npos; }));
  EXPECT_THAT(run("putlog batch cancel out").output, HasSubstr("cancelled"));
  ASSERT_TRUE(waiting.ends_within(60'000));
  EXPECT_EQ(waiting.wait().exit_code, 4);
}

TEST_F(BatchOnSite, SubmitsAForgottenTaskAgainUnlessItWasCancelled) {
  mock("sbatch", "((array > 1)) && run_tasks; echo $array");
  for (const auto& [history, status] : {std::pair{"", 0}, {"1_0|NODE_FAIL", 0}, {"1_[0-3%2]|CANCELLED by 1000", 4}}) {
    mock("sacct", fmt::format("echo '{}'", history));
    EXPECT_EQ(run("rm -rf out sbatch.calls; putlog batch in -o out --slurm").exit_code, status) << history;
  }
  EXPECT_THAT(rows_in(folder / "out")["a.fzn"]["diagnosis"], HasSubstr("ended as CANCELLED"));
}

TEST_F(BatchOnSite, WaitsForAResultThatIsNotVisibleYet) {
  // The log's date must not run out while the test does.
  mock("sbatch", "run_tasks; mv out/jobs hidden; touch -d tomorrow out/slurm/0.log; echo $array");
  Process waiting(command("exec putlog batch in -o out --slurm"));
  ASSERT_TRUE(eventually([&] { return waiting.output_from(0).ends_with("show the results of 1 job\n"); }));
  rename(folder / "hidden", folder / "out/jobs");
  EXPECT_EQ(waiting.wait().exit_code, 0);
  EXPECT_EQ(batch::split(folder.read("sbatch.calls"), '\n').size(), 1U);
}

TEST_F(BatchOnSite, BlamesTheJobThatSlurmKilledForItsMemory) {
  folder.file("in/b.fzn", halving_model(3));
  mock("sbatch", "((array > 1)) && run_tasks; echo $array");
  mock("sacct", "echo '1_0|OUT_OF_MEMORY'");
  EXPECT_EQ(run("putlog batch in -o out --slurm --pack 2").exit_code, 1);
  EXPECT_EQ(outcomes_in(folder / "out"), (Outcomes{{"a.fzn", "out_of_memory"}, {"b.fzn", "verified optimal 2"}}));
  EXPECT_THAT(rows_in(folder / "out")["a.fzn"]["diagnosis"], EndsWith("task 1_0; ask for more with --memory"));
  // The limit was not the batch's own, so another run tries again.
  EXPECT_EQ(run("putlog batch in -o out").exit_code, 0);
}

TEST_F(BatchOnSite, TellsWantOfMemoryUnderUlimitFromFailure) {
  run("head -c 300M /dev/zero | zstd -1 >in/large.fzn.zst; ulimit -v 400000; putlog batch in -o out -j 1");
  EXPECT_EQ(outcomes_in(folder / "out"),
            (Outcomes{{"a.fzn", "verified optimal 1"}, {"large.fzn.zst", "out_of_memory"}}));
  EXPECT_THAT(rows_in(folder / "out")["large.fzn.zst"]["diagnosis"], HasSubstr("see `ulimit -v`"));
}

}  // namespace
}  // namespace putlog::testing

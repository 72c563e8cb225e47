// When the world fails: no partial file under a final name, no harm to earlier files, no child left, no false verdict.
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <sys/stat.h>

#include <csignal>
#include <fstream>

#include "elaborator/elaborate.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

class Faults : public ::testing::Test {
 protected:
  std::string pigeons(int count) const { return folder.file("m.fzn", pigeonholes(count)); }

  /// Runs a line of shell in the workspace. A `putlog` at its end replaces the shell.
  std::vector<std::string> shell(const std::string& line) const {
    return folder.shell(fmt::format("export TMPDIR='{}'; {}", temporary.path().string(), line));
  }

  void expect_failure(const std::string& line, int status, const std::string& message) const {
    const ProcessResult result = Process(shell(line)).wait();
    EXPECT_EQ(result.exit_code, status) << line;
    EXPECT_THAT(result.errors, HasSubstr(message)) << line;
    EXPECT_THAT(result.output, Not(HasSubstr("VERIFIED"))) << line;
    EXPECT_THAT(temporary.names(), IsEmpty()) << line;
  }

  bool grows_to(std::string_view name, std::size_t bytes, const Process& writer) const {
    for (std::error_code missing; file_size(folder / name, missing) < bytes || missing;) {
      if (writer.ends_within(5)) return false;
    }
    return true;
  }

  void write_checker(const std::string& script) const {
    chmod(folder.file("checker", "#!/bin/sh\n" + script).c_str(), S_IRWXU);
  }

  /// Nobody reads the pipe that stands for the proof, so elaboration waits there, with the formula half written.
  void interrupt_elaboration(int signal) const {
    std::filesystem::copy(source_folder / "tests/recovery/samples", folder.path());
    folder.file("run.opb", "earlier");
    ASSERT_EQ(mkfifo((folder / "run.pbp").c_str(), S_IRWXU), 0);
    Process elaborator(shell("exec putlog elaborate jobs.txt -o run"));
    ASSERT_TRUE(grows_to("run.opb.partial", 0, elaborator));
    ASSERT_FALSE(elaborator.ends_within(200));
    EXPECT_THAT(temporary.names(), Not(IsEmpty()));
    kill(elaborator.id(), signal);
    EXPECT_EQ(elaborator.wait().signal, signal);
    EXPECT_EQ(folder.read("run.opb"), "earlier");
  }

  Workspace folder, temporary;
};

TEST_F(Faults, AfterAKillDuringSolvingTheBestSolutionIsSalvaged) {
  folder.file("run.scaffold", "earlier");
  Process solver({program, "solve", pigeons(14), "-o", folder / "run.scaffold"});
  ASSERT_TRUE(grows_to("run.scaffold.partial", 200'000, solver));
  kill(solver.id(), SIGKILL);
  solver.wait();
  EXPECT_EQ(folder.read("run.scaffold"), "earlier");
  expect_failure("putlog certify run.scaffold.partial", 2, "--salvage");
  const nlohmann::json report = certify_json({folder / "run.scaffold.partial", "--salvage"});
  EXPECT_EQ(report["status"], "bounds");
  EXPECT_EQ(report["objective"], 14);
}

TEST_F(Faults, AKillDuringElaborationHarmsNothingAndTheNextRunTidiesUp) {
  interrupt_elaboration(SIGKILL);
  remove(folder / "run.pbp");
  EXPECT_EQ(certify_json({folder / "jobs.txt", "-o", folder / "run"})["status"], "optimal");
  EXPECT_FALSE(exists(folder / "run.opb.partial"));
}

class StopSignal : public Faults, public ::testing::WithParamInterface<int> {};

TEST_P(StopSignal, DuringElaborationLeavesNothing) {
  interrupt_elaboration(GetParam());
  EXPECT_FALSE(exists(folder / "run.opb.partial"));
  EXPECT_THAT(temporary.names(), IsEmpty());
}

class AnySignal : public StopSignal {};

TEST_P(AnySignal, DuringCheckingLeavesNoChild) {
  pigeons(3);
  write_checker("echo $$ >pid; exec sleep 60");
  Process certifier(shell("exec putlog certify m.fzn --veripb ./checker"));
  ASSERT_TRUE(grows_to("pid", 1, certifier));
  kill(certifier.id(), GetParam());
  const ProcessResult result = certifier.wait();
  EXPECT_EQ(result.signal, GetParam());
  EXPECT_THAT(result.output, Not(HasSubstr("VERIFIED")));
  EXPECT_EQ(temporary.names().empty(), GetParam() != SIGKILL);

  // A zombie, which only waits to be collected, has no command line.
  const std::string command_line = fmt::format("/proc/{}/cmdline", std::stoi(folder.read("pid")));
  const auto is_running = [&] { return std::ifstream(command_line).peek() != EOF; };
  for (int wait = 0; wait < 1000 && is_running(); ++wait) usleep(10'000);
  EXPECT_FALSE(is_running());
}

INSTANTIATE_TEST_SUITE_P(Faults, StopSignal, ::testing::Values(SIGINT, SIGTERM));
INSTANTIATE_TEST_SUITE_P(Faults, AnySignal, ::testing::Values(SIGINT, SIGTERM, SIGKILL));

TEST_F(Faults, AFullDiskKeepsTheEarlierCertificate) {
  certify_json({pigeons(3), "-o", folder / "run"});
  const auto earlier = [&] { return folder.read("run.scaffold") + folder.read("run.opb") + folder.read("run.pbp"); };
  const std::string before = earlier();
  ASSERT_TRUE(run_putlog({"solve", pigeons(7), "-o", folder / "new.scaffold"}).succeeded());

  // A limit on the size of files stands for the disk. The second leaves room for the formula, but not for the proof.
  expect_failure("ulimit -f 1; putlog solve m.fzn -o run.scaffold", 3, "run.scaffold: cannot write");
  expect_failure("ulimit -f 40; putlog certify new.scaffold -o run", 3, "run.pbp: cannot write");
  expect_failure("ulimit -f 1; putlog certify m.fzn", 3, "cannot write");
  expect_failure("putlog solve m.fzn -o /dev/full", 3, "No space left on device");
  expect_failure("putlog certify m.fzn >/dev/full", 3, "standard output: No space left on device");
  EXPECT_EQ(earlier(), before);
  EXPECT_THAT(folder.names(), ElementsAre("m.fzn", "new.scaffold", "run.claim", "run.opb", "run.pbp", "run.scaffold"));
}

TEST_F(Faults, AnUnwritableFolderIsNamed) {
  pigeons(3);
  // Root may write anywhere, until it gives that right up.
  const std::string putlog = geteuid() == 0 ? "setpriv --bounding-set -dac_override putlog" : "putlog";
  expect_failure("mkdir -m 555 locked; " + putlog + " certify m.fzn -o locked/run", 3,
                 "locked/run: cannot write: Permission denied");
  expect_failure("TMPDIR=locked " + putlog + " certify m.fzn", 3, "Permission denied; set TMPDIR");
  expect_failure("putlog encode m.fzn -o absent/m.opb", 3, "absent/m.opb: cannot write: No such file or directory");
}

TEST_F(Faults, AClosedPipeEndsTheSearch) {
  folder.file("m.fzn", "var 1..1000000000: x :: output_var; solve satisfy;");
  expect_failure("set -o pipefail; putlog certify m.fzn -a -o run | true", 3, "standard output: Broken pipe");
  EXPECT_THAT(folder.names(), ElementsAre("m.fzn"));
}

TEST_F(Faults, AFlippedBitOrACutAnywhereIsRefusedOrChangesNothing) {
  certify_json({pigeons(3), "-o", folder / "run"});
  const std::string whole = folder.read("run.scaffold"), certificate = folder.read("run.opb") + folder.read("run.pbp");
  const auto is_refused = [&](const std::string& bytes) {
    try {
      elaborate(Scaffold(temporary.file("damaged", bytes)), folder / "run", {});
      return false;
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), HasSubstr("/damaged: "));
      return true;
    }
  };
  for (std::size_t at = 0; at < whole.size(); ++at) {
    EXPECT_TRUE(is_refused(whole.substr(0, at))) << "cut at " << at;
    for (int bit = 0; bit < 8; ++bit) {
      std::string flipped = whole;
      flipped[at] = static_cast<char>(flipped[at] ^ 1 << bit);
      is_refused(flipped);  // zstd has a few bits that mean nothing.
      ASSERT_EQ(folder.read("run.opb") + folder.read("run.pbp"), certificate) << "byte " << at << ", bit " << bit;
    }
  }
  EXPECT_THAT(folder.names(), ElementsAre("m.fzn", "run.claim", "run.opb", "run.pbp", "run.scaffold"));
}

TEST_F(Faults, AScaffoldFromANewerVersionAsksForAnUpgrade) {
  certify_json({pigeons(3), "-o", folder / "run"});
  std::string bytes = folder.read("run.scaffold");
  bytes[scaffold_format::magic.size()] = scaffold_format::version + 1;
  folder.file("newer", bytes);
  folder.file("newer.txt", "putlog scaffold 99\n");
  for (const std::string arguments : {"newer", "newer --salvage", "newer.txt"}) {
    expect_failure("putlog certify " + arguments, 2, "upgrade putlog");
  }
}

TEST_F(Faults, OnlyAWholeAndCleanRunOfVeriPBIsAVerdict) {
  pigeons(3);
  const std::vector<std::tuple<std::string, int, std::string>> rows = {
      {"kill -KILL $$", 3, "VeriPB gave no verdict"},
      {"exit 0", 3, "VeriPB gave no verdict"},
      {R"("$VERIPB" "$@"; kill -KILL $$)", 3, "signal 9"},
      {R"("$VERIPB" "$@"; exit 1)", 1, "exit status 1"},
      {R"("$VERIPB" --disable-result-printing "$@")", 1, "VeriPB does not confirm the answer"},
      {R"([ -f "$3" ] && sed -i '$d' "$3"; exec "$VERIPB" "$@")", 1, "VeriPB does not confirm the answer"},
  };
  for (const auto& [script, status, message] : rows) {
    write_checker(script);
    expect_failure("putlog certify m.fzn --veripb ./checker", status, message);
  }
}

}  // namespace
}  // namespace putlog::testing

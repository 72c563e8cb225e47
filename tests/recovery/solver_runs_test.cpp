// `--solver` and `--format chuffed`. A script stands in for each solver, and replays what the real one wrote.
#include <gmock/gmock.h>

#include "harness/program.hpp"
#include "support/input_file.hpp"

namespace putlog::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

class SolverRuns : public ::testing::Test {
 protected:
  static std::string sample(std::string_view name) { return source_folder / "tests/recovery/samples" / name; }

  ProcessResult certify_with(std::string_view solver, std::string_view program, std::string_view script,
                             std::string_view model) const {
    std::filesystem::permissions(folder.file(program, fmt::format("#!/bin/sh\ns='{}'\n{}\n", sample(""), script)),
                                 std::filesystem::perms::owner_all);
    return Process(folder.shell(fmt::format("PATH=$PWD:$PATH putlog certify '{}' --solver {}", sample(model), solver)))
        .wait();
  }

  ProcessResult import_and_certify(std::string_view log, const std::string& model = sample("shifts.fzn")) const {
    const ProcessResult imported = run_putlog({"import", folder.file("log.csv", log), "--format", "chuffed", "--model",
                                               model, "--solution", sample("shifts.txt")});
    return imported.succeeded() ? run_putlog({"certify", folder / "log.scaffold", "--no-trim"}) : imported;
  }

  Workspace folder;
  const std::string log = read_text(sample("shifts.csv"));
};

TEST_F(SolverRuns, AreCertifiedFromTheirLogs) {
  EXPECT_THAT(certify_with("chuffed", "fzn-chuffed", R"(cp "$s/shifts.csv" learnt-stats.csv; cat "$s/shifts.txt")",
                           "shifts.fzn")
                  .output,
              AllOf(::testing::ContainsRegex("% log: [1-9][0-9]+ of its"), ::testing::Not(HasSubstr("mostly")),
                    HasSubstr("% VERIFIED: the optimum is 15")));
  EXPECT_THAT(certify_with("pumpkin", "pumpkin-solver",
                           R"(cp "$s/jobs.drcp" run.drcp; printf 'a = 0;\nb = 3;\nend = 5;\n----------\n==========\n')",
                           "jobs.fzn")
                  .output,
              HasSubstr("% VERIFIED: the optimum is 5"));
  EXPECT_THAT(
      certify_with("glasgow", "fzn-glasgow",
                   R"(grep -q '^{' model.fzn && zcat "$s/tour-backtracks.pbp.gz" >run.pbp && cat "$s/tour.txt")",
                   "tour.fzn")
          .output,
      HasSubstr("% VERIFIED: the optimum is 7"));
}

TEST_F(SolverRuns, ThatChuffedEndsWithoutASearchNeedNoLog) {
  const std::string model = folder.file("none.fzn", "var 0..3: x; constraint int_le(4, x); solve satisfy;");
  EXPECT_THAT(certify_with("chuffed", "fzn-chuffed", "echo =====UNSATISFIABLE=====", model).output,
              AllOf(HasSubstr("% log: 0 of its 0 nogoods"), HasSubstr("% VERIFIED")));
}

TEST_F(SolverRuns, AreFollowedWithAllThePropagationThatThereIs) {
  const std::string model = folder.file("hall.fzn", R"(
    var 1..4: a :: output_var; var 1..4: b :: output_var; var 1..4: c :: output_var; var 1..4: top :: output_var;
    constraint fzn_all_different_int([a, b, c]); constraint array_int_maximum(top, [a, b, c]); solve minimize top;)");
  EXPECT_THAT(certify_with("chuffed", "fzn-chuffed",
                           R"(printf 'a = 1;\nb = 2;\nc = 3;\ntop = 3;\n----------\n==========\n')", model)
                  .output,
              AllOf(HasSubstr("beside 0 of putlog's own"), HasSubstr("% VERIFIED: the optimum is 3")));
}

TEST_F(SolverRuns, NeedNoSearchForAUnitThatTheLogLeavesOut) {
  // Propagation refutes x = 0, and once that is known, both values of p.
  const std::string model = folder.file("unit.fzn", R"(
    var 0..1: x; var 0..1: y; var 0..1: z; var 0..1: p; var 0..1: r; var 0..1: s;
    constraint int_le(y, x); constraint int_le(z, x); constraint int_lin_le([-1, -1, -1], [x, y, z], -1);
    constraint int_lin_le([1, 1, -1], [x, p, r], 1); constraint int_lin_le([1, 1, 1], [x, p, r], 2);
    constraint int_lin_le([1, -1, -1], [x, p, s], 0); constraint int_lin_le([1, -1, 1], [x, p, s], 1);
    solve :: int_search([x], input_order, indomain_min, complete) satisfy;)");
  folder.file("log.csv", "id,length,block,nogood\n1,3,1,p<=0 (r>=1)=false (y<=0)=true\n2,1,1,p<=0\n");
  EXPECT_THAT(certify_with("chuffed", "fzn-chuffed",
                           R"(cp "${0%/*}/log.csv" learnt-stats.csv; echo =====UNSATISFIABLE=====)", model)
                  .output,
              AllOf(HasSubstr("2 of its 2 nogoods are in the scaffold, beside 1 of"),
                    HasSubstr("0 steps needed the fallback"), HasSubstr("% VERIFIED")));
}

TEST_F(SolverRuns, ThatPutlogHadToRepeatDoNotPassForTheSolvers) {
  EXPECT_THAT(certify_with("chuffed", "fzn-chuffed",
                           R"(head -1 "$s/shifts.csv" >learnt-stats.csv; echo =====UNSATISFIABLE=====)",
                           folder.file("pigeons.fzn", pigeonholes(6, "satisfy")))
                  .output,
              HasSubstr("so the proof is mostly putlog's and not that solver's"));
}

TEST_F(SolverRuns, ThatCrashOrAreMissingAreFaultsOfTheEnvironment) {
  const ProcessResult crashed = certify_with("chuffed", "fzn-chuffed", "kill -SEGV $$", "shifts.fzn");
  EXPECT_EQ(crashed.exit_code, 3);
  EXPECT_THAT(crashed.errors, HasSubstr("fzn-chuffed crashed: it ended with signal 11"));
  const ProcessResult missing =
      Process({"env", "PATH=", program, "certify", sample("shifts.fzn"), "--solver", "pumpkin", "--veripb", veripb()})
          .wait();
  EXPECT_EQ(missing.exit_code, 3);
  EXPECT_THAT(missing.errors, HasSubstr("cargo install pumpkin-solver"));
}

TEST_F(SolverRuns, HaveAWrongClauseNamedAndOneWithAnUnknownLiteralLeftOut) {
  EXPECT_TRUE(import_and_certify(log + "0,2,1,UNKNOWN_LITERAL (7) s1<=0,1\n").succeeded());
  const std::string weaker = folder.file("weaker.fzn",
                                         "var 0..20: s1 :: output_var; var 0..20: s2; var 0..20: s3; var 0..20: s4; "
                                         "var 0..20: s5;\nvar 0..30: finish :: output_var; solve minimize finish;");
  const ProcessResult result = import_and_certify("id,length,block,nogood,rawActivity\n1,2,2,s1<=3 s2>=5,1\n", weaker);
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.errors, AllOf(HasSubstr("(line 2 of the imported proof) is false"), HasSubstr("s1 = ")));
}

TEST_F(SolverRuns, WhoseLogIsCutDamagedOrForAnotherModelAreBadInput) {
  EXPECT_THAT(import_and_certify(log.substr(0, log.size() - 5)).errors, HasSubstr("the log is cut short in this line"));
  EXPECT_THAT(import_and_certify(log + "9,2,1,s1<=3 ???,1\n").errors, HasSubstr("expected a literal such as x<=3"));
  EXPECT_THAT(import_and_certify(log + "9,1,1,other<=3,1\n").errors, HasSubstr("has no variable other"));
  EXPECT_THAT(import_and_certify("1 2 0\n").errors, HasSubstr("log.csv:1:1: expected the columns"));
}

}  // namespace
}  // namespace putlog::testing

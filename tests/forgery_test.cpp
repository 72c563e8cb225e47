// Certificates that were written to deceive.
#include <gmock/gmock.h>

#include <random>

#include "checker/veripb.hpp"
#include "harness/forger.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;

class Forgeries : public ::testing::Test {
 protected:
  void claim(std::string_view status, int segments = 0) const {
    folder.file("run.claim", fmt::format("putlog claim 1\nedition 2\nnames compact\nstatus {}\nobjective none\nbound "
                                         "none\nsolutions 0\nsegments {}\noutputs model\nlibrary putlog\n",
                                         status, segments));
  }

  void proof(std::string_view name, int rows, std::string_view body,
             std::string_view ending = "NONE;\nconclusion UNSAT") const {
    folder.file(
        name, fmt::format("pseudo-Boolean proof version 3.0\nf {};\n{}\noutput {};\nend pseudo-Boolean proof;\n", rows,
                          body, ending));
  }

  /// What the checker says, which must be a refusal.
  std::string refusal(const std::string& model) const {
    const ProcessResult result =
        Process({program.string() + "-check", model, folder / "run", "--veripb", veripb()}).wait();
    EXPECT_EQ(result.exit_code, 1);
    EXPECT_EQ(result.output, "");
    return result.errors;
  }

  Workspace folder;
  const std::string some = folder.file("some.opb", "+2 x1 +1 x2 +1 x3 >= 2 ;\n"),
                    cheap = folder.file("cheap.opb", "min: +2 x1 +5 x2 ;\n+1 x1 +1 x2 >= 1 ;\n");
};

TEST_F(Forgeries, ByRulesNeverGetAFalseVerdict) {
  Forger forger(veripb());
  std::map<Forger::Outcome, int> counts;
  for (int seed = 0; seed < seeds(1500, 60'000); ++seed) {
    std::mt19937_64 random(static_cast<std::uint64_t>(seed));
    const Forger::Outcome outcome = forger.try_one([&](std::size_t limit) { return random() % limit; });
    ASSERT_NE(outcome, Forger::Outcome::false_verdict) << "seed " << seed << '\n' << forger.describe();
    ++counts[outcome];
  }
  EXPECT_GT(counts[Forger::Outcome::refused_by_putlog], 300);
  EXPECT_GT(counts[Forger::Outcome::refused_by_veripb], 300);
}

TEST_F(Forgeries, ByRulesNeverFoolOrCrashTheVerifiedChecker) {
  Forger forger(veripb());
  int refused = 0;
  for (int seed = 0; seed < seeds(1000, 10'000); ++seed) {
    std::mt19937_64 random(static_cast<std::uint64_t>(seed));
    const auto outcome =
        forger.try_one_formally(verified_checker(), [&](std::size_t limit) { return random() % limit; });
    ASSERT_THAT(outcome, ::testing::AnyOf(Forger::FormalOutcome::refused, Forger::FormalOutcome::true_verdict))
        << "seed " << seed << '\n'
        << forger.describe();
    refused += outcome == Forger::FormalOutcome::refused ? 1 : 0;
  }
  EXPECT_GT(refused, 700);
}

TEST_F(Forgeries, ByASumThatOverflowsAreStoppedByOurBuildOfVeriPB) {
  EXPECT_FALSE(is_fooled_by_overflow(veripb()));
  claim("unsat");
  proof("run.pbp", 1,
        "rup 4500000000000000000 x3 >= -5000000000000000000;\npol -1 ~x3 4500000000000000000 * +;\nrup >= 1;");
  EXPECT_THAT(refusal(some), ::testing::AllOf(HasSubstr("overflow"), ::testing::Not(HasSubstr("stack backtrace"))));
}

TEST_F(Forgeries, CouldPassAVeriPBThatAnOverflowFoolsAndTheVerdictSaysSo) {
  // It answers the probe as a build without overflow checks does. Every other proof goes to the real one.
  const std::string lax = folder.file(
      "lax",
      fmt::format("#!/bin/sh\ncase $3 in */false.pbp) echo 's VERIFIED UNSATISFIABLE';; *) exec '{}' \"$@\";; esac\n",
                  veripb().string()));
  std::filesystem::permissions(lax, std::filesystem::perms::owner_all);
  ASSERT_TRUE(run_putlog({"certify", cheap, "-o", folder / "run"}).succeeded());
  EXPECT_THAT(Process({program.string() + "-check", cheap, folder / "run", "--veripb", lax}).wait().output,
              ::testing::EndsWith("% VERIFIED: the optimum is 2; this VeriPB was built without overflow checks, so a "
                                  "forged proof can fool it\n"));
}

TEST_F(Forgeries, InAnotherSyntaxOrWithOtherRulesNeverReachVeriPB) {
  claim("unsat", 2);
  folder.file("run.0001.pbp", "pseudo-Boolean proof version 2.0\nf 1\n\xfe\n");
  folder.file("run.0001.boundary", "1 x1 >= 2;\n");
  proof("run.0002.pbp", 2, "rup >= 1;");
  EXPECT_THAT(refusal(some), HasSubstr("run.0001.pbp:1: expected the line `pseudo-Boolean proof version 3.0`"));
  proof("run.0001.pbp", 1, "", "DERIVABLE FILE;\nconclusion NONE");
  folder.file("run.0001.boundary", "min: 1 x1;\n");
  EXPECT_THAT(refusal(some), HasSubstr("a boundary holds rows, and nothing else"));
  claim("unsat");
  proof("run.pbp", 1, "% caf\xe9\nrup >= 1;");
  EXPECT_THAT(refusal(some), HasSubstr("run.pbp:3: putlog never writes this byte"));
  proof("run.pbp", 1, "obji 0;");
  EXPECT_THAT(refusal(some), HasSubstr("run.pbp:3: expected a rule that putlog writes"));
  proof("run.pbp", 1, "rup >= 1;", "NONE;\nconclusion UNSAT;\nend pseudo-Boolean proof;\noutput NONE");
  EXPECT_THAT(refusal(some), HasSubstr("the proof goes on after its end"));
}

TEST_F(Forgeries, OfAReductionMayNeitherLogABoundNorHideARow) {
  claim("reduced");
  const std::string_view ending = "EQUIOPTIMAL FILE;\nconclusion NONE";
  folder.file("run.reduced.opb", "min: 2 x1 5 x2;\n1 x1 1 x2 >= 1;\n2 ~x1 5 ~x2 >= 6;\n");
  proof("run.pbp", 1, "soli x1 ~x2;", ending);
  EXPECT_THAT(refusal(cheap), HasSubstr("run.pbp:3: a proof of this kind may not use the rule `soli`"));
  proof("run.pbp", 1, "", ending);
  folder.file("run.reduced.opb", "max: -2 x1 -5 x2;\n1 x1 1 x2 >= 1;\n");
  EXPECT_THAT(refusal(cheap), HasSubstr("does not have the goal of the original"));
  folder.file("run.reduced.opb", "min: 2 x1 5 x2;\n1 x1 1 x2 >= 1;\n* \xff\n1 x2 >= 1;\n");
  EXPECT_THAT(refusal(cheap), HasSubstr("is not OPB in plain ASCII"));
  folder.file(
      "run.reduced.opb",
      "min: 2 x1 5 x2;\n1 x1 1 x2 >= 1;\n6000000000000000000 x1 3000000000000000000 x2 <= -500000000000000000;\n");
  proof("run.pbp", 1, "rup 6000000000000000000 ~x1 3000000000000000000 ~x2 >= -8946744073709551616;\ncore id -1;",
        ending);
  EXPECT_THAT(refusal(cheap), HasSubstr("VeriPB does not confirm the answer"));
}

TEST_F(Forgeries, CannotPassOffSomeValuesAsTheWholeModel) {
  const std::string printed = folder.file("out", "v -x1 -x2 x3\n");
  EXPECT_EQ(run_putlog({"certify", some, "--claim", printed, "-o", folder / "run"}).exit_code, 1);
  folder.file("run.claim", replaced(folder.read("run.claim"), "status excluded", "status unsat"));
  EXPECT_THAT(refusal(some), HasSubstr("this is no answer that"));
}

}  // namespace
}  // namespace putlog::testing

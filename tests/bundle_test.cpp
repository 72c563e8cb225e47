// One file that holds a certificate, as its sender and its auditor meet it.
#include <gmock/gmock.h>

#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class Bundles : public ::testing::Test {
 protected:
  Bundles() {
    create_directories(folder / "model/parts");
    folder.file("model/parts/rules.mzn", "constraint 3 * small + 5 * large >= load + extra;\n");
    folder.file("model/trucks.mzn",
                "include \"parts/rules.mzn\"; int: load; int: extra; var 0..20: small; var 0..20: large;\nsolve "
                "minimize 4 * small + 6 * large;\n");
    folder.file("week.dzn", "load = 22;\n");
    EXPECT_TRUE(folder.run(fmt::format("putlog certify {} --bundle b.putlog", model)).succeeded());
  }

  /// Runs the script among the unpacked files, which become the bundle again by `packing`.
  void repack(const std::string& script, const std::string& packing = "tar -czf ../b.putlog *") const {
    const ProcessResult result =
        folder.run(fmt::format("rm -rf in; mkdir in; tar -xf b.putlog -C in; cd in; {}; {}", script, packing));
    ASSERT_TRUE(result.succeeded()) << result.errors;
  }

  std::string refusal(const std::string& operands, int status) const {
    const ProcessResult result = folder.run("putlog-check " + operands);
    EXPECT_EQ(result.exit_code, status);
    EXPECT_EQ(result.output, "");
    return result.errors;
  }

  Workspace folder;
  const std::string model = "model/trucks.mzn week.dzn -D extra=1";
};

TEST_F(Bundles, HoldTheSourcesAndCheckWithOrWithoutThem) {
  EXPECT_EQ(folder.run("tar -tf b.putlog").output,
            "bundle.txt\nsources/model/trucks.mzn\nsources/week.dzn\nsources/model/parts/rules.mzn\nsources/"
            "text-1.dzn\nrun.model.fzn\nrun.claim\nrun.pbp\nrun.rows\nrun.assignments\n");
  EXPECT_THAT(folder.run("tar -xOf b.putlog bundle.txt").output,
              AllOf(HasSubstr("by MiniZinc 2."), HasSubstr("by VeriPB 3.")));
  EXPECT_EQ(last_line_of(folder.run(fmt::format("putlog-check {} b.putlog", model)).output),
            "% VERIFIED: the optimum is 28");
  EXPECT_EQ(last_line_of(folder
                             .run("rm -r model; checker=$(command -v veripb); PATH=/nowhere $build/putlog-check "
                                  "b.putlog --veripb $checker")
                             .output),
            "% VERIFIED: the optimum is 28; the flat model is the bundle's own");
}

TEST_F(Bundles, OfEachKindOfAnswerCheck) {
  folder.file("holes.fzn", pigeonholes(4));
  folder.file("pair.cnf", "p cnf 2 1\n1 2 0\n");
  folder.file("out", "v -1 -2 0\n");
  const auto verdict = [&](const std::string& command) {
    return folder
        .run(fmt::format("putlog {} --bundle k.putlog >/dev/null || true; putlog-check k.putlog; rm k.putlog", command))
        .output;
  };
  EXPECT_THAT(verdict("certify pair.cnf -a"), HasSubstr("VERIFIED: there are exactly 3 solutions"));
  EXPECT_THAT(verdict("certify pair.cnf --claim out"),
              HasSubstr("VERIFIED: no solution has these values together: x1 = 0 and x2 = 0;"));
  EXPECT_THAT(verdict("certify $root/tests/released/reduced.scaffold"),
              HasSubstr("VERIFIED: the reduced program has the same"));
  EXPECT_THAT(verdict("certify $root/corpus/polynomial.mzn -D radius=130 --segment-size 1 -j 2"),
              HasSubstr("% VERIFIED"));
  EXPECT_THAT(verdict("explain " + model), AllOf(HasSubstr("as conflict.without-1, about another flat model: "),
                                                 HasSubstr("VERIFIED: the optimum is 28")));
}

TEST_F(Bundles, AreHeldToTheAuditorsModel) {
  EXPECT_THAT(
      refusal("model/trucks.mzn week.dzn -D extra=2 b.putlog", 1),
      AllOf(HasSubstr("for another model"), HasSubstr("sources or data differ"), Not(HasSubstr("propagation"))));
  repack("echo 'load = 40;' | tee sources/week.dzn >../week.dzn; sed -i 's/^minizinc .*/minizinc 2.1.7/' run.claim");
  EXPECT_THAT(refusal(model + " b.putlog", 1), AllOf(HasSubstr("sources are equal to yours"),
                                                     HasSubstr("MiniZinc 2.1.7 flattened it, and this is MiniZinc 2."),
                                                     HasSubstr("give putlog-check the bundle alone")));
  repack("sed -i 's/0..20/0..21/' run.model.fzn");
  EXPECT_THAT(refusal("b.putlog", 1), HasSubstr("for another model"));
}

TEST_F(Bundles, ThatLackAPartNameIt) {
  repack("rm run.pbp");
  EXPECT_EQ(refusal("b.putlog", 1), "putlog-check: b.putlog: run.pbp: this part of the certificate is missing\n");
  folder.file("cut.putlog", folder.read("b.putlog").substr(0, 200));
  EXPECT_THAT(refusal("cut.putlog", 2), HasSubstr("cut.putlog: this is not a whole bundle"));
}

TEST_F(Bundles, MayHoldNoLinkNoWayOutAndNothingHuge) {
  const std::string honest = folder.read("b.putlog");
  const auto after = [&](const std::string& script, const std::string& packing) {
    folder.file("b.putlog", honest);
    repack(script, packing);
    return refusal("b.putlog", 2);
  };
  const std::string plainly = "tar -czf ../b.putlog *";
  EXPECT_THAT(after("ln -s ../week.dzn link", plainly),
              HasSubstr("link: a bundle holds only plain files, and no links"));
  EXPECT_THAT(after("ln run.pbp z", plainly), HasSubstr("z: a bundle holds only plain files, and no links"));
  EXPECT_THAT(after(":", "tar -czPf ../b.putlog * ../week.dzn"),
              HasSubstr("../week.dzn: this name leaves the bundle's folder"));
  EXPECT_THAT(after(":", "tar -czPf ../b.putlog * $PWD/run.pbp --hard-dereference"),
              HasSubstr("this name leaves the bundle's folder"));
  EXPECT_THAT(after(":", "tar -czf ../b.putlog * ./run.claim --hard-dereference"),
              HasSubstr("run.claim: this name is taken twice"));
  EXPECT_THAT(after("truncate -s 3G big", "tar -cSzf ../b.putlog *"),
              HasSubstr("big: this file is longer than the limit of 2 GiB"));
  EXPECT_THAT(after("truncate -s 65G big.pbp", "tar -cSzf ../b.putlog *"), HasSubstr("more than the limit of 64 GiB"));
  EXPECT_THAT(after("sed -i 1s/1/2/ bundle.txt", plainly), HasSubstr("the bundle has a newer format"));
}

TEST_F(Bundles, AreNotWrittenOverAnInputOrWithoutACertificate) {
  EXPECT_THAT(folder.run(fmt::format("putlog certify {} --bundle week.dzn", model)).errors,
              HasSubstr("week.dzn: this is an input"));
  const std::string before = folder.read("b.putlog");
  folder.file("one.fzn", "var 1..3: x :: output_var; solve satisfy;");
  folder.file("s.scaffold", "putlog scaffold 1\nmodel one.fzn\nconclusion unknown\n");
  EXPECT_THAT(folder.run("putlog certify s.scaffold --bundle b.putlog").errors, HasSubstr("no bundle is written"));
  EXPECT_EQ(folder.read("b.putlog"), before);
  EXPECT_FALSE(exists(folder / "b.putlog.partial"));
}

TEST_F(Bundles, AreKeptByABatch) {
  EXPECT_EQ(last_line_of(
                folder
                    .run(fmt::format(
                        "putlog batch {} -o results --keep-bundles >/dev/null; putlog-check {} results/jobs/*/*.putlog",
                        model, model))
                    .output),
            "% VERIFIED: the optimum is 28");
}

}  // namespace
}  // namespace putlog::testing

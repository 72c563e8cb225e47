// putlog-check, as an auditor runs it.
#include <gmock/gmock.h>

#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;

class Checker : public ::testing::Test {
 protected:
  static std::string last_line(const std::string& text) { return text.substr(text.rfind('\n', text.size() - 2) + 1); }

  /// Keeps the certificate as `base`, less what an auditor must not need.
  ProcessResult certify(const std::string& input, std::vector<std::string> flags = {},
                        const std::string& base = "run") {
    flags.insert(flags.begin(), {"certify", input, "-o", folder / base});
    ProcessResult result = run_putlog(flags);
    for (const char* suffix : {".scaffold", ".opb", ".solutions.opb"}) remove(folder / (base + suffix));
    return result;
  }

  ProcessResult audit(const std::string& model) const {
    return Process({program.string() + "-check", model, folder / "run", "--veripb", veripb()}).wait();
  }

  void edit(const std::string& name, const std::string& from, const std::string& to) const {
    std::string text = folder.read(name);
    ASSERT_THAT(text, HasSubstr(from));
    folder.file(name, text.replace(text.find(from), from.size(), to));
  }

  void expect_refusal(const std::string& model, const std::string& message) const {
    const ProcessResult result = audit(model);
    EXPECT_EQ(result.exit_code, 1);
    EXPECT_THAT(result.errors, HasSubstr(message));
    EXPECT_THAT(result.output, ::testing::Not(HasSubstr("VERIFIED")));
  }

  Workspace folder;
  const std::string pair = folder.file(
      "pair.fzn", "var 1..3: x :: output_var; var 1..3: y :: output_var; constraint int_lt(x, y); solve satisfy;");
  const std::string holes = folder.file("holes.fzn", pigeonholes(4));
  const std::string depots = source_folder / "corpus/depots.opb";
};

TEST_F(Checker, ConfirmsEachKindOfAnswerWithTheLastLineOfCertify) {
  const auto expect = [&](const std::string& model, const std::string& input, const std::vector<std::string>& flags,
                          const std::string& line) {
    const ProcessResult certified = certify(input, flags), audited = audit(model);
    EXPECT_THAT(last_line(audited.output), ::testing::StartsWith(line)) << audited.errors;
    EXPECT_EQ(last_line(audited.output), last_line(certified.output));
    EXPECT_EQ(audited.exit_code, certified.exit_code);
  };
  const std::string none = folder.file("none.fzn", pigeonholes(4, "satisfy"));
  const std::string minizinc = folder.file("m.mzn", "var -3..3: x; solve maximize x * x - x;");
  const std::string wide = folder.file("wide.fzn", "var 1..9: x :: output_var; solve maximize x;");
  expect(pair, pair, {}, "% VERIFIED: there is a solution");
  expect(pair, pair, {"-n", "2"}, "% VERIFIED: there are at least 2 solutions");
  expect(pair, pair, {"-a", "--readable"}, "% VERIFIED: there are exactly 3 solutions");
  expect(none, none, {}, "% VERIFIED: there is no solution");
  expect(holes, holes, {}, "% VERIFIED: the optimum is 4");
  expect(minizinc, minizinc, {}, "% VERIFIED: the optimum is 12");
  expect(depots, depots, {}, "% VERIFIED: the optimum is 12");
  expect(depots, depots, {"--presolve", "--break-symmetries"}, "% VERIFIED: the optimum is 12");
  const auto scaffold = [&](const std::string& steps) {
    return folder.file("s.scaffold", "putlog scaffold 1\nmodel wide.fzn\n" + steps);
  };
  expect(wide, scaffold("solution x==4\nconclusion unknown\n"), {}, "% VERIFIED: a solution has the objective 4, and");
  expect(wide, scaffold("conclusion unknown\n"), {}, "% UNKNOWN");
  expect(depots, source_folder / "tests/released/reduced.scaffold", {}, "% VERIFIED: the reduced program has the same");
}

TEST_F(Checker, RefusesAnotherModel) {
  certify(pair, {"-a"});
  expect_refusal(holes, "run.claim: the certificate is for another model");
  // As the first version of the file, which names no model.
  edit("run.claim", "claim 2", "claim 1");
  folder.file("run.claim", folder.read("run.claim").substr(0, folder.read("run.claim").rfind("model ")));
  expect_refusal(holes, "this is no answer that");
  edit("pair.fzn", "int_lt(x, y)", "int_lt(y, x)");
  expect_refusal(pair, "VeriPB does not confirm the answer");
  edit("pair.fzn", "constraint int_lt(y, x);", "");
  expect_refusal(pair, "this is not a proof about");
}

TEST_F(Checker, RefusesAProofWithStepsRemoved) {
  certify(holes);
  const std::string proof = folder.read("run.pbp");
  folder.file("run.pbp",
              proof.substr(0, proof.find(";\n", proof.find("soli")) + 2) + proof.substr(proof.find("output ")));
  expect_refusal(holes, "VeriPB does not confirm the answer");
}

TEST_F(Checker, RefusesAProofOfAWeakerClaim) {
  certify(holes);
  edit("run.pbp", "BOUNDS 4", "BOUNDS 3");
  expect_refusal(holes, "the proof does not end as its claim needs: expected `4`");
  certify(holes);
  edit("run.claim", "objective 4\nbound 4", "objective 3\nbound 3");
  expect_refusal(holes, "the proof does not end as its claim needs: expected `3`");
  edit("run.pbp", "BOUNDS 4", "BOUNDS 3");
  edit("run.pbp", " 4;\nend", " 3;\nend");
  expect_refusal(holes, "the claim is a solution with the objective 3, but the proof shows one with 4");
  certify(pair);
  edit("run.claim", "solutions 1", "solutions 2");
  expect_refusal(pair, "run.pbp:4: expected solution 2 of 2");
}

TEST_F(Checker, RefusesAnAlteredListOfSolutions) {
  certify(pair, {"-a"});
  const std::string list = folder.read("run.solutions"), proof = folder.read("run.solutions.pbp");
  edit("run.solutions", "y = 2", "y = 1");
  expect_refusal(pair, "the list differs here from the solutions that the proof shows");

  // One solution goes from all three files, and then comes back twice.
  const std::string first = list.substr(0, list.find("-\n") + 2);
  const std::size_t start = proof.find("sol ");
  const std::string shown = proof.substr(start, proof.find('\n', start) + 1 - start);
  folder.file("run.solutions", list.substr(first.size()));
  edit("run.solutions.pbp", shown, "");
  edit("run.claim", "solutions 3", "solutions 2");
  expect_refusal(pair, "this is not a proof about the model's formula");
  folder.file("run.solutions", first + list);
  edit("run.solutions.pbp", "sol ", shown + shown + "sol ");
  edit("run.claim", "solutions 2", "solutions 4");
  expect_refusal(pair, "solution 2 repeats an earlier one");
}

TEST_F(Checker, RefusesAReductionThatIgnoresItsFile) {
  certify(source_folder / "tests/released/reduced.scaffold");
  edit("run.pbp", "EQUIOPTIMAL FILE", "EQUIOPTIMAL IMPLICIT");
  expect_refusal(depots, "expected `FILE`");
}

TEST_F(Checker, NamesAPartThatIsMissing) {
  for (const char* const name : {"run.solutions", "run.solutions.pbp", "run.pbp"}) {
    certify(pair, {"-a"});
    remove(folder / name);
    expect_refusal(pair, fmt::format("{}: this part of the certificate is missing", name));
  }
}

TEST_F(Checker, NamesThePlaceOfADamagedClaim) {
  certify(pair);
  edit("run.claim", "status sat", "status certain");
  EXPECT_EQ(audit(pair).exit_code, 2);
  EXPECT_THAT(audit(pair).errors, HasSubstr("run.claim:4:1: expected one of unknown, sat"));
}

TEST_F(Checker, AVeriPBThatCannotStartIsAFaultOfTheEnvironment) {
  const std::string broken =
      folder.file("veripb", "#!/bin/sh\necho 'error while loading shared libraries' >&2; exit 127\n");
  std::filesystem::permissions(broken, std::filesystem::perms::owner_all);
  const ProcessResult result = run_putlog({"certify", pair, "-a", "--veripb", broken});
  EXPECT_EQ(result.exit_code, 3);
  EXPECT_THAT(result.errors, HasSubstr("VeriPB cannot start"));
}

TEST_F(Checker, AScaffoldsModelIsItsOwnCopyUntilTheUserConfirmsIt) {
  const std::string scaffold =
      folder.file("s.scaffold", "putlog scaffold 1\nmodel pair.fzn\nsolution x==1 y==2\nconclusion sat\n");
  EXPECT_THAT(run_putlog({"certify", scaffold}).output,
              ::testing::ContainsRegex("% model: [^\n]*the scaffold's own copy"));
  EXPECT_THAT(run_putlog({"certify", scaffold, "--model", pair}).output, ::testing::Not(HasSubstr("own copy")));
}

TEST_F(Checker, ASolutionThatIsLoggedTwiceCountsOnce) {
  const std::string steps =
      "putlog scaffold 1\nmodel pair.fzn\nsolution x==1 y==2\nsolution x==1 y==3\nsolution x==1 y==2\nsolution x==2 "
      "y==3\n";
  EXPECT_EQ(certify_json({folder.file("s.scaffold", steps + "conclusion all_solutions 3\n")})["solutions"], 3);
  EXPECT_THAT(run_putlog({"certify", folder.file("s.scaffold", steps + "conclusion all_solutions 4\n")}).errors,
              HasSubstr("counts 4 solutions, but the scaffold holds 3 that differ"));
}

}  // namespace
}  // namespace putlog::testing

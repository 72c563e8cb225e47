// Text scaffolds, DRCP, the fallback, diagnosis and inspect, through the program.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "harness/program.hpp"
#include "support/input_file.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

/// Bounds propagation cannot see that this sum is even.
constexpr std::string_view odd_sum = R"(model "odd.fzn"
|var 0..4: w; var 0..4: x; var 0..4: y; var 0..4: z; var 0..1: e;
|constraint int_lin_eq([2, 4, 6, -10, 1], [w, x, y, z, e], 1);
|constraint int_le(e, 0);
|solve satisfy;
)";

class OtherSolvers : public ::testing::Test {
 protected:
  static std::string sample(std::string_view name) { return source_folder / "tests/recovery/samples" / name; }

  /// A text scaffold whose body starts on line 2.
  std::string text(std::string_view body) const {
    return folder.file("run.txt", fmt::format("putlog scaffold 1\n{}", body));
  }
  /// One for the sample model, whose steps start on line 3.
  std::string steps(std::string_view lines) const { return text(fmt::format("model \"jobs.fzn\"\n{}", lines)); }

  std::vector<std::string> importing(std::string_view proof) const {
    return {"import", folder.file("run.drcp", proof), "--model", model};
  }

  static std::string output_of(const std::vector<std::string>& arguments) {
    const ProcessResult result = run_putlog(arguments);
    EXPECT_TRUE(result.succeeded()) << result.errors;
    return result.output;
  }

  static std::string errors_of(const std::vector<std::string>& arguments, int exit_code) {
    const ProcessResult result = run_putlog(arguments);
    EXPECT_EQ(result.signal, 0);
    EXPECT_EQ(result.exit_code, exit_code) << result.output << result.errors;
    return result.errors;
  }

  Workspace folder;
  std::string model = folder.file("jobs.fzn", read_text(sample("jobs.fzn")));
  std::string imported = folder / "run.scaffold";
};

TEST_F(OtherSolvers, BothFormsOfVersionOneVerify) {
  for (const char* const name : {"jobs.txt", "jobs.scaffold"}) {
    const nlohmann::json report = certify_json({sample(name), "--no-trim"});
    EXPECT_EQ(report["status"], "optimal");
    EXPECT_EQ(report["objective"], 5);
    EXPECT_EQ(report["recovered"], nlohmann::json({{"antecedents", 1}, {"solutions", 1}, {"fallback", 0}}));
  }
}

TEST_F(OtherSolvers, TheFormsConvertWithoutLoss) {
  output_of({"solve", model, "-o", folder / "solved.scaffold"});
  output_of(importing(read_text(sample("jobs.drcp"))));
  const std::string awkward = text(
      "producer \"\\x22\\x0a%\"\nmodel \"a b\"\n|% a comment\n|\n| var 0..3: from; var bool: by;\n|solve satisfy;\n"
      "inference from>=4611686018427387905 by!=-1 -> from<=-3 rule \"a b\" hint 7\nnogood from==1 from 1\nnogood\n"
      "conclusion unknown\n");
  output_of({"inspect", awkward, "--binary", folder / "awkward.scaffold"});
  for (const char* const name : {"solved.scaffold", "run.scaffold", "awkward.scaffold"}) {
    const std::string printed = output_of({"inspect", folder / name, "--text"});
    output_of({"inspect", folder.file("printed.txt", printed), "--binary", folder / "again.scaffold"});
    EXPECT_EQ(folder.read("again.scaffold"), folder.read(name)) << printed;
  }
  EXPECT_THAT(output_of({"inspect", awkward, "--text"}), HasSubstr("\n2 nogood from==1 from 1\n3 nogood\n"));
}

TEST_F(OtherSolvers, BadTextNamesItsPlace) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"lemma a>=1", "run.txt:3:1: expected inference, nogood, solution or conclusion"},
      {"nogood c>=1", "run.txt:3:8: the model has no variable c"},
      {"nogood a>=1.5", "run.txt:3:11: expected an integer"},
      {"nogood a>=99999999999999999999", "run.txt:3:11: this number is too large"},
      {"inference -> a>=-9223372036854775808", "run.txt:3:14: the value passes the limit"},
      {"nogood a", "run.txt:3:8: expected an atom such as x>=3, or from"},
      {"nogood \"a>=1", "run.txt:3:8: these quotes are not closed"},
      {"nogood from 1", "run.txt:3:13: no earlier step has this number"},
      {"5 nogood\n5 nogood", "run.txt:4:1: expected a new step's number, from 6"},
      {"inference a>=1 by 1", "run.txt:3:16: expected an atom such as x>=3, or ->"},
      {"inference -> a>=1 b>=1", "an inference concludes one atom"},
      {"inference -> false by 7", "run.txt:3:23: expected a constraint's number, from 1 to 6"},
      {"solution a>=1", "run.txt:3:10: a solution gives values"},
      {"conclusion optimal", "run.txt:3:12: expected sat, unsat, bound"},
      {"conclusion unsat\nnogood", "run.txt:4:1: the conclusion must be the last step"},
      {"nogood", "run.txt:3: the scaffold ends without a conclusion"},
  };
  for (const auto& [lines, message] : cases) EXPECT_THAT(errors_of({"elaborate", steps(lines)}, 2), HasSubstr(message));
  EXPECT_THAT(errors_of({"certify", text("conclusion unsat")}, 2), HasSubstr("run.txt:2:1: expected `model"));
  EXPECT_THAT(errors_of({"certify", text("model lost.fzn")}, 2), HasSubstr("run.txt:2:7: there is no file"));
  EXPECT_THAT(errors_of({"certify", folder.file("run.txt", "putlog scaffold 4")}, 2), HasSubstr("upgrade putlog"));
  EXPECT_THAT(folder.names(), ::testing::ElementsAre("jobs.fzn", "run.txt"));
}

TEST_F(OtherSolvers, TheModelMayComeFromTheCommandLine) {
  EXPECT_EQ(certify_json({text("conclusion bound 3"), "--model", model})["bound"], 3);
  const std::string other = folder.file("other.fzn", "solve satisfy;");
  EXPECT_THAT(errors_of({"certify", steps("conclusion unknown"), "--model", other}, 2), HasSubstr("for another model"));
}

TEST_F(OtherSolvers, TextThatIsCutShortCanBeSalvaged) {
  const std::string cut = steps("solution a==0 b==4 end==6\nsolution a==0 b==3 end==1");
  EXPECT_EQ(certify_json({cut, "--salvage"})["objective"], 6);
}

TEST_F(OtherSolvers, TheFallbackShowsWhatAJustifierCannot) {
  const std::string stronger =
      text(fmt::format("{}inference -> e==1 by 1\ninference -> e==0\nconclusion unsat", odd_sum));
  const nlohmann::json report = certify_json({stronger, "--no-trim"});
  EXPECT_EQ(report["status"], "unsat");
  EXPECT_EQ(report["recovered"]["fallback"], 2);

  const std::string errors = errors_of({"certify", stronger, "--search-limit", "0"}, 1);
  EXPECT_THAT(errors, HasSubstr("run.txt:7: step 1 is unproven, and may be true: true implies e == 1"));
  EXPECT_THAT(errors, Not(HasSubstr("is false")));
}

TEST_F(OtherSolvers, AnEventThatBoundsOnlyCreepTowardsIsLeftToTheFallback) {
  const nlohmann::json report = certify_json({text(R"(model parity
|var 0..1000000: x; var 0..1000000: y;
|constraint int_lin_eq([2, -2], [x, y], 1);
|solve satisfy;
inference -> false by 1 hint 1
conclusion unsat from 1)")});
  EXPECT_EQ(report["status"], "unsat");
  EXPECT_EQ(report["recovered"]["fallback"], 1);
}

TEST_F(OtherSolvers, AChainOfWrongAntecedentsIsRepaired) {
  std::string body =
      "model chain\n|var 0..40: x; var 0..40: y;\n|constraint int_lt(x, y); constraint int_lt(y, x);\n|solve "
      "satisfy;\n";
  for (int bound = 0; bound <= 40; ++bound) body += fmt::format("nogood x<={} from\n", bound);
  EXPECT_EQ(certify_json({text(body + "conclusion unsat from")})["status"], "unsat");
}

TEST_F(OtherSolvers, AFalseInferenceGetsACounterexample) {
  const std::string wrong = steps("70 inference end<=3 -> a<=-1 by 1 rule bounds\nconclusion bound 4 from 70");
  EXPECT_THAT(errors_of({"elaborate", wrong}, 1),
              ::testing::ContainsRegex("run.txt:3: step 70 is false: end <= 3 implies a <= -1 \\(rule bounds\\)\n"
                                       "  by constraint 1 \\(int_lin_le \"a ends\", .*jobs.fzn:6\\)\n"
                                       "  counterexample: a = 0, end = 3\n"));
  EXPECT_THAT(folder.names(), ::testing::ElementsAre("jobs.fzn", "run.txt"));
}

TEST_F(OtherSolvers, OtherBadStepsAreNamed) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"conclusion bound 6",
       "step 1 is false: the conclusion that no solution is better than 6\n  counterexample: a = "},
      {"nogood a>=4\nnogood a<=3\nconclusion unsat", "step 1 is false: the nogood a >= 4"},
      {"solution a==0 b==3 end==4\nconclusion sat",
       "step 1 is not a solution: it breaks constraint 2 (int_lin_le \"b ends\""},
      {"solution a==0 b==0\nconclusion sat",
       "whatever the values that it leaves out, it breaks one of:\n  constraint 3"},
      {"solution a==10\nconclusion sat", "step 1 is not a solution: a == 10 is outside the domain"},
      {"9 solution a==0\nconclusion unsat", "step 9 is a solution, but the conclusion is that there is none"},
      {"solution end==5\nconclusion bound 6", "step 1 has the objective 5, but"},
  };
  for (const auto& [lines, message] : cases) EXPECT_THAT(errors_of({"certify", steps(lines)}, 1), HasSubstr(message));
}

TEST_F(OtherSolvers, KeepGoingListsEveryBadStep) {
  const std::string unused = "inference -> a<=1 by 1\ninference -> a<=6 by 1\ninference -> b<=1\n";
  EXPECT_EQ(certify_json({steps(unused + "conclusion bound 0 from")})["bound"], 0);

  const std::string wrong = steps(unused + "solution a==0 b==3 end==4\nconclusion bound 4");
  const ProcessResult result = run_putlog({"certify", wrong, "--keep-going", "--json", "-o", folder / "kept"});
  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.errors, HasSubstr("3 bad steps"));
  const nlohmann::json faults = nlohmann::json::parse(result.output)["faults"];
  std::vector<std::string> found;
  for (const nlohmann::json& fault : faults) found.push_back(fault["line"].dump() + fault["kind"].dump());
  ASSERT_THAT(found, ::testing::ElementsAre("3\"false\"", "5\"false\"", "6\"bad_solution\""));
  EXPECT_GT(faults[0]["counterexample"]["a"], 1);
  EXPECT_THAT(folder.names(), ::testing::ElementsAre("jobs.fzn", "run.txt"));
}

TEST_F(OtherSolvers, InspectShowsWhatTheProofRestsOn) {
  const std::string run = steps(
      "inference -> a<=8 by 5\ninference -> end>=3 by 1 rule r\ninference -> a<=6 by 1 rule r\nconclusion bound 3");
  const nlohmann::json summary = nlohmann::json::parse(output_of({"inspect", run, "--json"}));
  EXPECT_EQ(summary["rests_on"], nlohmann::json({1}));
  EXPECT_EQ(summary["constraints"][0]["rules"]["r"], nlohmann::json({{"logged", 2}, {"needed", 1}}));
  EXPECT_EQ(summary["constraints"][1]["needed"], 0);
  EXPECT_THAT(
      output_of({"inspect", run}),
      ::testing::ContainsRegex("1 of 6 constraints that the proof rests on\n +2 +1  constraint 1 .*a ends.*fzn:6"));
}

TEST_F(OtherSolvers, DrcpCertifiesABoundAndWithASolutionTheOptimum) {
  const std::string printed =
      folder.file("out", "a = 0;\nb = 4;\nend = 6;\n----------\na = 2;\nb = 0;\nend = 5;\n----------\n==========\n");
  for (const char* const name : {"jobs.drcp", "jobs-nogoods.drcp.gz"}) {
    output_of({"import", sample(name), "--model", model, "-o", imported});
    const nlohmann::json alone = certify_json({imported, "--no-trim"});
    EXPECT_EQ(alone["status"], "bounds");
    EXPECT_EQ(alone["bound"], 5);
    EXPECT_EQ(alone["recovered"], nlohmann::json({{"antecedents", 0}, {"solutions", 0}, {"fallback", 0}}));

    output_of({"import", sample(name), "--model", model, "--solution", printed, "-o", imported});
    EXPECT_EQ(certify_json({imported})["status"], "optimal");
  }
}

TEST_F(OtherSolvers, DrcpCertifiesUnsatisfiability) {
  model = folder.file("cycle.fzn",
                      "var 0..3: x; var 0..3: y; constraint int_lt(x, y); constraint int_lt(y, x); solve satisfy;");
  output_of(importing("n 3 0\nc UNSAT\n"));
  EXPECT_EQ(certify_json({imported})["status"], "unsat");
}

TEST_F(OtherSolvers, DrcpTakenAsHintsSurvivesFalseStepsButNotAFalseAnswer) {
  const auto import_as_hints = [&](int bound) {
    std::vector<std::string> arguments =
        importing(fmt::format("a 1 [end >= {}]\ni 7 0 c:1\nn 8 -1 0 7\nn 9 0 7\nc 1\n", bound));
    arguments.emplace_back("--as-hints");
    output_of(arguments);
  };
  import_as_hints(5);
  EXPECT_EQ(certify_json({imported, "--no-trim"})["bound"], 5);
  import_as_hints(6);
  EXPECT_THAT(errors_of({"certify", imported}, 1),
              HasSubstr("(line 5 of the imported proof) is false: the conclusion"));
}

TEST_F(OtherSolvers, BadDrcpNamesItsLine) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"a 1 [c >= 1]", "run.drcp:1:6: " + model + " has no variable c"},
      {"a 1 [a > 1]", "run.drcp:1:8: expected >=, <=, == or !="},
      {"n 7 1 0", "run.drcp:1:5: no earlier line defines this atom"},
      {"n 7 0 6", "run.drcp:1:7: no earlier step has this number"},
      {"n 7 0\nn 7 0", "run.drcp:2:3: an earlier step has this number"},
      {"i 7 0 c:9", "run.drcp:1:7: this is no earlier nogood"},
      {"a 1 [end <= 5]\nc 1", "run.drcp:2:3: expected a bound on the objective such as end >= 5"},
      {"c UNSAT\nn 7 0", "run.drcp:2:1: the conclusion must be the last line"},
      {"p cnf 1 1", "run.drcp:1:1: expected a line of DRCP"},
      {"n 7 0", "the proof ends without a conclusion"},
  };
  for (const auto& [proof, message] : cases) EXPECT_THAT(errors_of(importing(proof), 2), HasSubstr(message));

  std::vector<std::string> arguments = importing(read_text(sample("jobs.drcp")));
  arguments.insert(arguments.end(), {"--solution", folder.file("out", "a = 0;\nb = 4;\nend = 5;\n----------\n")});
  EXPECT_THAT(errors_of(arguments, 1), HasSubstr("out: its last assignment is not a solution: it breaks constraint 2"));
  EXPECT_THAT(folder.names(), ::testing::ElementsAre("jobs.fzn", "out", "run.drcp"));

  output_of(importing("a 1 [end <= 5]\ni 7 1 0 c:1\nn 8 1 0 7\nc -1\n"));
  EXPECT_THAT(errors_of({"certify", imported}, 1), HasSubstr("step 1 (line 2 of the imported proof) is false"));
}

}  // namespace
}  // namespace putlog::testing

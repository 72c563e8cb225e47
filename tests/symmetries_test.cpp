// --break-symmetries on FlatZinc. tests/zero_one_test.cpp has it for 0-1 programs.
#include <gmock/gmock.h>

#include "harness/instance.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;

/// Several copies of one random model, of which the first variables must differ. Any two copies can change places.
std::string copies_of(const Instance& instance, int count) {
  const std::string text = instance.flatzinc();
  std::string declarations, constraints, firsts;
  for (int copy = 0; copy < count; ++copy) {
    std::string own = text.substr(0, text.rfind("solve "));
    for (std::size_t var = instance.domains().size(); var-- > 0;) {
      for (std::size_t at = 0; (at = own.find(Instance::name(var), at)) != std::string::npos;)
        own.replace(at, 1, fmt::format("c{}_", copy));
    }
    const std::size_t first = std::min(own.find("constraint "), own.size());
    declarations += own.substr(0, first);
    constraints += own.substr(first);
    firsts += fmt::format("{}c{}_0", copy > 0 ? ", " : "", copy);
  }
  return fmt::format(
      "var -999..999: most;\n{}{}constraint fzn_all_different_int([{}]);\nconstraint array_int_maximum(most, "
      "[{}]);\nsolve minimize most;\n",
      declarations, constraints, firsts, firsts);
}

TEST(Symmetries, SeededModelsKeepTheirOptimum) {
  const Workspace folder;
  int broken = 0;
  for (int seed = 0; seed < seeds(40, 1000); ++seed) {
    const Instance instance = random_model(seed);
    const int count = 2 + seed % 2;
    if (instance.domains().empty()) continue;
    std::set<Number> values;
    for (const Numbers& solution : instance.solutions()) values.insert(solution.front());
    const std::string text = copies_of(instance, count);
    SCOPED_TRACE(text);
    const nlohmann::json report = certify_json(
        {folder.file("m.fzn", text), "--break-symmetries", "--verified", "--no-trim", "-o", folder / "run"});
    EXPECT_EQ(report["objective"],
              std::ssize(values) < count ? nlohmann::json() : nlohmann::json(*std::next(values.begin(), count - 1)));
    broken += run_putlog({"inspect", folder / "run.scaffold", "--text"}).output.find("reduction symmetry") !=
                      std::string::npos
                  ? 1
                  : 0;
  }
  EXPECT_GT(broken, seeds(40, 1000) / 2);
}

TEST(Symmetries, CloseWhatClausesCannotAndSayWhatWasBroken) {
  const Workspace folder;
  const ProcessResult result =
      run_putlog({"certify", folder.file("m.fzn", pigeonholes(14, "satisfy")), "--break-symmetries"});
  EXPECT_THAT(result.output,
              HasSubstr("% note: 13 symmetries are broken, by an order on 14 variables that starts with "));
  EXPECT_THAT(result.output, HasSubstr("% VERIFIED: there is no solution"));
  EXPECT_THAT(
      run_putlog({"certify", folder.file("m.fzn", "var 1..3: x; solve minimize x;"), "--break-symmetries"}).output,
      HasSubstr("% note: no symmetry is broken"));
  EXPECT_THAT(
      run_putlog({"certify", folder.file("m.fzn", pigeonholes(3, "satisfy")), "--break-symmetries", "-a"}).errors,
      HasSubstr("would change the count"));
}

/// Each variable is one bit, and the formula treats the three alike.
TEST(Symmetries, DoNotSwapRangesOfDifferentWidths) {
  const Workspace folder;
  const std::string model = folder.file(
      "m.fzn",
      "var {0, 2}: x; var 0..1: y; var 0..1: z; constraint int_lin_le([1, 2, 2], [x, y, z], 2); solve satisfy;");
  const ProcessResult result = run_putlog({"certify", model, "--break-symmetries", "--verified"});
  EXPECT_TRUE(result.succeeded()) << result.errors;
  EXPECT_THAT(result.output, HasSubstr("by an order on 2 variables that starts with y"));
}

TEST(Symmetries, OneThatIsWrongByOneIsRefused) {
  const Workspace folder;
  const auto verdict = [&](int weight, std::string_view reductions) {
    folder.file(
        "m.fzn",
        fmt::format("var 0..3: x; var 0..3: y; constraint int_lin_eq([1, {}], [x, y], 3); solve satisfy;", weight));
    const ProcessResult result =
        run_putlog({"certify", "--no-trim", "--verified",
                    folder.file("run.txt", fmt::format("putlog scaffold 3\nedition 3\nmodel m.fzn\n{}\ninference x>=2 "
                                                       "y<=1 -> false by 2\nsolution x=1 y={}\nconclusion sat\n",
                                                       reductions, 3 - weight))});
    return result.succeeded() ? "verified" : result.errors;
  };
  const std::string swap = "reduction order x y\nreduction symmetry x y y x";
  EXPECT_EQ(verdict(1, swap), "verified");
  EXPECT_EQ(verdict(1, "reduction order x y\nreduction symmetry x ~x y ~y"), "verified");
  EXPECT_THAT(verdict(2, swap),
              HasSubstr("reduction 2 (symmetry x y y x) cannot be justified: the image of row 1 is not a row"));
  EXPECT_THAT(verdict(1, "reduction order x y\nreduction symmetry x y"),
              HasSubstr("reduction 2: it is no permutation"));
  EXPECT_THAT(verdict(1, "reduction fix x"), HasSubstr("takes only an order, and then symmetries"));
}

}  // namespace
}  // namespace putlog::testing

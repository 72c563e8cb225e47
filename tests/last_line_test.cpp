// The last line must be true when it is read alone.
#include <gmock/gmock.h>

#include "checker/minizinc/flat_text.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::EndsWith;
using ::testing::HasSubstr;

class LastLine : public ::testing::Test {
 protected:
  std::string output_of(std::string_view model, const std::string& command = "certify m.mzn -a") const {
    folder.file("m.mzn", model);
    const ProcessResult result = folder.run("putlog " + command);
    EXPECT_TRUE(result.succeeded()) << result.errors;
    return result.output;
  }

  Workspace folder;
};

TEST_F(LastLine, OfACountNamesItsVariables) {
  EXPECT_THAT(output_of(R"(var bool: lit; var 0..4: spare; output [show(lit)];)"),
              EndsWith("exactly 2 solutions that differ on the output variables; it counts on lit\n"));
  EXPECT_THAT(output_of("var opt 1..2: o; var set of 1..2: s;"),
              EndsWith("exactly 12 solutions that differ on the output variables; it counts on o and s\n"));
  EXPECT_THAT(output_of("var bool: a; var bool: b; var bool: c; var bool: d; var bool: e; var bool: f; var bool: g;",
                        "certify m.mzn -n 2"),
              EndsWith("it counts on a, b, c, d, e and 2 more\n"));
  EXPECT_THAT(output_of(R"(var 1..5: unseen; output ["ok"];)"),
              EndsWith("; there is no output variable that can vary, so all solutions count as one\n"));
}

TEST_F(LastLine, SaysWhenMiniZincFoundTheContradiction) {
  const std::string model = "var 4..6: depth; constraint 2 * depth < 8;",
                    finding = "; this is MiniZinc's own finding while flattening, which the proof does not check";
  EXPECT_EQ(last_line_of(output_of(model, "certify m.mzn --bundle b.putlog")),
            "% VERIFIED: there is no solution" + finding);
  EXPECT_THAT(folder.run("putlog-check b.putlog").output, HasSubstr("% VERIFIED: there is no solution" + finding));
  EXPECT_THAT(output_of(model, "explain m.mzn"), EndsWith(finding + '\n'));
  EXPECT_EQ(last_line_of(output_of("var 1..6: a; var 1..6: b; constraint a + b = 7 /\\ a - b = 2;")),
            "% VERIFIED: there is no solution");
}

TEST_F(LastLine, FollowsANoteOnConstraintsThatAreMarkedAsDispensable) {
  const std::string note = "% note: each symmetry_breaking_constraint counts as part of the model";
  EXPECT_THAT(output_of("var 1..2: a; var 1..2: b; constraint symmetry_breaking_constraint(a <= b);"), HasSubstr(note));
  EXPECT_THAT(output_of("var 1..2: a; constraint redundant_constraint(a > 0);"),
              HasSubstr("each redundant_constraint counts"));
  EXPECT_THAT(output_of("var 1..2: a; % no symmetry_breaking_constraint here"), ::testing::Not(HasSubstr(note)));
}

TEST(FlatModels, AreTheSameButForTheOrderThatMiniZincVaries) {
  const auto flat = [](int one, int other, std::string_view constraints) {
    return fmt::format("var bool: X_INTRODUCED_{}_;\nvar bool: X_INTRODUCED_{}_;\nvar bool: p;\n{}solve satisfy;\n",
                       one, other,
                       fmt::format(fmt::runtime(constraints), fmt::format("X_INTRODUCED_{}_", one),
                                   fmt::format("X_INTRODUCED_{}_", other)));
  };
  const std::string first = flat(3, 5, "constraint bool_clause([{0},p],[{1}]);\nconstraint bool_le({0},{1});\n");
  EXPECT_TRUE(
      is_same_flat_model(first, flat(8, 2, "constraint bool_le({0},{1});\nconstraint bool_clause([p,{0}],[{1}]);\n")));
  EXPECT_FALSE(
      is_same_flat_model(first, flat(3, 5, "constraint bool_clause([{0},p],[{1}]);\nconstraint bool_le({1},{0});\n")));
  EXPECT_FALSE(
      is_same_flat_model(first, flat(3, 5, "constraint bool_clause([{1},p],[{0}]);\nconstraint bool_le({0},{1});\n")));
}

TEST(FlatModels, ThatDifferFromRunToRunStillCheck) {
  const Workspace folder;
  const ProcessResult result = folder.run(R"(model=$root/tests/released/edition-2/alternatives
    putlog certify $model.scaffold --model $model.mzn -o run >/dev/null
    for try in 1 2 3 4; do putlog-check $model.mzn run >/dev/null; done)");
  EXPECT_TRUE(result.succeeded()) << result.errors;
}

}  // namespace
}  // namespace putlog::testing

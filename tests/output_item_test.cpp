#include <gmock/gmock.h>

#include "harness/program.hpp"

namespace putlog::testing {
namespace {

TEST(OutputItem, ShowsEachSolutionAndLeavesTheFlatModelAsItWas) {
  const Workspace folder;
  const std::string model = folder.file("m.mzn", R"(var 1..2: x; solve satisfy; output ["positive: \(x > 0)\n"];)");
  const std::string output = run_putlog({"certify", model, "-a"}).output;
  EXPECT_THAT(output, ::testing::StartsWith("positive: true\n----------\npositive: true\n----------\n==========\n"
                                            "% note: the certificate starts from the flattened model"));
  EXPECT_THAT(output,
              ::testing::HasSubstr("\n% VERIFIED: there are exactly 2 solutions that differ on the output variables;"));
  EXPECT_THAT(output, ::testing::HasSubstr(certify_json({model})["model"]["sha256"].get<std::string>()));
}

TEST(OutputItem, ShowsEnumsByNameInOptionalValuesSetsAndArrays) {
  const Workspace folder;
  const std::string model = folder.file("m.mzn", R"(enum Gear = {Low, High};
    var Gear: g; array [1..2] of var opt Gear: spare; var set of Gear: fitted;
    constraint g > Low /\ absent(spare[1]) /\ spare[2] = Low /\ card(fitted) = 2;
    output ["\(g) \(spare) \(fitted)\n"];)");
  EXPECT_THAT(run_putlog({"certify", model}).output,
              ::testing::StartsWith("High [<>, Low] {Low, High}\n----------\n%"));
  const ProcessResult impossible = run_putlog({"certify", model, folder.file("false.mzn", "constraint false;")});
  EXPECT_THAT(impossible.output, ::testing::StartsWith("=====UNSATISFIABLE=====\n%"));
  EXPECT_TRUE(impossible.succeeded()) << impossible.errors;
}

TEST(OutputItem, ThatFailsDoesNotCostTheAnswer) {
  const Workspace folder;
  const ProcessResult result =
      run_putlog({"certify", folder.file("m.mzn", R"(var 1..2: x; output [assert(fix(x) > 2, "too small", "")];)")});
  EXPECT_THAT(result.errors, ::testing::HasSubstr("too small"));
  EXPECT_THAT(result.output, ::testing::ContainsRegex("% warning: .*output item.*x = [12];.*% VERIFIED"));
}

}  // namespace
}  // namespace putlog::testing

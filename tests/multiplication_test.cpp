#include <fmt/format.h>
#include <gmock/gmock.h>

#include "harness/pipeline.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using Range = std::pair<Number, Number>;

std::string operation_model(std::string_view predicate, Range x, Range y, Range z, std::string_view goal = "satisfy") {
  return fmt::format(
      "var {}..{}: x :: output_var;\nvar {}..{}: y :: output_var;\nvar {}..{}: z :: output_var;\nconstraint {}(x, y, "
      "z);\nsolve {};\n",
      x.first, x.second, y.first, y.second, z.first, z.second, predicate, goal);
}

std::vector<Numbers> operation_solutions(std::string_view predicate, Range xs, Range ys, Range zs) {
  std::vector<Numbers> solutions;
  for (Number x = xs.first; x <= xs.second; ++x) {
    for (Number y = ys.first; y <= ys.second; ++y) {
      if (predicate != "int_times" && y == 0) continue;
      const Number z = predicate == "int_times" ? x * y : predicate == "int_div" ? x / y : x % y;
      if (zs.first <= z && z <= zs.second) solutions.push_back({x, y, z});
    }
  }
  return solutions;
}

TEST(Multiplication, HoldsForEveryCombinationOfSigns) {
  const std::vector<Range> signs = {{-7, -2}, {-4, 0}, {-3, 4}, {0, 4}, {2, 7}};
  for (const std::string_view predicate : {"int_times", "int_div", "int_mod"}) {
    for (const Range& x : signs) {
      for (const Range& y : signs) {
        for (const Range& z : std::vector<Range>{{-20, -1}, {-9, 9}, {1, 20}}) {
          const std::string flatzinc = operation_model(predicate, x, y, z);
          ASSERT_EQ(certify(flatzinc).solutions, operation_solutions(predicate, x, y, z)) << flatzinc;
        }
      }
    }
  }
}

TEST(Multiplication, RandomRangesWithinTwoHundredVerify) {
  for (int seed = 0; seed < seeds(12, 1000); ++seed) {
    Instance random(static_cast<std::uint64_t>(seed), 0);
    const auto range = [&]() -> Range { return std::minmax({random.between(-200, 200), random.between(-200, 200)}); };
    const Range x = range(), y = range(), z = range();
    const std::string flatzinc = operation_model("int_times", x, y, z);
    ASSERT_EQ(certify(flatzinc).solutions, operation_solutions("int_times", x, y, z)) << flatzinc;
  }
}

TEST(Multiplication, CertifiesA62BitProductOf31BitFactors) {
  constexpr Number factor = 2'147'483'647, other = 2'147'483'629, product = factor * other;
  const std::string split = ":: int_search([x], input_order, indomain_split) satisfy";
  EXPECT_EQ(certify(operation_model("int_times", {-factor, factor}, {-factor, factor}, {-product, -product}, split))
                .solutions,
            (std::vector<Numbers>{{-factor, other, -product},
                                  {-other, factor, -product},
                                  {other, -factor, -product},
                                  {factor, -other, -product}}));
  const std::string greatest =
      operation_model("int_times", {1, factor}, {-factor, other}, {-(1L << 62), 1L << 62}, "maximize z");
  EXPECT_EQ(certify(greatest).answer.objective, product);
}

TEST(Multiplication, AQuotientOfTheWrongSignIsRefutedOnAnyDomain) {
  constexpr Number wide = 1'000'000'000'000;
  EXPECT_EQ(certify(operation_model("int_div", {-wide, -1}, {1, wide}, {1, wide})).answer.status, Status::unsat);
  EXPECT_EQ(certify(operation_model("int_div", {1, wide}, {1, wide}, {-wide, -1})).answer.status, Status::unsat);
}

TEST(Multiplication, AQuotientThatIsItsDividendIsSettledOnAnyDomain) {
  EXPECT_EQ(certify("var -1000000000000..1000000000000: x :: output_var;\nvar {-1, 2}: y :: output_var;\n"
                    "constraint int_div(x, y, x);\nsolve satisfy;\n")
                .solutions,
            (std::vector<Numbers>{{0, -1}, {0, 2}}));
}

TEST(Multiplication, CoefficientsPast64BitsReachTheProof) {
  const std::string flatzinc =
      "var 0..4611686018427387904: x :: output_var;\nvar -4611686018427387904..0: y :: output_var;\n"
      "constraint int_lin_le([4611686018427387, 4611686018427386], [x, y], -1);\nconstraint int_le(-5000000000000000, "
      "y);\nsolve maximize x;\n";
  EXPECT_EQ(certify(flatzinc).answer.objective, 4'999'999'999'999'998);
}

}  // namespace
}  // namespace putlog::testing

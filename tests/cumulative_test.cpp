// Resources that share their tasks, and so the flags of their encoding.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "harness/pipeline.hpp"

namespace putlog::testing {
namespace {

TEST(Cumulative, TasksThatChooseBetweenTwoResourcesAgreeWithBruteForce) {
  const Numbers durations{2, 3, 2};
  std::vector<Numbers> expected;
  for (Number code = 0; code < Number{4} * 4 * 4 * 8; ++code) {
    const Numbers starts{code / 128, code / 32 % 4, code / 8 % 4}, on_first{code / 4 % 2, code / 2 % 2, code % 2};
    const auto clash = [&](std::size_t i, std::size_t j) {
      return on_first[i] == on_first[j] && starts[i] < starts[j] + durations[j] && starts[j] < starts[i] + durations[i];
    };
    if (clash(0, 1) || clash(0, 2) || clash(1, 2)) continue;
    expected.push_back({starts[0], starts[1], starts[2], on_first[0], on_first[1], on_first[2]});
  }
  std::string declarations, constraints;
  for (const char task : {'a', 'b', 'c'}) declarations += fmt::format("var 0..3: {} :: output_var;\n", task);
  for (const char task : {'a', 'b', 'c'}) {
    declarations += fmt::format("var 0..1: {0}1 :: output_var; var {{0, 3}}: {0}2;\n", task);
    constraints += fmt::format("constraint int_lin_eq([3, 1], [{0}1, {0}2], 3);\n", task);
  }
  const Outcome outcome = certify(declarations + constraints +
                                  "constraint fzn_cumulative([a, b, c], [2, 3, 2], [a1, b1, c1], 1);\n"
                                  "constraint fzn_cumulative([c, a, b], [2, 2, 3], [c2, a2, b2], 5);\nsolve satisfy;");
  EXPECT_EQ(outcome.solutions, expected);
  EXPECT_GT(outcome.rules.at("time_table"), 0);
}

}  // namespace
}  // namespace putlog::testing

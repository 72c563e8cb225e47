#include <gmock/gmock.h>

#include "harness/pipeline.hpp"

namespace putlog::testing {
namespace {

TEST(Subgraph, FiltersByDegreesAndByNeighboursDegrees) {
  // The middle of a path of five has two neighbours of degree two. In the target, vertex 1 has three neighbours, but
  // only one of them has another.
  const Outcome outcome = certify(
      "var 1..8: a :: output_var; var 1..8: b :: output_var; var 1..8: c :: output_var; var 1..8: d :: output_var;\n"
      "var 1..8: e :: output_var;\n"
      "constraint putlog_subgraph_isomorphism([a, b, c, d, e], [1,2, 2,3, 3,4, 4,5], 8, [1,2, 1,3, 1,4, 4,5, 5,6, "
      "7,8]);\n"
      "solve satisfy;");
  EXPECT_THAT(outcome.solutions, ::testing::ElementsAre(Numbers{2, 1, 4, 5, 6}, Numbers{3, 1, 4, 5, 6},
                                                        Numbers{6, 5, 4, 1, 2}, Numbers{6, 5, 4, 1, 3}));
  for (const char* const rule : {"degree", "neighbourhood_degree", "adjacency"})
    EXPECT_TRUE(outcome.rules.contains(rule)) << rule;
}

}  // namespace
}  // namespace putlog::testing

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "harness/pipeline.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

/// For each vertex, its possible successors.
using Digraph = std::vector<Numbers>;

std::string circuit_model(const Digraph& graph) {
  std::string text;
  std::vector<std::string> names;
  for (const Numbers& successors : graph) {
    names.push_back(Instance::name(names.size()));
    text += fmt::format("var {{{}}}: {} :: output_var;\n", fmt::join(successors, ","), names.back());
  }
  return fmt::format(
      "{0}constraint putlog_circuit([{1}], 0);\nsolve :: int_search([{1}], input_order, indomain_random) satisfy;\n",
      text, fmt::join(names, ","));
}

/// Extends every path from vertex 0.
std::vector<Numbers> tours_of(const Digraph& graph) {
  std::vector<Numbers> tours;
  Numbers next(graph.size(), -1);
  const auto extend = [&](const auto& self, std::size_t vertex, std::size_t length) -> void {
    for (const Number to : graph[vertex]) {
      next[vertex] = to;
      if (length == graph.size() && to == 0) tours.push_back(next);
      if (next[static_cast<std::size_t>(to)] < 0) self(self, static_cast<std::size_t>(to), length + 1);
    }
    next[vertex] = -1;
  };
  extend(extend, 0, 1);
  std::ranges::sort(tours);
  return tours;
}

TEST(Circuit, EachRuleFiresIsJustifiedAndVerifies) {
  const std::vector<std::pair<std::string, Digraph>> rows = {
      {"circuit_check", {{1}, {0}, {3}, {2}}},
      {"circuit_prevent", {{1}, {0, 2, 3}, {0, 3}, {0, 2}}},
      {"circuit_several_components", {{1, 2, 3}, {0, 2}, {0, 1}, {4, 5}, {3, 5}, {3, 4}}},
      {"circuit_disconnected", {{1, 2}, {0, 2}, {0, 1}, {0, 4, 5}, {3, 5}, {3, 4}}},
      {"circuit_prune_within", {{1, 4, 5}, {2, 4, 5}, {1, 3}, {1, 2}, {0, 3, 5}, {0, 2, 4}}},
      {"circuit_prune_from_root", {{1, 3, 4}, {0, 2}, {0, 1}, {1, 2, 4}, {1, 2, 3}}},
      {"circuit_prune_to_root", {{1, 3, 4}, {0, 2}, {0, 1}, {0, 2, 4}, {1, 2, 3}}},
      {"circuit_prune_skip", {{1, 3, 5, 6}, {0, 2}, {0, 1}, {1, 4}, {2, 3}, {1, 3, 6}, {4, 5}}},
      {"circuit_fix_back_edge", {{1, 3, 4}, {0, 2}, {0, 1}, {4, 5}, {3, 5}, {2, 3, 4}}},
      {"circuit_no_back_edge", {{1, 2, 3, 4}, {0, 2}, {0, 1}, {0, 4, 5}, {3, 5}, {3, 4}}},
  };
  for (const auto& [rule, graph] : rows) {
    SCOPED_TRACE(rule);
    const Outcome outcome = certify(circuit_model(graph));
    EXPECT_THAT(outcome.rules, ::testing::Contains(::testing::Key(rule)));
    EXPECT_EQ(outcome.solutions, tours_of(graph));
  }
}

TEST(Circuit, RandomGraphsAgreeWithBruteForceAndVerify) {
  for (int seed = 0; seed < seeds(66, 500); ++seed) {
    Instance random(static_cast<std::uint64_t>(seed), 0);
    const Number size = 2 + seed % 11, degree = random.between(2, 4);
    Digraph graph(static_cast<std::size_t>(size));
    for (Numbers& successors : graph) {
      while (successors.size() < 2) {
        successors.clear();
        for (Number to = 0; to < size; ++to) {
          if (random.between(1, size) <= degree) successors.push_back(to);
        }
      }
    }
    SCOPED_TRACE(circuit_model(graph));
    ASSERT_EQ(certify(circuit_model(graph)).solutions, tours_of(graph));
  }
}

}  // namespace
}  // namespace putlog::testing

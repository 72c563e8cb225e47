// The relaxation, cores, cliques and parities: seeded models against brute force, and models that clauses cannot close.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "harness/pipeline.hpp"
#include "harness/planning_models.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using Exact = __int128;

/// Rows of mixed magnitudes over a few small domains, with its own brute force.
class LinearModel {
 public:
  explicit LinearModel(std::uint64_t seed) : random_(seed), style_(static_cast<Style>(between(0, 4))) {
    for (double assignments = 1; assignments < 1500;) {
      const bool is_binary = style_ == Style::packing || between(0, 2) > 0;
      const Number lower = is_binary ? 0 : between(-3, 2), upper = is_binary ? 1 : lower + between(1, 5);
      ranges_.emplace_back(lower, upper);
      planted_.push_back(between(lower, upper));
      assignments *= static_cast<double>(upper - lower + 1);
    }
    for (Number rows = style_ == Style::packing ? between(30, 110) : between(2, 8); rows > 0; --rows) add_row();
    for (std::size_t var = 0; var < ranges_.size(); ++var) {
      costs_.push_back(style_ == Style::packing ? between(-4, -1) : coefficient());
    }
  }

  std::string flatzinc(std::string_view goal) const {
    std::string text;
    std::vector<std::string> names;
    Number reach = 0;
    for (std::size_t var = 0; const auto& [lower, upper] : ranges_) {
      reach += std::abs(costs_[var]) * std::max(-lower, upper);
      text +=
          fmt::format("var {}..{}: {} :: output_var;\n", lower, upper, names.emplace_back(fmt::format("x{}", var++)));
    }
    text += fmt::format("var {}..{}: cost;\nvar bool: on :: output_var;\n", -reach, reach);
    for (const Row& row : rows_) {
      text += fmt::format("constraint int_lin_{}{}([{}], [{}], {}{});\n", row.is_equation ? "eq" : "le",
                          row.is_reified ? "_reif" : "", fmt::join(row.coefficients, ", "), fmt::join(names, ", "),
                          row.constant, row.is_reified ? ", on" : "");
    }
    return text + fmt::format("constraint int_lin_eq([{}, -1], [{}, cost], 0);\nsolve {};\n", fmt::join(costs_, ", "),
                              fmt::join(names, ", "), goal);
  }

  /// The cost of each solution, sorted.
  Numbers costs_of_solutions() const {
    Numbers costs, values;
    for (const auto& range : ranges_) values.push_back(range.first);
    for (std::size_t var = 0; var < values.size();) {
      for (const bool on : {false, true}) {
        const auto holds = [&](const Row& row) {
          const Exact sum = dot(row.coefficients, values);
          return (row.is_equation ? sum == row.constant : sum <= row.constant) == (on || !row.is_reified);
        };
        if (std::ranges::all_of(rows_, holds)) costs.push_back(static_cast<Number>(dot(costs_, values)));
      }
      for (var = 0; var < values.size() && ++values[var] > ranges_[var].second; ++var) values[var] = ranges_[var].first;
    }
    std::ranges::sort(costs);
    return costs;
  }

 private:
  enum class Style { small, huge, huge_and_tiny, nearly_cancelling, packing };
  struct Row {
    Numbers coefficients;
    Number constant;
    bool is_equation = false, is_reified = false;
  };

  static Exact dot(const Numbers& left, const Numbers& right) {
    Exact sum = 0;
    for (std::size_t i = 0; i < left.size(); ++i) sum += Exact{left[i]} * right[i];
    return sum;
  }

  Number between(Number least, Number most) {
    return least + static_cast<Number>(random_() % static_cast<std::uint64_t>(most - least + 1));
  }

  Number coefficient() {
    constexpr Number huge = Number{1} << 52;
    switch (style_) {
      case Style::huge: return between(-huge, huge);
      case Style::huge_and_tiny: return between(-3, 3) * (Number{1} << between(0, 2) * 25);
      case Style::nearly_cancelling: return between(-1, 1) * 1'000'000'000'000 + between(-2, 2);
      default: return between(-9, 9);
    }
  }

  void add_row() {
    Row row{Numbers(ranges_.size()), 1};
    if (style_ == Style::packing) {
      for (int end = 0; end < 2; ++end) row.coefficients[random_() % ranges_.size()] = 1;
      return rows_.push_back(row);
    }
    const bool mirrors = style_ == Style::nearly_cancelling && !rows_.empty() && between(0, 1) == 0;
    for (std::size_t var = 0; var < ranges_.size(); ++var) {
      row.coefficients[var] = mirrors             ? between(-1, 1) - rows_.back().coefficients[var]
                              : between(0, 2) > 0 ? coefficient()
                                                  : 0;
    }
    row.is_equation = between(0, 9) == 0;
    row.is_reified = between(0, 5) == 0;
    const Number room = between(0, 9) == 0 ? -1 : row.is_equation ? 0 : between(0, 1) * std::abs(coefficient());
    row.constant = static_cast<Number>(dot(row.coefficients, planted_)) + room;
    rows_.push_back(row);
  }

  std::mt19937_64 random_;
  Style style_;
  std::vector<std::pair<Number, Number>> ranges_;
  Numbers planted_, costs_;
  std::vector<Row> rows_;
};

TEST(LinearModels, AgreeWithBruteForceAndVerify) {
  std::map<std::string, int> rules;
  for (int seed = 0; seed < seeds(150, 5000); ++seed) {
    const LinearModel model(static_cast<std::uint64_t>(seed));
    const Numbers costs = model.costs_of_solutions();
    const std::string goal = seed % 7 == 0 ? "satisfy" : seed % 7 == 1 ? "maximize cost" : "minimize cost";
    const std::string text = model.flatzinc(goal);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, text));
    ElaborateOptions elaborating{.trim = seed % 2 == 0};
    if (seed % 5 == 0) elaborating.chunk_weight = 1;
    if (seed % 5 == 1) elaborating.segment_bytes = 100;
    const Outcome outcome =
        certify(text,
                {.all_solutions = costs.size() < 200,
                 // It chooses the strategy that starts, and so small a model is done within one turn.
                 .seed = goal == "satisfy" ? 2 : 5 - static_cast<std::uint64_t>(seed % 3)},
                elaborating);
    for (const auto& [rule, count] : outcome.rules) rules[rule] += count;
    if (costs.empty()) {
      ASSERT_EQ(outcome.answer.status, Status::unsat);
    } else if (goal == "satisfy") {
      ASSERT_EQ(outcome.solutions.size(), costs.size() < 200 ? costs.size() : 1);
    } else {
      ASSERT_EQ(outcome.answer.status, Status::optimal);
      ASSERT_EQ(outcome.answer.objective, goal == "maximize cost" ? costs.back() : costs.front());
    }
  }
  for (const char* const rule : {"relaxation", "cores", "colouring"}) EXPECT_GT(rules[rule], 0) << rule;
}

/// Limited by conflicts, of which clauses alone would need millions.
Outcome certify_briefly(const std::string& flatzinc, bool all_solutions = false) {
  return certify(flatzinc,
                 {.all_solutions = all_solutions,
                  .should_stop = [](const SolveStatistics& so_far) { return so_far.conflicts > 100'000; }},
                 {.chunk_weight = 200});
}

TEST(LinearModels, IndependentRowsAddUp) {
  constexpr int triples = 30;
  std::string variables = "var 0..1000: cost;\n", constraints, all;
  for (int i = 0; i < triples; ++i) {
    variables += fmt::format("var 0..5: a{0}; var 0..5: b{0}; var 0..5: c{0};\n", i);
    constraints += fmt::format("constraint int_lin_le([-2, -2, -2], [a{0}, b{0}, c{0}], -9);\n", i);
    all += fmt::format("a{0}, b{0}, c{0}, ", i);
  }
  const Outcome outcome =
      certify_briefly(fmt::format("{}{}constraint int_lin_eq([{}, -1], [{}cost], 0);\nsolve minimize cost;", variables,
                                  constraints, fmt::join(Numbers(std::size_t{3} * triples, 1), ", "), all));
  EXPECT_EQ(outcome.answer.status, Status::optimal);
  EXPECT_EQ(outcome.answer.objective, 5 * triples);
}

TEST(LinearModels, BoundsThatWouldCreepAreAddedUpFirst) {
  const Outcome outcome = certify_briefly(R"(var 0..900000000000: x; var 0..900000000000: y; var 0..900000000000: z;
constraint int_lin_le([1000, -1001], [x, y], -1);
constraint int_lin_le([1001, -1002], [y, z], -1);
constraint int_lin_le([1002, -1000], [z, x], -1);
solve satisfy;)");
  EXPECT_EQ(outcome.answer.status, Status::unsat);
}

/// Each variable is an edge of a random graph of degree 4, and each vertex wants an odd number of its edges.
std::string odd_degrees(std::size_t vertices) {
  std::mt19937_64 random(vertices);
  std::vector<std::size_t> shuffled(vertices);
  std::iota(shuffled.begin(), shuffled.end(), 0);
  std::ranges::shuffle(shuffled, random);
  std::vector<std::vector<std::string>> edges(vertices);
  std::string text;
  for (std::size_t i = 0; i < vertices; ++i) {
    text += fmt::format("var bool: r{0} :: output_var; var bool: s{0} :: output_var;\n", i);
    for (const std::size_t end : {i, (i + 1) % vertices}) {
      edges[end].push_back(fmt::format("r{}", i));
      edges[shuffled[end]].push_back(fmt::format("s{}", i));
    }
  }
  for (const auto& around : edges) text += fmt::format("constraint array_bool_xor([{}]);\n", fmt::join(around, ", "));
  return text + "solve satisfy;";
}

TEST(LinearModels, ParitiesAreEliminated) {
  EXPECT_EQ(certify_briefly(odd_degrees(201)).answer.status, Status::unsat);
  // A connected graph of 6 vertices and 12 edges has 2^(12 - 6 + 1) such subgraphs.
  EXPECT_EQ(certify(odd_degrees(6)).solutions.size(), 128U);

  // Only the sum of the three shows that the bridge is needed.
  const Outcome outcome = certify(R"(var bool: a :: output_var; var bool: b; var bool: c; var bool: bridge;
constraint array_bool_xor([a, b]);
constraint array_bool_xor([b, c]);
constraint array_bool_xor([c, a, bridge]);
solve satisfy;)");
  EXPECT_EQ(outcome.solutions.size(), 2U);
  EXPECT_TRUE(outcome.rules.contains("gaussian_elimination"));
}

TEST(LinearModels, TheProgressShowsTheBoundAndTheGap) {
  const Workspace folder;
  const std::string model = folder.file("m.fzn",
                                        "var 0..900: x; constraint int_le(600, x);\nsolve :: int_search([x], "
                                        "input_order, indomain_max, complete) minimize x;");
  EXPECT_THAT(run_putlog({"certify", model, "-v", "--follow-annotation"}).errors,
              ::testing::ContainsRegex("objective 900.*objective 899.*objective 898"));
  const std::string errors = run_putlog({"solve", "-v", folder.file("lots.fzn", lot_sizing(1, 40).flatzinc)}).errors;
  EXPECT_THAT(errors, ::testing::ContainsRegex("objective [0-9]+, bound [0-9]+, gap [0-9.]+%"));
}

TEST(LinearModels, ARunThatStopsEarlyPrintsItsGap) {
  const Workspace folder;
  folder.file("m.fzn", "var 0..9: x;\nconstraint int_le(6, x);\nsolve minimize x;");
  const std::string scaffold =
      folder.file("run.txt", "putlog scaffold 1\nmodel m.fzn\nsolution x==8\nconclusion bound 6\n");
  EXPECT_THAT(run_putlog({"certify", scaffold}).output,
              ::testing::HasSubstr("% gap: 2 between the solution and the bound, or 25.0%\n"));
}

}  // namespace
}  // namespace putlog::testing

// Tables and arrays with more values than the table of constraints gives them, which take other ways through the
// solver, the encoder and the justifier.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>
#include <set>

#include "harness/pipeline.hpp"
#include "harness/steps.hpp"

namespace putlog::testing {
namespace {

std::string listed(const std::set<Numbers>& tuples) {
  Numbers values;
  for (const Numbers& tuple : tuples) values.insert(values.end(), tuple.begin(), tuple.end());
  return fmt::format("[{}]", fmt::join(values, ","));
}

const std::vector<std::string> value_choices{"indomain_split", "indomain_random", "indomain_max"};

TEST(LargeTables, AJoinOfTwoAgreesWithBruteForce) {
  for (unsigned seed = 0; seed < static_cast<unsigned>(seeds(3, 60)); ++seed) {
    std::mt19937 random(seed);
    const auto below = [&](Number limit) { return static_cast<Number>(random()) % limit; };
    // The first column is dense, the second has values far apart, and the third has few.
    std::set<Numbers> tuples;
    while (tuples.size() < 130) tuples.insert({below(120) - 20, 1000 * below(100) - 7000, below(6)});
    std::vector<Numbers> expected;
    for (const Numbers& left : tuples) {
      for (const Numbers& right : tuples) {
        if (left[1] == right[1] && left[2] < right[2])
          expected.push_back({left[0], left[1], left[2], right[0], right[2]});
      }
    }
    const Outcome outcome = certify(
        fmt::format(
            "array [1..390] of int: t = {};\nvar -30..110: a :: output_var; var -9000..99000: key :: output_var;\n"
            "var 0..5: b :: output_var; var -30..110: c :: output_var; var 0..5: d :: output_var;\n"
            "constraint putlog_table([a, key, b], t); constraint putlog_table([c, key, d], t); constraint int_lt(b, "
            "d);\n"
            "solve :: int_search([b, a, d, key], input_order, {}, complete) satisfy;",
            listed(tuples), value_choices[seed % value_choices.size()]),
        {.all_solutions = true});
    EXPECT_EQ(outcome.solutions, expected) << seed;
  }
}

TEST(LargeTables, AnArrayOfDistantConstantsAgreesWithBruteForce) {
  for (unsigned seed = 0; seed < static_cast<unsigned>(seeds(6, 100)); ++seed) {
    std::mt19937 random(seed);
    const Number size = seed % 3 == 0 ? 70 : 12;
    Numbers entries(static_cast<std::size_t>(size));
    for (Number& entry : entries)
      entry = 500 * static_cast<Number>(random() % 9) - 1500 + static_cast<Number>(random() % 2);
    std::vector<Numbers> expected;
    for (Number i = 1; i <= size; ++i) {
      for (Number j = 1; j <= 12; ++j) {
        const Number x = entries[static_cast<std::size_t>(i - 1)], y = entries[static_cast<std::size_t>(j - 1)];
        if (x >= -1000 && y <= 2000 && x < y) expected.push_back({i, j, x, y});
      }
    }
    const Outcome outcome =
        certify(fmt::format("var 0..99: i :: output_var; var 1..12: j :: output_var;\n"
                            "var -1000..9000: x :: output_var; var -9000..2000: y :: output_var;\n"
                            "constraint array_int_element(i, [{0}], x); constraint array_int_element(j, [{0}], y); "
                            "constraint int_lt(x, y);\n"
                            "solve :: int_search([x, j, y], input_order, {1}, complete) satisfy;",
                            fmt::join(entries, ","), value_choices[seed % value_choices.size()]));
    EXPECT_EQ(outcome.solutions, expected) << seed;
  }
}

/// Nothing else reads the costs value by value, so only their bounds move. The search makes holes in them all the same.
TEST(LargeTables, CostsThatAreOnlyAddedUpAgreeWithBruteForce) {
  for (unsigned seed = 0; seed < static_cast<unsigned>(seeds(9, 200)); ++seed) {
    std::mt19937 random(seed);
    Numbers cells(36);
    for (Number& cell : cells) cell = (seed % 2 == 0 ? 1 : 70) * (static_cast<Number>(random() % 40) - 10);
    const auto cell = [&](Number row, Number column) { return cells[static_cast<std::size_t>(6 * row + column)]; };
    const Number budget = cells[0] + cells[1] + cells[2];
    std::vector<Numbers> expected;
    for (Number code = 0; code < Number{6} * 6 * 6; ++code) {
      const Number a = code / 36, b = code / 6 % 6, c = code % 6;
      if (cell(a, b) + cell(b, c) + cell(0, c) <= budget) expected.push_back({a, b, c, cell(a, b), cell(b, c)});
    }
    const Outcome outcome = certify(fmt::format(
        "array [1..36] of int: m = [{0}];\nvar 0..5: a :: output_var; var 0..5: b :: output_var;\n"
        "var 0..5: c :: output_var; var {1}: x :: output_var; var {1}: y :: output_var; var {1}: z; var 1..6: i;\n"
        "constraint putlog_element_2d(a, b, 0, 0, 6, m, x); constraint putlog_element_2d(b, c, 0, 0, 6, m, y);\n"
        "constraint int_lin_eq([1, -1], [i, c], 1); constraint array_int_element(i, m, z);\n"
        "constraint int_lin_le([1, 1, 1], [x, y, z], {2});\n"
        "solve :: int_search([x, z, b, y], input_order, {3}, complete) satisfy;",
        fmt::join(cells, ","), seed % 2 == 0 ? "-12..33" : "-900..2500", budget,
        value_choices[seed % value_choices.size()]));
    EXPECT_EQ(outcome.solutions, expected) << seed;
  }
}

std::string multiples_of_three() {
  std::set<Numbers> tuples;
  for (Number i = 0; i < 100; ++i) tuples.insert({3 * i, i});
  return fmt::format(
      "array [1..200] of int: t = {};\nvar 0..300: x; var 0..99: y; var 0..300: u; var 0..99: v;\n"
      "constraint putlog_table([x, y], t);\nconstraint putlog_table([u, v], t);\nsolve satisfy;",
      listed(tuples));
}

TEST(LargeTables, AnEventThatIsWrongByOneIsRefused) {
  HandWritten sound(multiples_of_three()), past_a_gap(multiples_of_three()), past_a_value(multiples_of_three());
  sound.inference(1, "x>=31", "x>=33");
  sound.inference(1, "x==33", "y<=11");
  sound.inference(1, "x>=150", "y>=50");
  sound.inference(1, "x<=150", "y<=50");
  EXPECT_EQ(sound.verdict(), "verified");
  const std::string refusal = "step 1 cannot be justified by constraint 1 (putlog_table, model.fzn:3): ";
  past_a_gap.inference(1, "x>=31", "x>=34");
  EXPECT_EQ(past_a_gap.verdict(), refusal + "x >= 31 implies x >= 34");
  past_a_value.inference(1, "x==33", "y<=10");
  EXPECT_EQ(past_a_value.verdict(), refusal + "x == 33 implies y <= 10");
  HandWritten past_blocks(multiples_of_three());
  past_blocks.inference(1, "x>=150", "y>=51");
  EXPECT_EQ(past_blocks.verdict(), refusal + "x >= 150 implies y >= 51");
}

TEST(LargeTables, EqualTablesShareTheirTuples) {
  const Model model = parse_model({"model.fzn", multiples_of_three()});
  const auto tuples_of = [&](const Constraint& constraint) {
    return std::get<Table>(constraint.parts.front()).tuples.get();
  };
  EXPECT_EQ(tuples_of(model.constraints.front()), tuples_of(model.constraints.back()));
}

}  // namespace
}  // namespace putlog::testing

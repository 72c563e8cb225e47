// Our library must mean what MiniZinc's own decompositions mean. The harness cannot see a mistake there, since its
// oracles were written from the same reading of each predicate.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "harness/program.hpp"

namespace putlog::testing {
namespace {

struct LibraryUse {
  std::string constraint;
  std::string predicate;  // That the flattened model must hold.
};

void expect_same_as_standard(const std::vector<LibraryUse>& uses,
                             std::string_view variables = "array [1..3] of var 0..3: x; array [1..2] of var 0..2: y;") {
  const Workspace folder;
  for (const auto& [constraint, predicate] : uses) {
    SCOPED_TRACE(constraint);
    const std::string model = folder.file(
        "m.mzn", fmt::format(R"(include "globals.mzn"; {} constraint {}; solve satisfy;)", variables, constraint));
    const ProcessResult ours = run_putlog({"flatten", model});
    const ProcessResult standard =
        Process({"minizinc", "--compile", "--output-fzn-to-stdout", "--no-output-ozn", "-G", "std", "--solver",
                 program.parent_path() / "share/minizinc/solvers/putlog.msc", model})
            .wait();
    EXPECT_THAT(ours.output, ::testing::HasSubstr("constraint " + predicate + "("));
    const nlohmann::json count = certify_json({folder.file("ours.fzn", ours.output), "-a"})["solutions"];
    EXPECT_EQ(count, certify_json({folder.file("standard.fzn", standard.output), "-a"})["solutions"]);
    EXPECT_GT(count, 0);
  }
}

TEST(MiniZincLibrary, CountsAsTheStandardOneDoes) {
  expect_same_as_standard({
      {"alldifferent_except(x ++ y, {0, 2})", "fzn_alldifferent_except"},
      {"count_eq(x, y[1], y[2])", "fzn_count_eq"},
      {"count_neq(x, y[1], y[2])", "fzn_count_neq"},
      {"count_leq(x, y[1], y[2])", "fzn_count_leq"},
      {"count_lt(x, y[1], y[2])", "fzn_count_lt"},
      {"count_geq(x, y[1], y[2])", "fzn_count_geq"},
      {"count_gt(x, y[1], y[2])", "fzn_count_gt"},
      {"among(y[1], x, {0, 3})", "fzn_among"},
      {"nvalue(y[1], x)", "fzn_nvalue"},
      {"global_cardinality_closed(x, [3, 1], y)", "fzn_global_cardinality_closed"},
      {"global_cardinality_low_up(x, [3, 1], [1, 0], [2, 1])", "fzn_global_cardinality_low_up"},
      {"knapsack([1, 2], [2, 1], y, x[1], x[2])", "fzn_knapsack"},
  });
}

/// The graph has a loop, two edges that are parallel, and two that are opposite.
TEST(MiniZincLibrary, ConnectsAsTheStandardOneDoes) {
  const std::string graph = "[1, 2, 3, 1, 2, 3], [2, 3, 1, 2, 1, 3]", counted = "3, 6, " + graph,
                    weighted = counted + ", [1, 0, 2, 0, 1, 0]";
  const std::string edges = "[b[e] | e in 1..6]", chosen = "[b[7], b[8], b[9]], " + edges;
  std::vector<LibraryUse> uses;
  for (const char* const name : {"tree", "dtree", "reachable", "dreachable"}) {
    for (const std::string& form : {graph, counted})
      uses.push_back({fmt::format("{}({}, r, {})", name, form, chosen), "int_lin_eq"});
  }
  for (const std::string& use :
       {fmt::format("connected({}, {})", graph, chosen), fmt::format("b[8] /\\ connected({}, {})", graph, chosen),
        fmt::format("dconnected({}, {})", graph, chosen), fmt::format("path({}, r, 2, {})", graph, chosen),
        fmt::format("dpath({}, r, 2, {})", graph, chosen), fmt::format("path({}, 1, r, {})", counted, chosen),
        fmt::format("steiner({}, {}, r)", weighted, chosen),
        fmt::format("weighted_spanning_tree({}, {}, r)", weighted, edges)})
    uses.push_back({use, "int_lin_eq"});
  expect_same_as_standard(uses, "array [1..9] of var bool: b; var 0..3: r;");
}

TEST(MiniZincLibrary, OrdersAndSchedulesAsTheStandardOneDoes) {
  expect_same_as_standard({
      {"lex_less(x, y)", "fzn_lex_less_int"},
      {"lex_lesseq(y, x)", "fzn_lex_lesseq_int"},
      {"value_precede_chain([2, 0, 3], x)", "fzn_value_precede_int"},
      {"cumulative(x, [2, y[1], 2], [1, 2, y[2]], 3)", "fzn_cumulative"},
      {"disjunctive(x, [2, y[1], y[2]])", "fzn_disjunctive"},
      {"diffn_nonstrict([x[1], x[2]], [x[3], 1], [y[1], 2], [2, y[2]])", "fzn_diffn_nonstrict"},
  });
}

TEST(MiniZincLibrary, SchedulesOptionalTasksAsTheStandardOneDoes) {
  const std::string optional =
      "let { array [1..3] of var opt 0..3: s = [x[1], if y[1] > 0 then x[2] else <> endif, "
      "if y[1] < 2 then x[3] else <> endif] } in ";
  expect_same_as_standard({
      {optional + "disjunctive(s, [1, 2, 1])", "putlog_optional_disjunctive_strict"},
      {optional + "disjunctive(s, [1, y[2], 2])", "putlog_optional_disjunctive"},
      {optional + "cumulative(s, [2, 2, y[2]], [2, 1, 2], 3)", "fzn_cumulative"},
      {optional + "span(s[1], y[2], [s[2], s[3]], [1, 2])", "putlog_span"},
      {optional + "alternative(s[1], y[2], [s[2], s[3]], [1, 2])", "putlog_alternative"},
  });
}

TEST(MiniZincLibrary, IndexesAsTheStandardOneDoes) {
  expect_same_as_standard({
      {"circuit(array1d(0..3, x ++ [y[1]]))", "putlog_circuit"},
      {"subcircuit(x)", "fzn_all_different_int"},
      {"inverse(array1d(0..1, [x[1], x[2]]), y)", "putlog_inverse"},
      {"table([x[1] > 1, y[1] > 0], [| true, false | false, false |])", "putlog_table"},
      {"regular(x, 2, 0..2, array2d(1..2, 0..2, [1, 2, 0, 2, 0, 1]), 1, {2})", "putlog_regular"},
      {"mdd(y, 3, [1, 2, 2], 4, [1, 1, 2, 3], [{0}, 1..2, 0..1, {2}], [2, 3, 0, 0])", "fzn_mdd"},
      {"cost_regular(x, 2, 2, [| 1, 2 | 0, 1 |], 1, {2}, [| 1, -1 | 7, 3 |], y[1])", "int_lin_eq"},
      {"cost_mdd(y, 3, [1, 2, 2], 4, [1, 1, 2, 3], [{0}, 1..2, 0..1, {2}], [1, 3, 0, 1], [2, 3, 0, 0], x[1])",
       "int_lin_eq"},
      {"array2d(0..1, 1..2, [x[1], 2, 0, x[2]])[y[1], y[2]] = x[3]", "putlog_element_2d"},
      {"pow(y[1], y[2]) = x[1]", "int_pow"},
  });
}

}  // namespace
}  // namespace putlog::testing

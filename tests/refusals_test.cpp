// For each justifier, an event that holds, and the same event wrong by one. Then the other kinds of step.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <regex>

#include "harness/steps.hpp"

namespace putlog::testing {
namespace {

struct OffByOne {
  std::string name, call, reason, conclusion, wrong;
};

const std::string four_digits =
    "var 0..9: w; var 0..9: x; var 0..9: y; var -9..9: z; var 0..99999: big; var bool: p; var bool: q; var bool: r;\n";

std::vector<OffByOne> events() {
  return {
      {"clause", "int_le_reif(x, 4, p)", "p>=1", "x<=4", "x<=3"},
      {"linear", "int_lin_le([2, 3], [x, y], 20)", "y>=4", "x<=4", "x<=3"},
      {"disequality", "int_lin_ne([1, 1, 1], [w, x, y], 9)", "w==2 y==3", "x!=4", "x!=5"},
      {"parity", "array_bool_xor([p, q, r])", "p>=1 q>=1", "r==1", "r==0"},
      {"maximum", "int_max(x, y, z)", "x<=3 y<=5", "z<=5", "z<=4"},
      {"element", "array_var_int_element(w, [x, y], z)", "x>=3 y>=4", "z>=3", "z>=4"},
      {"product", "int_times(x, z, big)", "x>=3 z>=4", "big>=12", "big>=13"},
      {"signed_factor", "int_times(z, z, big)", "big>=50 z<=0", "z<=-8", "z<=-9"},
      {"hall_by_value", "fzn_all_different_int([w, x, y])", "w<=1 x<=1", "y>=2", "y>=3"},
      {"hall_by_pair", "fzn_all_different_int([w, x, big])", "w<=1 x<=1", "big>=2", "big>=3"},
      {"cardinality", "fzn_global_cardinality([w, x, y], [0, 1], [1, 1])", "w<=1 x<=1", "y>=2", "y>=3"},
      {"full_count", "fzn_global_cardinality([w, x, y], [4], [z])", "w==4 x==4 z<=2", "y!=4", "y!=5"},
      {"table", "putlog_table([x, y], [1, 2, 3, 5, 4, 6])", "x!=1", "y>=5", "y>=6"},
      {"disjunction", "putlog_smart_table_flat([x, y], [1, 2, 5, 1, 2, 2, 2, 1, 0, 8], [])", "x>=3", "y>=6", "y>=7"},
      {"mdd", "putlog_regular([x, y], 3, 3, [2, 3, 0, 0, 1, 1, 1, 0, 0], 1, {1})", "x==1", "y>=2", "y>=3"},
      {"knapsack", "int_lin_eq([3, 5, 7, -1], [w, x, y, big], 0) :: domain", "w<=2 x<=2 y<=2", "big!=4", "big!=5"},
      {"cumulative", "fzn_cumulative([w, x, y], [4, 4, 2], [1, 1, 1], 2)", "w<=1 x<=1", "y>=4", "y>=5"},
      {"overload", "fzn_disjunctive_strict([w, x, y], [2, 2, 2])", "w<=3 x<=3", "y>=4", "y>=5"},
      {"edge_finding", "fzn_disjunctive_strict([w, x, y, big], [2, 2, 2, 3])", "w<=5 x<=5 y<=5", "big>=6", "big>=7"},
      {"edge_finding_backwards", "fzn_disjunctive_strict([w, x, y, z], [2, 2, 2, 3])", "w>=4 x>=4 y>=4", "z<=2",
       "z<=1"},
      {"detectable_precedences", "fzn_disjunctive_strict([w, x, y], [3, 3, 4])", "w<=7 x<=7 y>=4", "y>=6", "y>=7"},
      {"optional_edge", "putlog_optional_disjunctive([p, q, r], [w, x, y], [2, 2, 2])", "p>=1 q>=1 r>=1 w<=3 x<=3",
       "y>=4", "y>=5"},
      {"absence", "putlog_optional_disjunctive([p, q, r], [w, x, y], [2, 2, 2])", "p>=1 q>=1 w<=3 x<=3 y<=3", "r<=0",
       "r<=-1"},
      {"machine_within", "fzn_cumulative([w, x, y], [2, 2, 2], [2, 3, 2], 3)", "w<=3 x<=3", "y>=4", "y>=5"},
      {"energy", "fzn_cumulative([w, x, y], [2, 2, 2], [2, 2, 2], big)", "w<=2 x<=2 y<=2", "big>=3", "big>=4"},
      {"time_table_edge_finding", "fzn_cumulative([w, x, y, big], [2, 2, 2, 3], [1, 1, 1, 2], 2)", "w<=2 x<=2 y<=2",
       "big>=3", "big>=5"},
      {"alternative", "putlog_alternative(true, w, z, [p, q], [x, y], [3, 5])", "p<=0 y>=4", "w>=4", "w>=5"},
      {"span", "putlog_span(true, w, z, [p, q], [x, y], [3, 5])", "q>=1 y<=4", "w<=4", "w<=3"},
      {"stack", "fzn_diffn([0, 1, 0], [w, x, y], [2, 2, 3], [2, 2, 2])", "w<=3 x<=3", "y>=4", "y>=5"},
      {"adjacency", "putlog_subgraph_isomorphism([x, y], [1, 2], 4, [1, 3, 1, 4, 2, 3])", "x==1", "y>=3", "y>=4"},
      {"degree", "putlog_subgraph_isomorphism([w, x, y, z], [1, 2, 1, 3, 1, 4], 4, [1, 2, 1, 3, 2, 3, 2, 4])", "w>=1",
       "w>=2", "w>=3"},
      {"neighbourhood", "putlog_subgraph_isomorphism([w, x, y], [1, 2, 1, 3], 4, [1, 2, 1, 3, 1, 4, 2, 3])",
       "w==1 x<=2", "y>=3", "y>=4"},
      {"short_cycle", "putlog_circuit([w, x, y, z], 0)", "w==1 x==2", "y!=0", "y>=4"},
      {"reachability", "putlog_circuit([w, x, y, z, big], 0)", "z>=2 big>=2", "y<=1", "y<=0"},
  };
}

std::string as_described(const std::string& atoms) {
  return std::regex_replace(std::regex_replace(atoms, std::regex(" "), " and "), std::regex("[<>=!]="), " $& ");
}

TEST(Justifiers, AcceptAnEventAndRefuseItWhenWrongByOne) {
  for (const OffByOne& event : events()) {
    SCOPED_TRACE(event.name);
    const std::string flatzinc = fmt::format("{}constraint {};\nsolve satisfy;", four_digits, event.call);
    HandWritten sound(flatzinc), unsound(flatzinc);
    sound.inference(1, event.reason, event.conclusion);
    EXPECT_EQ(sound.verdict(), "verified");
    unsound.inference(1, event.reason, event.wrong);
    EXPECT_EQ(
        unsound.verdict(),
        fmt::format("step 1 cannot be justified by constraint 1 ({}, model.fzn:2): {} implies {}",
                    event.call.substr(0, event.call.find('(')), as_described(event.reason), as_described(event.wrong)));
  }
}

const std::string two_ordered =
    "var 0..3: x :: output_var;\nvar 0..3: y :: output_var;\nconstraint int_lt(x, y) :: "
    "mzn_constraint_name(\"order\");\n";

TEST(Elaborator, RefusesANogoodThatItsAntecedentsDoNotShow) {
  HandWritten steps(two_ordered + "solve satisfy;");
  steps.nogood("x>=1 y<=2", {steps.inference(1, "x>=1", "y>=2")});
  EXPECT_THAT(steps.verdict(),
              ::testing::StartsWith(
                  "step 2 cannot be justified: the antecedents of this nogood do not refute x >= 1 and y <= 2"));
}

TEST(Elaborator, NamesTheConstraintThatASolutionBreaks) {
  HandWritten steps(two_ordered + "solve satisfy;");
  steps.solution("x==2 y==2");
  EXPECT_EQ(steps.verdict(ConclusionKind::satisfiable),
            "step 1 is not a solution: it breaks constraint 1 (int_lt \"order\", model.fzn:3), with x == 2 and y == 2");
}

TEST(Elaborator, RefusesARepeatedSolution) {
  HandWritten steps(two_ordered + "solve satisfy;");
  steps.solution("x==0 y==2");
  steps.solution("x==0 y==2");
  EXPECT_EQ(steps.verdict(ConclusionKind::all_solutions, 2),
            "the conclusion counts 2 solutions, but the scaffold holds 1 that differ on the output variables");
}

TEST(Elaborator, RefusesAnEnumerationThatMissesASolution) {
  HandWritten steps(two_ordered + "solve satisfy;");
  EXPECT_THAT(
      steps.verdict(ConclusionKind::all_solutions, 1, {steps.solution("x==0 y==2")}),
      ::testing::StartsWith("step 2 cannot be justified: the antecedents of this conclusion do not refute the model"));
}

TEST(Elaborator, CertifiesABoundAndRefusesItWhenWrongByOne) {
  HandWritten sound(two_ordered + "solve minimize y;"), unsound(two_ordered + "solve minimize y;");
  sound.solution("x==0 y==3");
  EXPECT_EQ(sound.verdict(ConclusionKind::bound, 1, {sound.inference(1, "", "y>=1")}), "verified");
  EXPECT_THAT(
      unsound.verdict(ConclusionKind::bound, 2, {unsound.inference(1, "", "y>=1")}),
      ::testing::StartsWith("step 2 cannot be justified: the antecedents of this conclusion do not refute y <= 1"));
}

TEST(Elaborator, RefusesAConclusionThatASolutionContradicts) {
  HandWritten steps(two_ordered + "solve maximize x;");
  steps.solution("x==2 y==3");
  EXPECT_EQ(steps.verdict(ConclusionKind::bound, 1),
            "the conclusion is that no solution is better than 1, but one has the objective 2");
}

}  // namespace
}  // namespace putlog::testing

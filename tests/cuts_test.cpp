// Rounding, capacity cuts, networks and marginals: seeded models against brute force, and the steps that they rest on.
#include <gmock/gmock.h>

#include "harness/pipeline.hpp"
#include "harness/planning_models.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;

/// With this seed the relaxation has the first turn.
constexpr std::uint64_t relaxation_first = 3;

void expect_optimum(const PlanningModel& model, int seed) {
  SCOPED_TRACE(fmt::format("seed {}\n{}", seed, model.flatzinc));
  ElaborateOptions elaborating{.trim = seed % 2 == 0};
  if (seed % 5 == 0) elaborating.chunk_weight = 50;
  if (seed % 5 == 1) elaborating.segment_bytes = 50'000;
  const Outcome outcome = certify(model.flatzinc, {.seed = relaxation_first}, elaborating);
  EXPECT_EQ(outcome.answer.status, model.optimum ? Status::optimal : Status::unsat);
  EXPECT_EQ(outcome.answer.objective, model.optimum);
}

TEST(Cuts, FixedChargesAgreeWithBruteForce) {
  for (int seed = 0; seed < seeds(30, 1000); ++seed)
    expect_optimum(lot_sizing(static_cast<std::uint64_t>(seed), 3 + seed % 9), seed);
}

TEST(Cuts, RoutesAgreeWithBruteForce) {
  for (int seed = 0; seed < seeds(30, 1000); ++seed)
    expect_optimum(routing(static_cast<std::uint64_t>(seed), 3 + seed % 3, 2 + seed / 3 % 2, seed % 4 == 3), seed);
}

TEST(Cuts, NetworksAgreeWithBruteForce) {
  for (int seed = 0; seed < seeds(30, 1000); ++seed)
    expect_optimum(network_design(static_cast<std::uint64_t>(seed), 4 + seed % 3, 13), seed);
}

TEST(Cuts, CostsOnPairsAgreeWithBruteForce) {
  for (int seed = 0; seed < seeds(40, 1000); ++seed)
    expect_optimum(labelling(static_cast<std::uint64_t>(seed), 3 + seed % 3, 4 + seed / 3 % 3, seed % 4 / 3), seed);
}

/// Clauses alone would need millions of conflicts for each.
TEST(Cuts, CloseWhatClausesCannot) {
  const SolveOptions briefly{.should_stop = [](const SolveStatistics& so_far) { return so_far.conflicts > 50'000; }};
  const PlanningModel lots = lot_sizing(1, 40);
  const Answer answer = certify(lots.flatzinc, briefly, {}).answer;
  EXPECT_EQ(answer.status, Status::optimal);
  EXPECT_EQ(answer.objective, lots.optimum);

  EXPECT_EQ(certify(labelling(1, 60, 7, 0).flatzinc, briefly, {}).answer.status, Status::optimal);

  const Workspace folder;
  for (const std::string load :
       {"forall(i in 1..17, j in 1..14 where i != j)(next[i] = j -> load[j] >= load[i] + 2 * j)",
        "forall(i in 1..14)(load[i] = load[next[i]] + 2 * i)"}) {
    const std::string flat = run_putlog({"flatten", folder.file("m.mzn", R"(include "circuit.mzn";
      array [1..17] of var 1..17: next; array [1..17] of var 0..69: load;
      constraint circuit(next) /\ forall(i in 15..17)(load[i] = 0); constraint )" +
                                                                             load + ";")})
                                 .output;
    EXPECT_EQ(certify(flat, briefly, {}).answer.status, Status::unsat) << load;
  }
  const std::string tree = run_putlog({"flatten", folder.file("m.mzn", R"(include "steiner.mzn";
    array [int] of int: from = [n | n in 1..49 where n mod 7 > 0] ++ [n | n in 1..42];
    array [1..49] of var bool: nodes; array [1..84] of var bool: edges; var 0..999: cost;
    constraint steiner(49, 84, from, [from[e] + if e > 42 then 7 else 1 endif | e in 1..84], [1 + e * e mod 17 | e in 1..84], nodes, edges, cost);
    constraint forall(n in [1, 7, 25, 43, 49])(nodes[n]); solve minimize cost;)")})
                               .output;
  EXPECT_EQ(certify(tree, briefly, {}).answer.status, Status::optimal);

  const std::string roster = run_putlog({"flatten", folder.file("m.mzn", R"(include "cost_regular.mzn";
    array [1..8, 1..14] of var 1..3: shift; array [1..8] of var 0..999: cost;
    constraint forall(n in 1..8)(cost_regular(shift[n, ..], 6, 3, [| 1, 2, 5 | 0, 3, 0 | 1, 4, 5 | 1, 0, 5 | 0, 0, 6 | 1, 0, 0 |],
      1, 1..6, array2d(1..6, 1..3, [(n + k) * k mod 7 | k in 1..18]), cost[n]));
    constraint forall(day in 1..14, s in 2..3)(sum(n in 1..8)(shift[n, day] = s) >= 2);
    solve minimize sum(cost) + sum(n in 1..8, day in 1..14)(n * day mod 5 * (shift[n, day] = 1));)")})
                                 .output;
  EXPECT_EQ(certify(roster, briefly, {}).answer.status, Status::optimal);
}

/// The errors of certifying these steps, or "verified".
std::string verdict_on_steps(std::string_view model, std::string_view steps) {
  const Workspace folder;
  folder.file("m.fzn", model);
  const std::string scaffold =
      folder.file("run.txt", fmt::format("putlog scaffold 3\nedition 3\nmodel m.fzn\n{}\nconclusion sat\n", steps));
  const ProcessResult result = run_putlog({"certify", scaffold, "--no-trim", "--verified"});
  return result.succeeded() ? "verified" : result.errors;
}

TEST(Cuts, ASplitThatIsWrongByOneIsRefused) {
  const auto verdict = [](int weight) {
    return verdict_on_steps(
        "var 0..9: trucks; var 0..99: rest; constraint int_lin_le([-10, -1], [trucks, rest], -23); solve satisfy;",
        fmt::format("1 linear 10*trucks 1*rest >= 23 by 1*1\n2 linear 1*rest >= 0\n"
                    "3 linear {}*trucks 1*rest >= {} from 1*1 1*2\nsolution trucks=3 rest=0",
                    weight, 3 * weight));
  };
  EXPECT_EQ(verdict(3), "verified");
  EXPECT_THAT(verdict(4), HasSubstr("step 3 is unproven, and may be true: the inequality 4*trucks 1*rest >= 12"));
}

/// The cost is 2 * x + y, but for 1 less at the last pair.
TEST(Cuts, APairThatIsWrongByOneIsRefused) {
  const auto verdict = [](int share) {
    std::string tuples, steps;
    for (int number = 1; number <= 9; ++number) {
      const int x = (number - 1) / 3, y = (number - 1) % 3, cost = 2 * x + y - number / 9;
      tuples += fmt::format("{}{}, {}, {}", number == 1 ? "" : ", ", x, y, cost);
      steps += fmt::format("{} inference x=={} y=={} -> cost>={} by 1\n", number, x, y, cost);
    }
    return verdict_on_steps(
        fmt::format(
            "var 0..2: x; var 0..2: y; var -1..9: cost; constraint putlog_table([x, y, cost], [{}]); solve satisfy;",
            tuples),
        fmt::format("{}10 linear 1*cost -2*[x==1] -4*[x==2] -1*[y==1] {}*[y==2] >= 0 from 1 2 3 4 5 6 7 8 9\nsolution "
                    "x=0 y=0 cost=0",
                    steps, -share));
  };
  EXPECT_EQ(verdict(1), "verified");
  EXPECT_THAT(verdict(2), HasSubstr("step 10 is unproven, and may be true: the inequality 1*cost -2*[x==1]"));
}

/// Vertices 1 and 2 each take 3 from a truck that holds 5, and 3 and 4 are the depot.
TEST(Cuts, ACarriedLoadThatIsWrongByOneIsRefused) {
  const auto verdict = [](int capacity, int demand) {
    return verdict_on_steps(R"(var 1..4: a; var 1..4: b; var 1..4: c; var 1..4: d;
var 0..5: la; var 0..5: lb; var 0..5: after_a; var 0..5: after_b;
constraint putlog_circuit([a, b, c, d], 1);
constraint array_var_int_element(a, [la, lb, 0, 0], after_a); constraint int_lin_eq([1, -1], [la, after_a], 3);
constraint array_var_int_element(b, [la, lb, 0, 0], after_b); constraint int_lin_eq([1, -1], [lb, after_b], 3);
solve satisfy;)",
                            fmt::format(R"(1 linear -1*lb 1*la -8*[a==2] >= -5 by 1*2:0:1 1*3
2 linear -1*la 1*lb -8*[b==1] >= -5 by 1*4:0:0 1*5
3 linear -1*la -1*[c==1] >= -6
4 linear -1*lb -1*[c==2] >= -6
5 linear {0}*[c==1] {0}*[d==1] {0}*[c==2] {0}*[d==2] {1}*[a==1] {1}*[b==2] >= {2} by 1*1:0:4 -3*1:0:0 -3*1:0:1 from 1 2 3 4
solution a=3 b=4 c=2 d=1 la=3 lb=3 after_a=0 after_b=0)",
                                        capacity, 3, demand));
  };
  EXPECT_EQ(verdict(8, 6), "verified");
  EXPECT_THAT(verdict(8, 7), HasSubstr("step 5 is unproven"));
}

}  // namespace
}  // namespace putlog::testing

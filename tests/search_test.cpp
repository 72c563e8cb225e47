// The search on models large enough for its strategies to take turns, on several threads, and on wide domains. Effort
// is counted in conflicts, never in time.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>
#include <set>
#include <thread>

#include "harness/pipeline.hpp"
#include "harness/program.hpp"
#include "model/read_model.hpp"
#include "scaffold/writer.hpp"
#include "solver/search/searcher.hpp"

namespace putlog::testing {
namespace {

/// Gives each of some workers a different job. Its optimum comes from dynamic programming over sets of jobs.
struct Jobs {
  Jobs(std::size_t size, unsigned seed, Number unit = 1) : costs(size, Numbers(size)) {
    std::mt19937 random(seed);
    for (Numbers& row : costs) {
      for (Number& cost : row) cost = unit * static_cast<Number>(10 + random() % 90);
    }
  }

  Number optimum() const {
    Numbers least(std::size_t{1} << costs.size(), INT64_MAX);
    least[0] = 0;
    for (std::size_t taken = 0; taken + 1 < least.size(); ++taken) {
      const Numbers& row = costs[static_cast<std::size_t>(std::popcount(taken))];
      for (std::size_t job = 0; job < costs.size(); ++job) {
        const std::size_t more = taken | std::size_t{1} << job;
        if (more != taken) least[more] = std::min(least[more], least[taken] + row[job]);
      }
    }
    return least.back();
  }

  /// With `sign` -1 it maximises the negated cost.
  std::string flatzinc(int sign = 1) const {
    std::string declarations = "var -10000000000..10000000000: total :: output_var;\n", constraints, jobs, paid;
    for (std::size_t i = 0; i < costs.size(); ++i) {
      declarations += fmt::format("var 1..{1}: j{0}; var 0..{2}: c{0};\n", i, costs.size(), std::ranges::max(costs[i]));
      constraints += fmt::format("constraint array_int_element(j{0}, [{1}], c{0});\n", i, fmt::join(costs[i], ","));
      jobs += fmt::format("{}j{}", i > 0 ? "," : "", i);
      paid += fmt::format("c{},", i);
    }
    return fmt::format(
        "{0}{1}constraint fzn_all_different_int([{2}]);\nconstraint int_lin_eq([{3},-1], [{4}total], 0);\n"
        "solve :: int_search([{2}], input_order, indomain_min, complete) {5} total;\n",
        declarations, constraints, jobs, fmt::join(std::vector(costs.size(), sign), ","), paid,
        sign > 0 ? "minimize" : "maximize");
  }

  std::vector<Numbers> costs;
};

SolveOptions within(std::uint64_t conflicts, SolveOptions options = {}) {
  options.should_stop = [=](const SolveStatistics& statistics) { return statistics.conflicts > conflicts; };
  return options;
}

TEST(Search, TurnsAndThreadsReachTheOptimumAndVerify) {
  for (unsigned seed = 0; seed < static_cast<unsigned>(seeds(6, 60)); ++seed) {
    SCOPED_TRACE(seed);
    const Jobs jobs(11, seed, seed % 4 < 2 ? 1 : 1000);
    const int sign = seed % 2 == 0 ? 1 : -1;
    const Outcome outcome =
        certify(jobs.flatzinc(sign), {.free_search = seed != 2, .seed = seed, .threads = 1 + seed % 3}, {});
    EXPECT_EQ(outcome.answer.status, Status::optimal);
    EXPECT_EQ(outcome.answer.objective, sign * jobs.optimum());
  }
}

TEST(Search, ThreadsThatAreStoppedGiveTrueBounds) {
  const Outcome outcome = certify(pigeonholes(14), within(1500, {.free_search = true, .threads = 3}), {});
  EXPECT_EQ(outcome.answer.status, Status::bounds);
  EXPECT_EQ(outcome.answer.objective, 14);
  EXPECT_LT(outcome.answer.bound, 14);
}

TEST(Search, ThreadsEnumerateEachSolutionOnce) {
  const std::string permutations =
      "var 1..6: a :: output_var; var 1..6: b :: output_var; var 1..6: c :: output_var; var 1..6: d :: output_var;\n"
      "var 1..6: hidden;\nconstraint fzn_all_different_int([a, b, c, d, hidden]);\nsolve satisfy;";
  const Outcome all = certify(permutations, {.all_solutions = true, .threads = 3}, {});
  EXPECT_EQ(all.answer.status, Status::all_solutions);
  EXPECT_EQ(all.solutions.size(), 6U * 5 * 4 * 3);
  EXPECT_EQ(certify(permutations, {.solution_limit = 100, .threads = 3}, {}).solutions.size(), 100U);
}

TEST(Search, EachThreadSearches) {
  const Model model = parse_model({"model.fzn", pigeonholes(14, "satisfy")});
  std::set<std::thread::id> threads;
  const auto has_seen_all = [&](const SolveStatistics& /*statistics*/) {
    threads.insert(std::this_thread::get_id());
    return threads.size() == 3;
  };
  EXPECT_FALSE(solve(model, {.threads = 3, .should_stop = has_seen_all}, nullptr).is_complete);
  EXPECT_EQ(threads.size(), 3U);
}

TEST(Search, NeighbourhoodsComeCloseWhereTheTreeIsTooLarge) {
  const Jobs jobs(20, 2);
  const Model model = parse_model({"model.fzn", jobs.flatzinc()});
  const auto reached = [&](bool is_free) {
    return solve(model, within(12'000, {.free_search = is_free}), nullptr).last_solution.value()[model.objective];
  };
  EXPECT_LE(reached(true), jobs.optimum() * 102 / 100);
  EXPECT_GT(reached(false), jobs.optimum() * 102 / 100);
}

TEST(Search, WhatIsLearnedUnderTemporaryFactsIsForgotten) {
  using solver::Searcher;
  const Model model = parse_model({"model.fzn",
                                   "var 3..4: most; var 1..5: a; var 1..4: b; var 1..4: c; var 1..4: d;\n"
                                   "constraint fzn_all_different_int([a, b, c, d]); constraint int_le(a, most);\n"
                                   "constraint int_le(b, 3); constraint int_le(c, 3); var 0..1: tight;\n"
                                   "constraint int_lin_le([1, 1], [d, tight], 4);\nsolve satisfy;"});
  const auto named = [&](std::string_view name) {
    const auto ids = model.variables.ids();
    return *std::ranges::find(ids, name, [&](VarId var) { return model.variables[var].name; });
  };
  const Atom is_tight = is_true(named("tight")), is_low = equal(named("most"), 3);
  Searcher searcher(model, {}, nullptr);
  const auto has_solution = [&](Atom fact, Atom assumption) {
    EXPECT_TRUE(searcher.fix_as_facts(std::array{fact}));
    const Searcher::Outcome outcome = searcher.search({.assumptions = {&assumption, 1}});
    searcher.release_facts();
    return outcome == Searcher::Outcome::solution;
  };
  EXPECT_FALSE(has_solution(is_low, is_tight));
  EXPECT_GT(searcher.conflicts(), 0U);
  EXPECT_EQ(searcher.engine().nogoods().learned(), 0U);
  EXPECT_TRUE(has_solution(~is_low, is_tight));
  EXPECT_TRUE(has_solution(is_low, ~is_tight));
}

/// Twelve rectangles cross one line. Pairwise precedences alone would try their orders.
TEST(Search, AStackOfRectanglesIsAddedUp) {
  std::string model = "var 0..900: top :: output_var;\n", below_top;
  std::vector<std::string> bottoms;
  Numbers lefts, heights;
  for (Number i = 0; i < 12; ++i) {
    lefts.push_back(i % 4);
    heights.push_back(5 + i);
    model += fmt::format("var 0..900: {};\n", bottoms.emplace_back(fmt::format("y{}", i)));
    below_top += fmt::format("constraint int_lin_le([1, -1], [y{}, top], {});\n", i, -heights.back());
  }
  model += fmt::format("{}constraint fzn_diffn([{}], [{}], [{}], [{}]);\nsolve minimize top;", below_top,
                       fmt::join(lefts, ","), fmt::join(bottoms, ","), fmt::join(Numbers(12, 4), ","),
                       fmt::join(heights, ","));
  const Outcome outcome = certify(model, within(2000), {});
  EXPECT_EQ(outcome.answer.status, Status::optimal);
  EXPECT_EQ(outcome.answer.objective, 126);
}

TEST(Search, OneThreadRepeatsItselfWithOrWithoutAScaffold) {
  const Model model = parse_model({"model.fzn", Jobs(11, 3).flatzinc()});
  const Workspace folder;
  ScaffoldWriter writer(folder / "run.scaffold", model, "a test");
  const SolveResult first = solve(model, {.free_search = true}, nullptr),
                    second = solve(model, {.free_search = true}, &writer);
  EXPECT_EQ(first.statistics.propagations, second.statistics.propagations);
  EXPECT_EQ(first.last_solution, second.last_solution);
}

/// Turns follow the work, so the least difference would send a longer search another way.
TEST(Search, AScaffoldAddsNoWork) {
  const Model model = parse_model({"model.fzn", Jobs(11, 3).flatzinc()});
  const Workspace folder;
  ScaffoldWriter writer(folder / "run.scaffold", model, "a test");
  const auto work_with = [&](StepSink* sink) {
    solver::Searcher searcher(model, {}, sink);
    const Atom is_too_cheap = at_most(model.objective, Jobs(11, 3).optimum() - 1);
    searcher.search({.assumptions = {&is_too_cheap, 1}, .conflict_limit = 500});
    EXPECT_GT(searcher.conflicts(), 0U);
    return searcher.work();
  };
  EXPECT_EQ(work_with(&writer), work_with(nullptr));
}

TEST(Search, AWarmStartIsTriedFirst) {
  const std::string model =
      "var 1..9: x :: output_var; var 1..9: y :: output_var;\nconstraint int_lt(x, y);\nsolve :: {} :: "
      "int_search([x, y], input_order, indomain_min, complete) satisfy;";
  const auto first_solution = [&](const std::string& annotation) {
    return certify(fmt::format(fmt::runtime(model), annotation), {}).solutions.at(0);
  };
  EXPECT_EQ(first_solution("warm_start([x, y], [4, 7])"), (Numbers{4, 7}));
  EXPECT_EQ(first_solution("warm_start_array([warm_start([y], [7]), warm_start([x], [8])])"), (Numbers{1, 7}));
  EXPECT_EQ(first_solution("warm_start([x], [0.5])"), (Numbers{1, 2}));
}

TEST(Search, CertifyFreesTheSearchOnlyToOptimise) {
  const Workspace folder;
  const std::string model = folder.file("m.fzn", Jobs(11, 4).flatzinc());
  const auto failures = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), {model, "-s"});
    const std::string output = run_putlog(arguments).output;
    const std::size_t start = output.find("failures=");
    return output.substr(start, output.find('\n', start) - start);
  };
  EXPECT_EQ(failures({"certify"}), failures({"solve", "-f"}));
  EXPECT_NE(failures({"solve"}), failures({"solve", "-f"}));
  EXPECT_EQ(certify_json({model, "-p", "2"})["objective"], Jobs(11, 4).optimum());
}

struct WideModel {
  std::string name, flatzinc;
  std::optional<Number> optimum;
};

TEST(WideDomains, CostFewConflictsWhateverTheUnits) {
  const std::vector<WideModel> models{
      {"an annotation that walks the objective",
       "var 0..900000000: a; var 0..900000000: b; var 0..9000000000: z;\n"
       "constraint int_lin_le([1, 1], [a, b], 900000000); constraint int_lin_eq([2, 5, -1], [a, b, z], 0);\n"
       "solve :: int_search([a, b], input_order, indomain_min, complete) maximize z;",
       4'500'000'000},
      {"equations that bounds do not solve",
       "var -4000000000..4000000000: a; var -4000000000..4000000000: b;\n"
       "constraint int_lin_eq([1, 1], [a, b], 70000000); constraint int_lin_eq([1, -1], [a, b], 10000000);\n"
       "solve :: int_search([a, b], input_order, indomain_min, complete) minimize b;",
       30'000'000},
      {"long tasks",
       "var 0..50000000: a; var 0..50000000: b; var 0..50000000: c; var 0..50000000: d; var 0..50000000: last;\n"
       "constraint fzn_cumulative([a, b, c, d], [86400, 86400, 86400, 86400], [2, 2, 2, 2], 3);\n"
       "constraint array_int_maximum(last, [a, b, c, d]);\nsolve minimize last;",
       3 * Number{86'400}},
      {"a cycle that depends on open choices",
       "var 0..900000000: a; var 0..900000000: b; var 0..900000000: c; var 0..900000000: before; var 1..2: i;\n"
       "var 0..1: z; constraint array_var_int_element(i, [b, c], before);\n"
       "constraint int_lt(before, a); constraint int_lt(a, b); constraint int_le(a, c);\n"
       "solve :: int_search([i], input_order, indomain_min, complete) minimize z;",
       std::nullopt},
      {"a cycle through an array",
       "var 0..900000000: a; var 0..900000000: b; var 1..2: i; var 0..900000000: before;\n"
       "constraint array_var_int_element(i, [a, b], before); constraint int_lt(before, a);\n"
       "solve :: int_search([i], input_order, indomain_min, complete) minimize i;",
       2},
  };
  for (const WideModel& model : models) {
    for (const bool is_free : {false, true}) {
      SCOPED_TRACE(fmt::format("{}, free: {}", model.name, is_free));
      const auto is_too_long = [](const SolveStatistics& so_far) {
        return so_far.conflicts > 3000 || so_far.propagations > 200'000;
      };
      const Outcome outcome = certify(model.flatzinc, {.free_search = is_free, .should_stop = is_too_long}, {});
      EXPECT_EQ(outcome.answer.status, model.optimum ? Status::optimal : Status::unsat);
      EXPECT_EQ(outcome.answer.objective, model.optimum);
    }
  }
}

}  // namespace
}  // namespace putlog::testing

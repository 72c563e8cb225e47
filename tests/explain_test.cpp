#include <gmock/gmock.h>

#include <climits>
#include <random>

#include "app/jobs/explain/explain.hpp"
#include "harness/instance.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;

class Explain : public ::testing::Test {
 protected:
  std::vector<int> lines_of(const std::string& name, std::string_view text) {
    const ProcessResult result = run_putlog({"explain", folder.file(name, text), "--json"});
    EXPECT_TRUE(result.succeeded()) << result.errors;
    report = nlohmann::json::parse(result.output);
    EXPECT_EQ(report["minimal"], true);
    EXPECT_EQ(report["verified"], true);
    std::vector<int> lines;
    for (const auto& member : report["conflict"]) lines.push_back(member["line"]);
    return lines;
  }

  Workspace folder;
  nlohmann::json report;
};

TEST_F(Explain, NamesConstraintsThatMiniZincFoldsAwayOrFindsContradictory) {
  folder.file("rules.mzn", "\nconstraint :: \"cap\" x[2] < 4;");
  const std::string model = R"mzn(include "rules.mzn"; array [1..3] of var 0..9: x; % constraint false;
    constraint x[1] > 0; string: s = "; constraint \("false;")";
    constraint :: "floor" forall(day in 1..2)(
      let { var int: twice = 2 * x[day]; constraint twice > 4 * day } in true);
    constraint x[3] != 1)mzn";
  EXPECT_THAT(lines_of("m.mzn", model), ElementsAre(3, 2));
  EXPECT_EQ(report["conflict"][0]["name"], "floor");
  EXPECT_THAT(report["conflict"][1]["file"].get<std::string>(), EndsWith("rules.mzn"));
}

TEST_F(Explain, GivesTheLinesOfAProgramOrOfClauses) {
  EXPECT_THAT(lines_of("m.cnf", "p cnf 3 5\n1 2 0\n3 0\n-1\n 2 0\n-2 0\n"), ElementsAre(2, 4, 6));
  EXPECT_THAT(lines_of("m.opb", "+1 x1 x2 +1 x3 >= 1 ;\n+1 x1 x2 >= 1 ;\n+1 x4 = 1 ;\n+1 x1 = 0 ;\n"),
              ElementsAre(2, 4));
}

TEST_F(Explain, SaysWhyNoBetterObjectiveIsPossibleOrThatThereIsASolution) {
  const std::string items =
      "var 0..9: x :: output_var; var 0..9: y;\nconstraint int_lt(x, y);\nconstraint int_le(x, 7);\nconstraint "
      "int_le(y, 5);\n";
  EXPECT_THAT(lines_of("m.fzn", items + "solve maximize x;"), ElementsAre(2, 4));
  EXPECT_EQ(report["objective"], 4);
  EXPECT_THAT(run_putlog({"explain", folder / "m.fzn"}).output,
              EndsWith("these 2 constraints allow no solution better than 4; none can be dropped\n"));
  EXPECT_THAT(run_putlog({"explain", folder.file("m.fzn", items + "solve satisfy;")}).output,
              EndsWith(";\n----------\n% VERIFIED: there is a solution\n"));
}

TEST_F(Explain, KeepsCertificatesThatAnAuditorCanCheck) {
  folder.file("m.fzn",
              "var 0..9: x; constraint int_le(x, 3); constraint int_ne(x, 1); constraint int_le(5, x); solve satisfy;");
  const ProcessResult result =
      Process(folder.shell(R"(putlog certify m.fzn | tail -2; putlog explain m.fzn -o why >/dev/null
    for base in why why.without-1 why.without-2; do putlog-check $base.model.fzn $base | tail -1; done)"))
          .wait();
  EXPECT_EQ(result.output,
            "% to see which constraints clash, give the model to `putlog explain`\n% VERIFIED: there is no solution\n"
            "% VERIFIED: there is no solution\n% VERIFIED: there is a solution\n% VERIFIED: there is a solution\n");
}

TEST_F(Explain, ThatIsStoppedGivesTheSmallestCertifiedSetSoFar) {
  struct Stopper : Observer {
    bool should_stop_search(const SolveStatistics& /*statistics*/) override { return --patience < 0; }
    int patience = 0;
  } stopper;
  const ExplainJob job{{{folder.file("m.fzn", pigeonholes(4, "satisfy"))}}, veripb()};
  Explanation early;
  for (int patience = 0; !early.proof; ++patience) {
    stopper.patience = patience;
    early = explain(job, stopper);
  }
  EXPECT_TRUE(early.proof->is_verified());
  EXPECT_FALSE(early.is_minimal);
  EXPECT_EQ(early.conflict.size(), 10U);
}

TEST_F(Explain, FindsSetsThatBruteForceConfirmsAreMinimal) {
  Observer observer;
  for (int seed = 0, explained = 0; explained < seeds(40, 1000); ++seed) {
    const Instance instance = random_model(seed, 50);
    if (!instance.solutions().empty()) continue;
    ++explained;
    const std::string text = instance.flatzinc();
    SCOPED_TRACE(text);
    const Explanation explanation = explain({{{folder.file("m.fzn", text)}}, veripb()}, observer);
    ASSERT_TRUE(explanation.is_minimal);
    const auto first_line =
        static_cast<std::size_t>(std::ranges::count(text.substr(0, text.find("constraint ")), '\n')) + 1;
    std::vector<std::size_t> places;
    places.reserve(explanation.conflict.size());
    for (const Explanation::Member& member : explanation.conflict) places.push_back(member.item.line - first_line);
    ASSERT_THAT(instance.with_only(places).solutions(), ElementsAre());
    for (const std::size_t place : places) {
      std::vector<std::size_t> rest = places;
      std::erase(rest, place);
      ASSERT_FALSE(instance.with_only(rest).solutions().empty());
    }
  }
}

/// Clauses over three variables, hard or with a weight, as WCNF or as WBO.
struct SoftClauses {
  struct Clause {
    std::vector<int> literals;
    int weight;  // Zero for a hard one.
  };

  explicit SoftClauses(std::uint64_t seed) : is_wbo(seed % 2 == 0) {
    std::mt19937_64 random(seed);
    const auto below = [&](std::uint64_t limit) { return static_cast<int>(random() % limit); };
    top = is_wbo && below(2) == 0 ? 1 + below(4) : 0;
    for (int count = 3 + below(5); count > 0; --count) {
      Clause& clause = clauses.emplace_back(Clause{{}, clauses.empty() ? 1 : below(4)});
      for (int length = 1 + below(2); length > 0; --length)
        clause.literals.push_back((1 + below(3)) * (1 - 2 * below(2)));
    }
  }

  /// The first line is the header, and each other a clause.
  std::string text() const {
    std::string text = !is_wbo ? "c clauses\n" : top > 0 ? fmt::format("soft: {} ;\n", top) : "soft: ;\n";
    for (const auto& [literals, weight] : clauses) {
      text += is_wbo       ? (weight > 0 ? fmt::format("[{}] ", weight) : "")
              : weight > 0 ? fmt::format("{} ", weight)
                           : "h ";
      for (const int literal : literals)
        text +=
            is_wbo ? fmt::format("+1 {}x{} ", literal < 0 ? "~" : "", std::abs(literal)) : fmt::format("{} ", literal);
      text += is_wbo ? ">= 1 ;\n" : "0\n";
    }
    return text;
  }

  /// Of these lines alone, or INT_MAX.
  int least_cost(const std::vector<int>& lines) const {
    int least = INT_MAX;
    for (int values = 0; values < 8; ++values) {
      int cost = 0;
      bool is_allowed = true;
      for (int line = 2; const auto& [literals, weight] : clauses) {
        const auto holds = [&](int literal) {
          return (values >> (std::abs(literal) - 1) & 1) == (literal > 0 ? 1 : 0);
        };
        if (std::ranges::count(lines, line++) == 0 || std::ranges::any_of(literals, holds)) continue;
        cost += weight;
        is_allowed = is_allowed && weight > 0;
      }
      if (is_allowed && (top == 0 || std::ranges::count(lines, 1) == 0 || cost < top)) least = std::min(least, cost);
    }
    return least;
  }

  bool is_wbo;
  int top = 0;
  std::vector<Clause> clauses;
};

TEST_F(Explain, ListsEverySoftConstraintThatItsVerdictRestsOn) {
  for (int seed = 0; seed < seeds(120, 3000); ++seed) {
    const SoftClauses instance(static_cast<std::uint64_t>(seed));
    SCOPED_TRACE(instance.text());
    const std::vector<int> lines = lines_of(instance.is_wbo ? "m.wbo" : "m.wcnf", instance.text());
    const int optimum = instance.least_cost({1, 2, 3, 4, 5, 6, 7, 8});
    ASSERT_EQ(report["objective"], optimum == INT_MAX ? nlohmann::json() : nlohmann::json(optimum));
    ASSERT_GE(instance.least_cost(lines), optimum);
    for (const int line : lines) {
      std::vector<int> rest = lines;
      std::erase(rest, line);
      ASSERT_LT(instance.least_cost(rest), optimum) << line;
    }
  }
}

}  // namespace
}  // namespace putlog::testing

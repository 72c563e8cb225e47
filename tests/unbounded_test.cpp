// Variables without a domain: the bounds that the reader finds, those that it assumes, and what a verdict then says.
#include <gmock/gmock.h>

#include <regex>

#include "app/jobs/certify.hpp"
#include "harness/instance.hpp"
#include "harness/pipeline.hpp"
#include "harness/program.hpp"
#include "model/read_model.hpp"

namespace putlog::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;

TEST(Unbounded, AVariableTakesTheBoundsOfAnyConstraint) {
  const std::vector<std::pair<std::string, Interval>> rows = {
      {"int_times(a, a, x)", {0, 9}},
      {"int_times(x, i, a)", {-3, 3}},
      {"int_lin_eq([1, -2], [x, a], 1)", {-3, 7}},
      {"int_abs(x, i)", {-3, 3}},
      {"int_mod(a, i, x)", {-2, 3}},
      {"array_int_minimum(x, [a, i])", {-2, 3}},
      {"array_int_element(i, [5, 7000000000, 6, 9000000000], x)", {5, 7000000000}},
      {"putlog_element_2d(i, i, 1, 1, 3, [1, 2, 3, 4, 5, 6, 7, 8, a], x)", {-2, 8}},
      {"putlog_table([i, x], [1, -8000000000, 2, 4])", {-8000000000, 4}},
      {"putlog_regular([x], 1, 2, [1, 1], 1, {1})", {1, 2}},
      {"fzn_count_eq([a, i], 1, x)", {0, 2}},
      {"int_eq_imp(x, a, p); constraint int_lin_eq_imp([1, -3000000000], [x, i], 0, q); constraint bool_or(p, q)",
       {-2, 9000000000}},
      {"int_eq_reif(x, 4, p); constraint int_eq_reif(x, 11, q); constraint bool_not(p, q)", {4, 11}},
      {"int_le_reif(i, 1, p); constraint int_ge_reif(i, 2, q); constraint int_eq_imp(x, 5, p); constraint "
       "set_in_imp(x, 7..9, q)",
       {5, 9}},
      {"set_in_reif(x, 6..infinity, false); constraint set_in(x, -1..infinity)", {-1, 5}},
  };
  for (const auto& [constraints, bounds] : rows) {
    const Model model = parse_model(
        {"m.fzn",
         fmt::format("var -2..3: a; var 1..3: i; var bool: p; var bool: q; var int: x; constraint {}; solve satisfy;",
                     constraints)});
    EXPECT_EQ(model.domain(*model.find_variable("x")).hull(), bounds) << constraints;
    EXPECT_THAT(model.assumptions, ElementsAre()) << constraints;
  }
}

TEST(Unbounded, AnAssumedRangeIsWideAndLiesBeyondTheKnownSide) {
  const auto assumed = [](std::string_view items) {
    return parse_model({"m.fzn", fmt::format("{} solve satisfy;", items)}).assumptions;
  };
  EXPECT_THAT(assumed("var 5000000000..infinity: t; array [1..1] of var int: ts :: output_array([3..3]) = [t];"),
              ElementsAre("ts[3] is unbounded, and is assumed to lie in 5000000000..2305843009213693952"));
  EXPECT_THAT(assumed("var int: x; constraint int_le(x, -3000000000000000000);"),
              ElementsAre("x is unbounded, and is assumed to lie in -4611686018427387904..-3000000000000000000"));
  EXPECT_THAT(assumed("var 0..9223372036854775807: x; constraint int_le(x, 3);"), ElementsAre());
}

TEST(Unbounded, AProductThatAnotherConstraintBoundsIsNotRefused) {
  const Model model = parse_model({"m.fzn", R"(var 1..4000000000: a; var int: square; var 0..1000: cube;
    constraint int_times(a, a, square); constraint int_times(square, a, cube); solve satisfy;)"});
  EXPECT_LE(model.domain(*model.find_variable("square")).upper(), 1000);
}

/// putlog-verified must find the same ranges to check any proof. No rule of ranges sees this contradiction.
void expect_ranges_confirmed(const std::string& text) {
  const std::string crowded =
      "var 1..2: u; var 1..2: v; var 1..2: w; constraint fzn_all_different_int([u,v,w]);\nsolve ";
  EXPECT_NO_THROW(testing::certify(replaced(text, "solve ", crowded), {}, {})) << text;
}

/// A solution within the small domains is also one when some of them are taken away.
TEST(Unbounded, NoPredicateInAnyFormLosesASolutionToItsBounds) {
  // A match takes a frame of the stack for each character, so a very long list of values stays.
  const std::regex declaration(R"(var [-{0-9][^:]{0,300}: (x[0-9]+))");
  std::size_t compared = 0;
  for (const Spec& spec : all_specs()) {
    for (int seed = 0; seed < seeds(9, 300); ++seed) {
      Instance instance(static_cast<std::uint64_t>(seed), 15);
      instance.post(spec, spec.has_reified_forms ? static_cast<Form>(seed % 3) : Form::plain);
      std::string text, rest = instance.flatzinc();
      for (std::smatch match; std::regex_search(rest, match, declaration); rest = match.suffix()) {
        text += match.prefix().str() + (instance.chance(50) ? "var int: " + match.str(1) : match.str());
      }
      text += rest;
      std::optional<Model> model;
      try {
        model = parse_model({"m.fzn", text});
      } catch (const InputError& error) {
        ASSERT_THAT(error.what(), ::testing::ContainsRegex("limit|fixed integer|a Boolean")) << text;
        continue;
      }
      if (seed % 3 == seed / 3 % 3) expect_ranges_confirmed(text);
      for (const Numbers& solution : instance.solutions()) {
        for (std::size_t var = 0; var < solution.size(); ++var, ++compared) {
          ASSERT_TRUE(model->domain(*model->find_variable(Instance::name(var))).contains(solution[var])) << text;
        }
      }
    }
  }
  EXPECT_GT(compared, 10'000U);
}

/// Clauses over comparisons of two variables with each other and with large constants. Such a model that has a
/// solution has one near those constants or far beyond them all, and so has its optimum.
class ClausesNearConstants {
 public:
  static constexpr Wide far = Wide{1} << 70;

  explicit ClausesNearConstants(std::uint64_t seed) {
    Instance dice(seed, 0);
    const Numbers sizes = {0, 2'147'483'647, 1'700'000'000'000, 2'305'843'009'213'693'952, 4'000'000'000'000'000'000};
    for (Number& anchor : anchors_)
      anchor = sizes[static_cast<std::size_t>(dice.between(0, 4))] * (dice.chance(30) ? -1 : 1);
    clauses_.resize(static_cast<std::size_t>(dice.between(2, 6)));
    for (std::vector<Comparison>& clause : clauses_) {
      for (Number size = dice.between(1, 2); size > 0; --size) {
        const Number kind = dice.between(0, 4), sign = dice.chance(50) ? 1 : -1;
        const Number anchor = kind == 4 ? 0 : anchors_[static_cast<std::size_t>(dice.between(0, 1))];
        clause.push_back({kind % 2 == 0 ? sign : 0, kind == 4 ? -sign : kind % 2 * sign,
                          sign * anchor + dice.between(-2, 2), dice.between(0, 3)});
      }
    }
  }

  std::string flatzinc(std::string_view goal) const {
    std::string text = "var int: x :: output_var; var int: y :: output_var;\n", constraints;
    for (int truths = 0; const std::vector<Comparison>& clause : clauses_) {
      std::vector<std::string> names;
      for (const auto& [a, b, constant, relation] : clause) {
        text += fmt::format("var bool: {};\n", names.emplace_back(fmt::format("b{}", truths++)));
        constraints += fmt::format("constraint int_lin_{}_{}([{}, {}], [x, y], {}, {});\n",
                                   relation == 0   ? "eq"
                                   : relation == 1 ? "ne"
                                                   : "le",
                                   truths % 2 == 0 ? "reif" : "imp", a, b, constant, names.back());
      }
      constraints += fmt::format("constraint bool_clause([{}], []);\n", fmt::join(names, ", "));
    }
    return fmt::format("{}{}solve {};\n", text, constraints, goal);
  }

  bool holds(Wide x, Wide y) const {
    return std::ranges::all_of(clauses_, [&](const std::vector<Comparison>& clause) {
      return std::ranges::any_of(clause, [&](const Comparison& c) {
        const Wide sum = c.a * x + c.b * y;
        return c.relation == 0 ? sum == c.constant : c.relation == 1 ? sum != c.constant : sum <= c.constant;
      });
    });
  }

  std::optional<Wide> greatest_x() const {
    std::vector<Wide> values;
    for (const Wide anchor : {Wide{anchors_[0]}, Wide{anchors_[1]}, far, -far}) {
      for (Wide offset = -12; offset <= 12; ++offset) values.push_back(anchor + offset);
    }
    std::ranges::sort(values, std::greater());
    for (const Wide x : values) {
      if (std::ranges::any_of(values, [&](Wide y) { return holds(x, y); })) return x;
    }
    return std::nullopt;
  }

 private:
  struct Comparison {
    Number a, b, constant, relation;
  };

  std::array<Number, 2> anchors_{};
  std::vector<std::vector<Comparison>> clauses_;
};

TEST(Unbounded, NoVerdictIsBothUnqualifiedAndWrong) {
  struct Impatient : Observer {
    bool should_stop_search(const SolveStatistics& statistics) override {
      return statistics.conflicts + statistics.solutions > 2000;
    }
  } observer;
  const Workspace folder;
  std::map<std::string, int> kinds;
  for (int seed = 0; seed < seeds(150, 5000); ++seed) {
    const ClausesNearConstants model(static_cast<std::uint64_t>(seed));
    const std::string text = model.flatzinc(seed % 4 == 0 ? "satisfy" : "maximize x");
    SCOPED_TRACE(text);
    const Certification run = certify(SolveJob{{{folder.file("m.fzn", text)}}}, {.veripb = veripb()}, observer);
    ASSERT_EQ(run.rejection, std::nullopt);
    const Answer& answer = run.verdict.answer;
    const std::optional<Wide> optimum = model.greatest_x();
    const bool is_qualified = verdict_line(run.verdict, run.subject).find("assum") != std::string::npos;
    ++kinds[fmt::format("{}{}", name_of(answer.status), is_qualified ? ", qualified" : "")];
    ASSERT_TRUE(!answer.solution || model.holds((*answer.solution)[VarId{0}], (*answer.solution)[VarId{1}]));
    ASSERT_TRUE(is_qualified || answer.status != Status::unsat || !optimum);
    ASSERT_TRUE(is_qualified || !answer.bound || !optimum || *answer.bound >= *optimum);
    ASSERT_TRUE(answer.status != Status::optimal || answer.objective == optimum)
        << "even a qualified optimum is no edge";
  }
  for (const char* kind : {"sat", "unsat", "optimal", "optimal, qualified", "sat, qualified"})
    EXPECT_GT(kinds[kind], 0) << kind;
}

TEST(Unbounded, TheVerdictLineStatesWhatItDependsOn) {
  const Workspace folder;
  const auto output = [&](std::string_view items) {
    return run_putlog({"certify", folder.file("m.fzn", fmt::format("var 3..infinity: x :: output_var; {};", items))})
        .output;
  };
  EXPECT_THAT(output("solve satisfy"), EndsWith("\n% VERIFIED: there is a solution\n"));
  EXPECT_THAT(output("solve minimize x"),
              EndsWith("\n% VERIFIED: the optimum is 3, assuming that x lies in 3..2305843009213693952\n"));
  EXPECT_THAT(output("constraint int_ne(x, x); solve satisfy"),
              HasSubstr("\n% VERIFIED: there is no solution, assuming that x lies in 3.."));
  const std::string unbounded = output("var int: y; constraint int_lin_le([1000, -1], [x, y], 0); solve maximize x");
  EXPECT_THAT(unbounded, EndsWith(", at the edge of an assumed range; the objective may be unbounded\n"));
  EXPECT_THAT(unbounded, ::testing::Not(HasSubstr("==========")));
  const nlohmann::json report = certify_json({folder / "m.fzn"});
  EXPECT_EQ(report["status"], "sat");
  EXPECT_EQ(report["may_be_unbounded"], true);
  EXPECT_EQ(report["bound"], nullptr);
}

}  // namespace
}  // namespace putlog::testing

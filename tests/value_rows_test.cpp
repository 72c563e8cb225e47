// The relaxation over single values: seeded permutation problems against brute force, and some that clauses cannot
// close.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numeric>

#include "harness/pipeline.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

/// Each item takes a place of its own, at a cost. A place without a cost is not in the item's domain.
class Placing {
 public:
  enum class Rule { all_different, circuit, cardinality };

  Placing(std::uint64_t seed, std::size_t size, Rule rule)
      : random_(seed), rule_(rule), first_(between(-3, 3)), costs_(size) {
    for (std::size_t item = 0; item < size; ++item) {
      for (std::size_t place = 0; place < size; ++place) {
        if (place == (item + 1) % size || between(0, 3) > 0) costs_[item][place] = between(-20, 80);
      }
    }
  }

  std::string flatzinc() {
    std::string variables = "var -9000..9000: total;\n", constraints;
    std::vector<std::string> places, costs;
    for (std::size_t item = 0; item < costs_.size(); ++item) {
      Numbers domain, entries(costs_.size()), tuples;
      for (const auto& [place, cost] : costs_[item]) {
        domain.push_back(first_ + static_cast<Number>(place));
        entries[place] = cost;
        tuples.insert(tuples.end(), {domain.back(), cost});
      }
      variables +=
          fmt::format("var {{{}}}: {};\nvar -20..80: {};\n", fmt::join(domain, ", "),
                      places.emplace_back(fmt::format("p{}", item)), costs.emplace_back(fmt::format("c{}", item)));
      constraints +=
          first_ == 1
              ? fmt::format("constraint array_int_element(p{0}, [{1}], c{0});\n", item, fmt::join(entries, ", "))
              : fmt::format("constraint putlog_table([p{0}, c{0}], [{1}]);\n", item, fmt::join(tuples, ", "));
    }
    return fmt::format("{}{}constraint {};\nconstraint int_lin_eq([{}, -1], [{}, total], 0);\nsolve minimize total;",
                       variables, constraints, rule_on(fmt::format("[{}]", fmt::join(places, ", "))),
                       fmt::join(Numbers(costs.size(), 1), ", "), fmt::join(costs, ", "));
  }

  Number least_cost() const {
    std::vector<std::size_t> places(costs_.size());
    std::iota(places.begin(), places.end(), 0);
    Number least = INT64_MAX;
    for (bool has_more = true; has_more; has_more = std::ranges::next_permutation(places).found) {
      std::size_t cycle = 1, placed = 0;
      for (std::size_t item = places[0]; item != 0; item = places[item]) ++cycle;
      Number total = 0;
      for (; placed < places.size() && costs_[placed].contains(places[placed]); ++placed)
        total += costs_[placed].at(places[placed]);
      if (placed == places.size() && (rule_ != Rule::circuit || cycle == places.size())) least = std::min(least, total);
    }
    return least;
  }

 private:
  Number between(Number least, Number most) {
    return least + static_cast<Number>(random_() % static_cast<std::uint64_t>(most - least + 1));
  }

  std::string rule_on(const std::string& places) const {
    if (rule_ == Rule::all_different) return fmt::format("fzn_all_different_int({})", places);
    if (rule_ == Rule::circuit) return fmt::format("putlog_circuit({}, {})", places, first_);
    Numbers values(costs_.size());
    std::iota(values.begin(), values.end(), first_);
    return fmt::format("fzn_global_cardinality({}, [{}], [{}])", places, fmt::join(values, ", "),
                       fmt::join(Numbers(values.size(), 1), ", "));
  }

  std::mt19937_64 random_;
  Rule rule_;
  Number first_;
  std::vector<std::map<std::size_t, Number>> costs_;
};

TEST(ValueRows, AgreeWithBruteForceAndVerify) {
  constexpr std::uint64_t relaxation_first = 3;  // The seed chooses the strategy that starts.
  int relaxed = 0;
  for (int seed = 0; seed < seeds(90, 3000); ++seed) {
    Placing model(static_cast<std::uint64_t>(seed), 2 + static_cast<std::size_t>(seed / 3 % 6),
                  static_cast<Placing::Rule>(seed % 3));
    const std::string text = model.flatzinc();
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, text));
    ElaborateOptions elaborating{.trim = seed % 2 == 0};
    if (seed % 5 == 0) elaborating.chunk_weight = 1;
    if (seed % 5 == 1) elaborating.segment_bytes = 1000;
    Outcome outcome = certify(text, {.seed = relaxation_first}, elaborating);
    ASSERT_EQ(outcome.answer.status, Status::optimal);
    ASSERT_EQ(outcome.answer.objective, model.least_cost());
    relaxed += outcome.rules["relaxation"];
  }
  EXPECT_GT(relaxed, 0);
}

TEST(ValueRows, CloseAssignmentsAndToursThatClausesCannot) {
  for (const Placing::Rule rule : {Placing::Rule::all_different, Placing::Rule::circuit, Placing::Rule::cardinality}) {
    const Outcome outcome =
        certify(Placing(1, 30, rule).flatzinc(),
                {.should_stop = [](const SolveStatistics& so_far) { return so_far.conflicts > 100'000; }}, {});
    EXPECT_EQ(outcome.answer.status, Status::optimal);
  }
}

}  // namespace
}  // namespace putlog::testing

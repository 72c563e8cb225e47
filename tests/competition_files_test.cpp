// Products, soft constraints and clauses against brute force, and the OPB files that VeriPB would misread.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>

#include "harness/instance.hpp"
#include "harness/program.hpp"
#include "model/opb/problem.hpp"
#include "model/read_model.hpp"

namespace putlog::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

enum class Dialect { opb, wbo, cnf, old_wcnf, wcnf };

/// A file over x1 to x3, and the cost of each assignment that it allows. Bit i of an assignment is variable i + 1.
class RandomFile {
 public:
  using Costs = std::map<unsigned, Number>;

  RandomFile(Dialect dialect, std::uint64_t seed) : dice_(seed, 0) {
    for (unsigned bits = 0; bits < 8; ++bits) costs_[bits] = 0;
    dialect == Dialect::opb || dialect == Dialect::wbo ? write_rows(dialect == Dialect::wbo) : write_clauses(dialect);
  }

  const std::string& text() const { return text_; }
  const Costs& costs() const { return costs_; }

 private:
  using Values = std::array<Number, 8>;

  Number literal() { return dice_.between(1, 3) * (dice_.chance(40) ? -1 : 1); }
  static bool holds(Number literal, unsigned bits) {
    return ((bits >> (std::abs(literal) - 1) & 1) != 0) == (literal > 0);
  }

  Values write_sum() {
    Values sum{};
    for (Number terms = dice_.between(0, 2); terms > 0; --terms) {
      Values term{};
      term.fill(dice_.between(-3, 3));
      text_ += fmt::format("{:+} ", term[0]);
      for (Number factors = dice_.between(1, 3); factors > 0; --factors) {
        const Number factor = literal();
        text_ += fmt::format("{}x{} ", factor < 0 ? "~" : "", std::abs(factor));
        for (unsigned bits = 0; bits < 8; ++bits) term[bits] *= holds(factor, bits) ? 1 : 0;
      }
      for (unsigned bits = 0; bits < 8; ++bits) sum[bits] += term[bits];
    }
    return sum;
  }

  /// Without a cost, the assignments that violate it go.
  void charge(std::optional<Number> cost, const std::function<bool(unsigned)>& is_violated) {
    if (!cost) std::erase_if(costs_, [&](const auto& entry) { return is_violated(entry.first); });
    for (auto& [bits, total] : costs_) total += is_violated(bits) ? cost.value_or(0) : 0;
  }

  void write_rows(bool is_soft) {
    const Number top = is_soft && dice_.chance(60) ? dice_.between(0, 8) : INT32_MAX;
    text_ = !is_soft ? "min: " : top == INT32_MAX ? "soft: " : fmt::format("soft: {} ", top);
    const Values objective = is_soft ? Values{} : write_sum();
    for (auto& [bits, total] : costs_) total = objective[bits];
    text_ += ";\n+1 x1 +1 x2 +1 x3 >= 0;\n";
    for (Number rows = dice_.between(1, 3); rows > 0; --rows) {
      const auto cost = is_soft && dice_.chance(80) ? std::optional(dice_.between(0, 5)) : std::nullopt;
      if (cost) text_ += fmt::format("[{}] ", *cost);
      const Values sum = write_sum();
      const Number sense = dice_.between(-1, 1), degree = dice_.between(-1, 1);
      text_ += fmt::format("{} {};\n", sense < 0 ? "<=" : sense > 0 ? ">=" : "=", degree);
      charge(cost,
             [&](unsigned bits) { return sense == 0 ? sum[bits] != degree : sense * sum[bits] < sense * degree; });
    }
    charge({}, [&](unsigned bits) { return costs_.at(bits) >= top; });
  }

  void write_clauses(Dialect dialect) {
    constexpr Number top = 6;
    text_ = dialect == Dialect::cnf        ? "c\np cnf 3 1\n"
            : dialect == Dialect::old_wcnf ? "p wcnf 3 1 6\n"
                                           : "1 1 -1 2 3 0\n";
    for (Number clauses = dice_.between(1, 5); clauses > 0; --clauses) {
      const Number weight = dialect == Dialect::cnf ? top : dice_.between(0, top + 1);
      if (dialect != Dialect::cnf)
        text_ += dialect == Dialect::wcnf && weight >= top ? "h " : fmt::format("{} ", weight);
      std::vector<Number> literals(static_cast<std::size_t>(dice_.chance(5) ? 0 : dice_.between(1, 3)));
      for (Number& each : literals)
        text_ += fmt::format("{}{}", each = literal(), dice_.chance(20) ? "\nc 1 0\n" : " ");
      text_ += dice_.chance(20) ? "0 " : "0\n";
      charge(weight < top ? std::optional(weight) : std::nullopt, [&](unsigned bits) {
        return std::ranges::none_of(literals, [&](Number each) { return holds(each, bits); });
      });
    }
  }

  Instance dice_;
  std::string text_;
  Costs costs_;
};

/// Tries every value of the added variables too, and expects them to have one choice at most.
RandomFile::Costs costs_in(const opb::Program& program) {
  RandomFile::Costs costs;
  for (unsigned all = 0; all < 1U << program.names.size(); ++all) {
    const auto excess = [&](const opb::Row& row) {
      Number sum = -row.degree.word();
      for (const auto& [weight, literal] : row.terms) {
        if (((all >> index_of(var_of(literal)) & 1) != 0) != is_negated(literal)) sum += weight.word();
      }
      return sum;
    };
    if (std::ranges::any_of(program.rows, [&](const opb::Row& row) { return excess(row) < 0; })) continue;
    unsigned bits = 0;
    for (const VarId var : program.names.ids())
      bits |= (all >> index_of(var) & 1) << (std::stoi(program.names[var].substr(1)) - 1);
    EXPECT_TRUE(costs.emplace(bits % 8, program.objective ? excess(*program.objective) : 0).second);
  }
  return costs;
}

constexpr std::array dialects = {Dialect::opb, Dialect::wbo, Dialect::cnf, Dialect::old_wcnf, Dialect::wcnf};

TEST(CompetitionFiles, KeepEverySolutionAndItsCost) {
  for (const Dialect dialect : dialects) {
    for (int seed = 0; seed < seeds(300, 5000); ++seed) {
      const RandomFile file(dialect, static_cast<std::uint64_t>(seed));
      const Model model = parse_model({"random", file.text()});
      ASSERT_EQ(costs_in(*model.zero_one->original), file.costs()) << file.text();
      ASSERT_EQ(model.outputs.size(), 3U) << file.text();
    }
  }
}

TEST(CompetitionFiles, AreCertified) {
  const Workspace folder;
  for (const Dialect dialect : dialects) {
    for (int seed = 0; seed < seeds(15, 200); ++seed) {
      const RandomFile file(dialect, static_cast<std::uint64_t>(seed));
      SCOPED_TRACE(file.text());
      const std::string path = folder.file("random", file.text());
      if (dialect == Dialect::cnf) {
        EXPECT_EQ(certify_json({path, "-a", "--verified"})["solutions"], file.costs().size());
        continue;
      }
      nlohmann::json optimum;
      for (const auto& [bits, cost] : file.costs())
        optimum = optimum.is_null() || cost < optimum ? nlohmann::json(cost) : optimum;
      EXPECT_EQ(certify_json({path, "--verified"})["objective"], optimum);
      EXPECT_EQ(certify_json({path, "--presolve", "--break-symmetries", "--verified"})["objective"], optimum);
    }
  }
}

TEST(CompetitionFiles, SayThatACopyIsCheckedAlsoFromTheirScaffold) {
  const Workspace folder;
  const std::string file = folder.file("in.opb", "+1 x1 x2 +1 ~x1 x7 >= 1;\n");
  EXPECT_EQ(certify_json({file, "-a", "-o", folder / "run"})["solutions"], 4);
  EXPECT_THAT(certify_json({folder / "run.scaffold"})["assumptions"].dump(), HasSubstr("linearised copy"));
  ASSERT_TRUE(
      run_putlog({"presolve", file, "--reduced", folder / "small.opb", "-o", folder / "p.scaffold"}).succeeded());
  EXPECT_EQ(certify_json({folder / "p.scaffold"})["status"], "reduced");
  // The two products are x8 and x9.
  EXPECT_THAT(folder.read("small.opb"), ::testing::StartsWith("* #variable= 9 "));
}

TEST(CompetitionFiles, AreNormalisedWhereVeriPBWouldMisreadThem) {
  const Workspace folder;
  for (const auto& [text, solutions] : std::vector<std::pair<std::string, int>>{
           {"+6000000000000000000 x1 +3000000000000000000 x2 <= -900000000000000000;", 0},
           {"+1 x1 +1 ~x1 >= -9223372036854775808;\n+1 x1 +1 x2 >= 1;", 3},
           {"-170141183460469231731687303715884105720 x1 >= 9;", 0},
           {"@cap-3x1 +1 x2 >= 1;\n+1 x1 >= 1;", 1}}) {
    const nlohmann::json report = certify_json({folder.file("in.opb", text), "-a", "--verified"});
    EXPECT_EQ(report["solutions"], solutions) << text;
    EXPECT_THAT(report["assumptions"].dump(), HasSubstr("normalised copy")) << text;
  }
  const std::string normal = "+6000000000000000000 x1 +3000000000000000000 ~x2 >= 9000000000000000000;";
  EXPECT_EQ(certify_json({folder.file("in.opb", normal)})["assumptions"].size(), 0U);
}

TEST(CompetitionFiles, WarnOfAHeaderThatPromisesMore) {
  EXPECT_THAT(parse_model({"cut.opb", "* #variable= 2 #constraint= 3\n1 x1 = 1;\n1 x2 >= 1;\n"}).warnings,
              ElementsAre(HasSubstr("cut.opb: the header promises 3 constraints, and the file has 2")));
  EXPECT_THAT(parse_model({"cut.cnf", "p cnf 2 5\n1 2 0\n%\n0\n"}).warnings, ElementsAre(HasSubstr("5 constraints")));
  EXPECT_THAT(parse_model({"whole.opb", "* #variable= 2 #constraint= 1\n1 x1 x2 = 1;\n"}).warnings, ElementsAre());
}

TEST(CompetitionFiles, AreRefusedWithThePlaceAndTheCause) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"[2] +1 x1 >= 1;", "f.cnf:1:1: a soft constraint needs a line `soft: ;`"},
           {"soft: ;\n[-2] +1 x1 >= 1;", "f.cnf:2:2: expected a cost"},
           {"soft: ;\n[2 +1 x1 >= 1;", "f.cnf:2:4: expected ]"},
           {"soft: 3;\nmin: 1 x1;", "f.cnf:2:1: this is a second objective"},
           {"1 2 0\n", "f.cnf:1:1: expected the line `p cnf"},
           {"p cnf 2 1\n1 2", "f.cnf:2:4: expected a literal, or the 0"},
           {"p cnf 2 1\n1 2.5 0", "f.cnf:2:3: expected a literal"},
           {"p cnf 4000000000 1\n", "f.cnf:1:7: more variables than the limit"},
           {"p edge 2 1\n", "f.cnf:1:3: expected cnf or wcnf"},
           {"p wcnf 2 1\n-3 1 0", "f.cnf:2:1: expected a weight"}}) {
    const Source source{"f.cnf", text};
    EXPECT_THAT([&] { parse_model(source); }, ::testing::ThrowsMessage<InputError>(HasSubstr(message)));
  }
}

}  // namespace
}  // namespace putlog::testing

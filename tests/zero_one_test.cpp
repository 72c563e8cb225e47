// 0-1 programs: reading them, each reduction, and random programs against brute force.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "elaborator/elaborate.hpp"
#include "harness/instance.hpp"
#include "harness/program.hpp"
#include "model/read_model.hpp"
#include "scaffold/writer.hpp"
#include "solver/presolver/postsolve.hpp"
#include "solver/presolver/presolve.hpp"
#include "solver/solve.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;

void expect_failure(const std::vector<std::string>& words, int status, const std::string& message) {
  const ProcessResult result = run_putlog(words);
  EXPECT_EQ(result.ending(), fmt::format("exit status {}", status));
  EXPECT_THAT(result.errors, HasSubstr(message));
}

TEST(ZeroOne, IsCheckedAgainstTheUsersOwnBytes) {
  const Workspace folder;
  const std::string text =
      "* caf\xC3\xA9\nmax: 2 AA +3 ~aux_ge4 -1 x[1] 7 ;\n1 AA >= 0;\n@one 1 AA 1 ~aux_ge4 <= 1 ; * why\n"
      "100000000000000000000000000000000000000001 AA +100000000000000000000000000000000000000000 x[1] -1 aux_ge4 = "
      "100000000000000000000000000000000000000000;";
  EXPECT_EQ(certify_json({folder.file("in.opb", text), "-o", folder / "run"})["objective"], 9);
  EXPECT_EQ(folder.read("run.opb"), text);
  EXPECT_EQ(certify_json({folder.file("count.opb", "1 x1 1 x2 1 x3 = 2;"), "-a"})["solutions"], 3);
}

TEST(ZeroOne, ChecksADecodedCopyOfOtherEncodingsAndSaysSo) {
  const Workspace folder;
  const std::string plain = "1 x1 >= 1;\n1 ~x1 >= 1;\n";
  std::string wide = "\xFF\xFE";
  for (const char c : plain) wide += {c, 0};
  for (const std::string& bytes : {std::string("1 x1 >= 1;\n* caf\xE9\n1 ~x1 >= 1;\n"), wide, "\xEF\xBB\xBF" + plain}) {
    const nlohmann::json report = certify_json({folder.file("in.opb", bytes)});
    EXPECT_EQ(report["status"], "unsat");
    EXPECT_THAT(report["assumptions"].dump(), HasSubstr("decoded copy"));
  }
}

TEST(ZeroOne, RefusesBadInputAndBadUsage) {
  const Workspace folder;
  for (const auto& [text, message] :
       std::vector<std::pair<std::string, std::string>>{{"min: x1;", "in.opb:1:6: expected a coefficient"},
                                                        {"* c\n1 x1 >= 1", "in.opb:2:10: expected ;"},
                                                        {"1.5 x1 >= 1;", "expected an integer"},
                                                        {"1 x >= 1;", "two characters"},
                                                        {"1 x1 >= 1; 1 x2 >= 1;", "one item"},
                                                        {"min: 1 x1;\nmin: 1 x2;", "second objective"},
                                                        {"min: 9999999999999999999999 x1;", "limit of 2^62"}}) {
    expect_failure({"certify", folder.file("in.opb", text)}, 2, message);
  }
  const std::string program = folder.file("in.opb", "1 x1 1 x2 >= 1;\n");
  for (const char* const flag : {"--presolve", "--break-symmetries"}) {
    expect_failure({"certify", program, flag, "-a"}, 2, "would change the count");
  }
  expect_failure({"solve", folder.file("m.fzn", "solve satisfy;"), "--presolve"}, 2, "is for 0-1 programs");
  expect_failure({"presolve", program, "--reduced", program}, 2, "would be overwritten");
}

struct ReductionCase {
  std::string program, fires, wrong, refusal;
};

TEST(ZeroOne, EachReductionFiresAndIsRefusedWhenWrong) {
  const std::vector<ReductionCase> cases = {
      {"3 x1 1 x2 1 x3 >= 3;", "fix x1", "fix x2", "propagation does not refute ~x2"},
      {"1 x1 1 x2 >= 1;\n1 x1 1 ~x2 >= 1;\n1 ~x1 1 x3 1 x4 >= 1;\n1 ~x3 1 ~x4 1 x2 >= 1;", "probe x1", "probe x3",
       "does not refute ~x3"},
      {"min: 1 x1 1 x2 1 x3 5 x4;\n1 ~x1 1 x2 >= 1;\n1 x1 1 x3 >= 1;\n1 ~x2 1 x4 >= 1;\n1 ~x3 1 x4 >= 1;\n1 ~x4 1 x2 1 "
       "x3 >= 1;",
       "probe x4 x1", "probe x2 x1", "does not refute ~x2 and ~x1"},
      {"min: -1 x1 1 x2;\n1 x1 1 x2 >= 1;", "dual x1", "dual x2", "it makes the objective worse"},
      {"min: 99999999999999999999 x1;\n1 ~x1 1 x2 >= 1;", "dual ~x1", "dual ~x2", "it can break row 1"},
      {"min: 1 x1 2 x2 1 x3;\n1 x1 1 x2 1 x3 = 1;\n2 x1 1 x2 1 ~x3 >= 1;", "dominated ~x1 ~x2", "dominated x1 x2",
       "x2 is not as good"},
      {"min: 2 x1 3 x2 1 x3;\n1 x1 -1 x2 = 0;\n1 x2 1 x3 >= 1;", "equate x2 x1", "equate x3 ~x1",
       "does not refute x3 and x1"},
      {"min: 1 x1 1 x2 1 x3;\n5 x1 2 x2 2 x3 >= 4;", "tighten 1", "", ""},
      {"min: 1 x1 1 x2 1 x3;\n3 x1 3 x2 3 x3 >= 2;\n2 x1 2 x2 2 x3 >= 3;", "redundant 1 2", "redundant 2 1",
       "row 1 does not imply row 2"},
      {"1 x1 1 x2 1 x3 1 x4 = 2;\n1 x5 1 x6 1 x7 1 x8 = 2;", "symmetry x1 x2 x2 x1",
       "order x1 x2\nreduction symmetry x2 x5 x5 x2", "the image of row 1 is not a row"},
  };
  const Workspace folder;
  for (const ReductionCase& row : cases) {
    SCOPED_TRACE(row.fires);
    const std::string program = folder.file("in.opb", row.program), scaffold = folder / "in.scaffold";
    ASSERT_TRUE(run_putlog({"presolve", program, "--reduced", folder / "out.opb", "-o", scaffold, "--break-symmetries"})
                    .succeeded());
    const std::string text = run_putlog({"inspect", scaffold, "--text"}).output;
    EXPECT_THAT(text, HasSubstr(fmt::format("\nreduction {}\n", row.fires)));
    EXPECT_EQ(certify_json({folder.file("in.txt", text), "-o", folder / "run"})["status"], "reduced");
    EXPECT_EQ(folder.read("run.reduced.opb"), folder.read("out.opb"));
    if (row.wrong.empty()) continue;
    const std::string wrong =
        fmt::format("putlog scaffold 2\nmodel \"in.opb\"\nreduction {}\n{}reduction output\nconclusion unknown\n",
                    row.wrong, row.wrong.starts_with("order") ? "" : "reduction substitute\n");
    expect_failure({"certify", folder.file("wrong.txt", wrong)}, 1, row.refusal);
  }
}

TEST(ZeroOne, RefusesReductionsOutOfPlaceAndCountsAfterThem) {
  const Workspace folder;
  folder.file("in.opb", "1 x1 1 x2 >= 1;\n");
  const auto scaffold = [&](const std::string& rest) {
    return folder.file("run.txt", "putlog scaffold 2\nmodel \"in.opb\"\n" + rest);
  };
  expect_failure({"certify", scaffold("reduction tighten 2\nconclusion unknown\n")}, 2, "reduction 1: a row is not");
  expect_failure({"certify", scaffold("reduction dual x1\nconclusion unknown\n")}, 2, "`substitute` must follow");
  expect_failure({"certify", scaffold("reduction order x1\nreduction symmetry x1 x2\n")}, 2, "not a permutation");
  expect_failure(
      {"certify", scaffold("reduction tighten 1\nsolution x1==1 x2==1\nconclusion all_solutions 1 from 1\n")}, 1,
      "reductions may have removed some");
}

TEST(ZeroOne, OpensTheSampleOfFormat2AndMapsASolutionBack) {
  const Workspace folder;
  const std::string sample = source_folder / "tests/recovery/samples/depots.scaffold";
  EXPECT_EQ(certify_json({sample, "-o", folder / "run"})["status"], "reduced");
  const std::string solution = folder.file("out.txt", run_putlog({"solve", folder / "run.reduced.opb"}).output);
  EXPECT_THAT(run_putlog({"postsolve", sample, solution}).output, HasSubstr("road = 1;\n"));
  expect_failure({"postsolve", sample, folder.file("out.txt", "v north\n")}, 2, "gives no value");
}

TEST(ZeroOne, BreaksTheSymmetriesOfTwentyPigeonholes) {
  constexpr int holes = 20;
  std::string text;
  for (int pigeon = 0; pigeon <= holes; ++pigeon) {
    for (int hole = 0; hole < holes; ++hole) text += fmt::format("1 p{}_{} ", pigeon, hole);
    text += ">= 1;\n";
  }
  for (int hole = 0; hole < holes; ++hole) {
    for (int pigeon = 0; pigeon <= holes; ++pigeon) {
      for (int other = 0; other < pigeon; ++other)
        text += fmt::format("1 ~p{0}_{2} 1 ~p{1}_{2} >= 1;\n", other, pigeon, hole);
    }
  }
  const Workspace folder;
  EXPECT_EQ(certify_json({folder.file("in.opb", text), "--break-symmetries"})["status"], "unsat");
}

/// Half of them are closed under a permutation of the literals. The oracle shares no code with the library.
class RandomProgram {
 public:
  explicit RandomProgram(std::uint64_t seed) : dice_(seed, 0), size_(dice_.between(3, 9)) {
    Numbers image;
    for (Number var = 1; var <= size_; ++var)
      image.insert(image.begin() + dice_.between(0, var - 1), dice_.chance(15) ? -var : var);
    const bool is_symmetric = dice_.chance(50);
    const auto orbit = [&](const Sum& first) {
      std::vector<Sum> sums;
      for (Sum sum = first; sums.empty() || (is_symmetric && sum != first);) {
        sums.push_back(sum);
        for (auto& [weight, literal] : sum)
          literal = image[static_cast<std::size_t>(std::abs(literal) - 1)] * (literal < 0 ? -1 : 1);
      }
      return sums;
    };
    sign_ = dice_.chance(25) ? 0 : dice_.chance(25) ? -1 : 1;
    for (const Sum& part : orbit(random_sum(is_symmetric ? 2 : size_, 5)))
      objective_.insert(objective_.end(), part.begin(), part.end());
    for (Number count = dice_.between(1, is_symmetric ? 2 : size_); count > 0; --count) {
      const Sum first = random_sum(dice_.between(2, 5), dice_.chance(50) ? 1 : 4);
      const Number degree = value_of(first, dice_.between(0, 511)) - dice_.between(0, 1);
      const bool is_equation = dice_.chance(20);
      for (const Sum& sum : orbit(first)) rows_.push_back({sum, is_equation, degree});
    }
    zeros_.assign(dice_.chance(15) ? 30 : 0, '0');
  }

  std::string text() const {
    std::string text = sign_ == 0 ? "" : (sign_ > 0 ? "min: " : "max: ") + text_of(objective_, "") + ";\n";
    for (const auto& [sum, is_equation, degree] : rows_) {
      text += fmt::format("{}{} {}{};\n", text_of(sum, zeros_), is_equation ? "=" : ">=", degree, zeros_);
    }
    return text;
  }

  /// Nothing if it breaks a row, and zero if there is no objective.
  std::optional<Number> objective_at(Number bits) const {
    for (const auto& [sum, is_equation, degree] : rows_) {
      if (const Number value = value_of(sum, bits); is_equation ? value != degree : value < degree) return std::nullopt;
    }
    return sign_ == 0 ? 0 : value_of(objective_, bits);
  }

  std::optional<Number> optimum() const {
    std::optional<Number> best;
    for (Number bits = 0; bits < Number{1} << size_; ++bits) {
      if (const auto value = objective_at(bits); value && (!best || sign_ * *value < sign_ * *best)) best = value;
    }
    return best;
  }

 private:
  using Sum = std::vector<std::pair<Number, Number>>;  // Weights, and literals as signed numbers.

  Sum random_sum(Number length, Number heaviest) {
    Sum sum;
    for (; length > 0; --length)
      sum.emplace_back(dice_.between(1, heaviest) * (dice_.chance(25) ? -1 : 1),
                       dice_.between(1, size_) * (dice_.chance(25) ? -1 : 1));
    return sum;
  }

  static Number value_of(const Sum& sum, Number bits) {
    Number value = 0;
    for (const auto& [weight, literal] : sum)
      value += (bits >> (std::abs(literal) - 1) & 1) == (literal > 0 ? 1 : 0) ? weight : 0;
    return value;
  }

  static std::string text_of(const Sum& sum, const std::string& zeros) {
    std::string text;
    for (const auto& [weight, literal] : sum)
      text += fmt::format("{:+}{} {}x{} ", weight, zeros, literal < 0 ? "~" : "", std::abs(literal));
    return text;
  }

  Instance dice_;
  Number size_, sign_;
  Sum objective_;
  std::vector<std::tuple<Sum, bool, Number>> rows_;
  std::string zeros_;
};

/// Gives a solution of the original: the search's own, or one of the reduced file that is mapped back.
std::optional<Assignment> solve_with_checked_reductions(const Model& model, const Workspace& folder) {
  const bool is_output = opb::is_output(*model.zero_one);
  ScaffoldWriter writer(folder / "run.scaffold", model, "test");
  std::optional<Assignment> solution;
  if (is_output) {
    writer.add({.kind = StepKind::conclusion});
  } else {
    solution = solve(model, {}, &writer).last_solution;
  }
  const Scaffold scaffold(folder / "run.scaffold");
  std::vector<std::string> plain{veripb()};
  std::ranges::copy(elaborate(scaffold, folder / "run", {}).checks.front(), std::back_inserter(plain));
  EXPECT_TRUE(Process(plain).wait().succeeded());
  check_elaborated(scaffold, folder / "run");
  if (!is_output) return solution;
  const Model reduced = read_model(folder / "run.reduced.opb");
  solution = solve(reduced, {}, nullptr).last_solution;
  return solution ? postsolve(model, {"solution", format_solution(reduced, *solution)}) : solution;
}

TEST(ZeroOne, RandomProgramsKeepTheirOptimum) {
  const std::vector<PresolveOptions> modes = {
      {true, false, true}, {false, true, false}, {true, true, false}, {true, true, true}, {}};
  const Workspace folder;
  std::set<opb::Reduction::Kind> fired;
  for (int seed = 0; seed < seeds(150, 1000); ++seed) {
    const RandomProgram program(static_cast<std::uint64_t>(seed));
    const Model given = parse_model({"random.opb", program.text()});
    for (const PresolveOptions& mode : modes) {
      SCOPED_TRACE(fmt::format("seed {}, mode {}:\n{}", seed, &mode - modes.data(), program.text()));
      const Model model = opb::model_of(given.source, presolve(given.zero_one->original, mode));
      for (const opb::Reduction& reduction : opb::reductions_of(model)) fired.insert(reduction.kind);
      std::optional<Assignment> solution;
      ASSERT_NO_THROW(solution = solve_with_checked_reductions(model, folder));
      ASSERT_EQ(solution.has_value(), program.optimum().has_value());
      if (!solution) continue;
      Number bits = 0;
      for (const Output& output : given.outputs)
        bits |= (*solution)[output.vars[0]] << (std::stoi(output.name.substr(1)) - 1);
      ASSERT_EQ(program.objective_at(bits), program.optimum());
    }
  }
  EXPECT_EQ(fired.size(), opb::reduction_shapes.size());
}

}  // namespace
}  // namespace putlog::testing

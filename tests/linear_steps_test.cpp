// Linear steps and definitions: their forms, what is refused, and what recovery finds.
#include <gmock/gmock.h>

#include "harness/program.hpp"
#include "scaffold/putlog.h"
#include "support/input_file.hpp"

namespace putlog::testing {
namespace {

class LinearSteps : public ::testing::Test {
 protected:
  static std::string sample(std::string_view name) { return source_folder / "tests/recovery/samples" / name; }

  std::string changed(std::string_view from, std::string_view to) const {
    std::string text = read_text(sample("triangle.txt"));
    return folder.file("run.txt", text.replace(text.find(from), from.size(), to));
  }

  std::string with_steps(std::string_view model, std::string_view steps) const {
    folder.file("m.fzn", model);
    return folder.file("run.txt", fmt::format("putlog scaffold 3\nedition 2\nmodel m.fzn\n{}", steps));
  }

  static void expect_refusal(const std::string& scaffold, int exit_code, std::string_view message) {
    const ProcessResult result = run_putlog({"certify", scaffold, "--no-trim"});
    EXPECT_EQ(result.exit_code, exit_code) << result.errors;
    EXPECT_THAT(result.errors, ::testing::HasSubstr(message));
  }

  Workspace folder;
};

TEST_F(LinearSteps, BothFormsOfVersionThreeVerifyAndAgree) {
  for (const char* const name : {"triangle.txt", "triangle.scaffold"}) {
    const nlohmann::json report = certify_json({sample(name), "--no-trim"});
    EXPECT_EQ(report["status"], "optimal");
    EXPECT_EQ(report["objective"], 5);
    EXPECT_EQ(report["recovered"]["fallback"], 0);
  }
  const std::string text = run_putlog({"inspect", sample("triangle.scaffold"), "--text"}).output;
  EXPECT_THAT(text, ::testing::HasSubstr("5 linear 1*cost -1*$sum.1 -1*c >= 0 by 1*4 from -1*3\n"));
  EXPECT_EQ(run_putlog({"inspect", sample("triangle.txt"), "--text"}).output, text);
  EXPECT_EQ(run_putlog({"inspect", folder.file("again.txt", text), "--text"}).output, text);
}

TEST_F(LinearSteps, AreTrimmedAndCounted) {
  const auto summary = nlohmann::json::parse(run_putlog({"inspect", sample("triangle.txt"), "--json"}).output);
  EXPECT_EQ(summary["steps"]["linear"], nlohmann::json({{"logged", 5}, {"needed", 4}}));
  EXPECT_EQ(summary["steps"]["definition"]["needed"], 1);
  EXPECT_EQ(summary["rests_on"], nlohmann::json({1, 2, 3, 4}));
}

TEST_F(LinearSteps, AWrongMultiplierOrDegreeIsRefusedWithItsNumber) {
  expect_refusal(changed("by 1*1 1*2", "by 2*1 1*2"), 1,
                 "step 2 is unproven, and may be true: the inequality 1*a 1*b 1*c >= 5");
  expect_refusal(changed("1*c >= 5 by", "1*c >= 6 by"), 1, "step 2 is unproven");
  expect_refusal(changed("divide 2", "divide 3"), 1, "step 2 is unproven");
  expect_refusal(changed("from -1*3", "from 1*3"), 1, "step 5 is unproven");
  expect_refusal(changed("by 1*1 1*2", "by -1*1 1*2"), 1, "step 2 is unproven");
  expect_refusal(changed("[c>=2] >= 4", "[c>=3] >= 4"), 1, "step 6 is unproven");
  expect_refusal(changed("pair>=4", "pair>=5"), 1, "step 7 is unproven");
}

TEST_F(LinearSteps, BadTextIsPlaced) {
  expect_refusal(changed("definition pair", "definition a"), 2, "there is a variable a already");
  expect_refusal(changed("1*a 1*b 1*c >=", "1*a b >="), 2, "run.txt:13:14: expected a term such as 2*x");
  expect_refusal(changed("1*a 1*b 1*c >=", "1*pair >="), 2, "the model has no variable pair");
  expect_refusal(changed("divide 2", "divide 0"), 2, "expected the divisor");
  expect_refusal(changed("pair = 1*a", "pair = 4000000000000000000*a"), 2,
                 "step 3 defines a sum that may pass the limit");
  expect_refusal(changed("1*pair 1*c >= 5", "1*pair 1*c >= 5 by 1*9"), 2, "expected a constraint's number");
}

TEST_F(LinearSteps, RecoveryFindsMissingMultipliers) {
  EXPECT_EQ(certify_json({changed(" by 1*1 1*2 1*3 divide 2", "")})["recovered"]["antecedents"], 1);
  EXPECT_EQ(certify_json({changed("1*cost >= 5 from 1*4 1*5", "1*cost >= 5")})["status"], "optimal");
  EXPECT_EQ(certify_json({changed(">= 4 from 1*2", ">= 4"), "--no-trim"})["status"], "optimal");
  expect_refusal(changed(">= 5 by 1*1 1*2 1*3 divide 2", ">= 6"), 1, "step 2 is unproven");
}

TEST_F(LinearSteps, AddUpClausesConditionsAndNarrowedDomains) {
  constexpr std::string_view model = R"(var 0..9: x; var 0..9: y; var bool: p; var bool: q;
constraint int_lin_le_reif([1, 1], [x, y], 4, p);
constraint bool_clause([p, q], []);
constraint int_le(y, 5);
solve satisfy;)";
  const auto steps = [&](int switch_off) {
    return with_steps(model,
                      fmt::format("1 inference -> y<=5 by 3\n2 linear -1*x -1*y {0}*[p=false] >= -4 by 1*1 from 1\n"
                                  "3 inference p=false -> q=true by 2\n4 linear -1*x -1*y {0}*q >= -4 from 1*2 {0}*3\n"
                                  "solution x==0 y==0 p=true q=true\nconclusion sat\n",
                                  switch_off));
  };
  EXPECT_EQ(certify_json({steps(10), "--no-trim"})["status"], "sat");
  expect_refusal(steps(9), 1, "step 2 is unproven");
}

TEST_F(LinearSteps, CountTheTakersOfOneValue) {
  for (const std::string_view constraint : {"fzn_all_different_int([a, b, c])", "putlog_circuit([a, b, c], -1)"}) {
    const auto steps = [&](int piece, int most) {
      return with_steps(
          fmt::format("var -1..1: a; var -1..1: b; var -1..1: c;\nconstraint {};\nsolve satisfy;", constraint),
          fmt::format(
              "linear -1*[a==0] -1*[b==0] -1*[c==0] >= {} by 1*1:0:{}\nsolution a==0 b==1 c==-1\nconclusion sat\n",
              -most, piece));
    };
    EXPECT_EQ(certify_json({steps(1, 1), "--no-trim"})["status"], "sat");
    expect_refusal(steps(1, 0), 1, "step 1 is unproven");
    expect_refusal(steps(2, 1), 1, "step 1 is unproven");
  }
}

TEST_F(LinearSteps, AreProvedForEachValueOfAVariable) {
  const auto steps = [&](int last_cost) {
    return with_steps("var 1..3: i; var 0..9: cost;\nconstraint array_int_element(i, [4, 2, 7], cost);\nsolve satisfy;",
                      fmt::format("1 inference i==1 -> cost>=4 by 1\n2 inference i==2 -> cost>=2 by 1\n"
                                  "3 inference i==3 -> cost>=7 by 1\n"
                                  "4 linear 1*cost -4*[i==1] -2*[i==2] {}*[i==3] >= 0 from 1 2 3\n"
                                  "solution i==2 cost==2\nconclusion sat\n",
                                  -last_cost));
  };
  EXPECT_EQ(certify_json({steps(7), "--no-trim"})["status"], "sat");
  expect_refusal(steps(8), 1, "step 4 is unproven");
}

TEST_F(LinearSteps, AddUpParities) {
  constexpr std::string_view model = R"(var bool: a; var bool: b; var bool: c; var bool: d;
constraint array_bool_xor([a, b, c]);
constraint array_bool_xor([b, c, d]);
solve satisfy;)";
  const auto steps = [&](std::string_view clause) {
    return with_steps(
        model, fmt::format("linear {} by 1*1 1*2\nsolution a=true b=false c=false d=true\nconclusion sat\n", clause));
  };
  EXPECT_EQ(certify_json({steps("1*a -1*d >= 0"), "--no-trim"})["status"], "sat");
  expect_refusal(steps("1*a 1*d >= 1"), 1, "step 1 is unproven");
}

TEST_F(LinearSteps, TheCApiWritesThem) {
  const std::string path = folder / "run.scaffold";
  const std::string model = folder.file("m.fzn",
                                        "var 0..4: a; var 0..4: b;\nconstraint int_lin_le([-2, -2], [a, b], "
                                        "-7);\nconstraint int_lin_le([1, 1], [a, b], 3);\nsolve satisfy;");
  const std::unique_ptr<putlog_writer, decltype(&putlog_close)> owner(putlog_open(path.c_str(), model.c_str(), nullptr),
                                                                      putlog_close);
  putlog_writer* const writer = owner.get();
  const std::array<putlog_term, 2> terms{{{1, putlog_variable(writer, "a")}, {1, putlog_variable(writer, "b")}}};
  putlog_var sum = 0;
  const putlog_step definition = putlog_definition(writer, terms.data(), terms.size(), &sum);
  const auto bound = [&](std::int64_t sign, std::int64_t value, std::uint32_t constraint, std::int64_t divisor) {
    const putlog_term term{sign, sum};
    const putlog_inequality inequality{&term, 1, nullptr, 0, sign * value};
    const std::array<putlog_multiple, 2> multiples{{{1, 0, constraint, 0}, {sign * divisor, definition, 0, 0}}};
    const putlog_step linear = putlog_linear(writer, &inequality, multiples.data(), multiples.size(), divisor);
    const putlog_atom atom{sum, sign > 0 ? PUTLOG_GE : PUTLOG_LE, value};
    return putlog_inference_from(writer, linear, "sum", nullptr, 0, &atom);
  };
  const std::array bounds{bound(1, 4, 1, 2), bound(-1, 3, 2, 1)};
  putlog_conclude(writer, PUTLOG_UNSAT, 0, bounds.data(), bounds.size());
  ASSERT_STREQ(putlog_error(writer), nullptr);
  const nlohmann::json report = certify_json({path});
  EXPECT_EQ(report["status"], "unsat");
  EXPECT_EQ(report["recovered"]["fallback"], 0);

  putlog_linear(writer, nullptr, nullptr, 0, 1);
  EXPECT_STREQ(putlog_error(writer), "putlog_linear: the inequality is NULL");
}

}  // namespace
}  // namespace putlog::testing

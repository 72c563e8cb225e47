// What grows with a model or a proof, counted in decisions and bytes and never in seconds.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "harness/pipeline.hpp"
#include "harness/program.hpp"
#include "model/read_model.hpp"

namespace putlog::testing {
namespace {

std::string variables(int count, std::string_view domain) {
  std::string text;
  std::vector<std::string> names;
  for (int i = 0; i < count; ++i)
    text += fmt::format("var {}: {};\n", domain, names.emplace_back(fmt::format("x{}", i)));
  return text + fmt::format("array [1..{}] of var int: x = [{}];\n", count, fmt::join(names, ", "));
}

/// One more variable than the domain has values, each less than the next.
std::string chain(int length) {
  std::string text = variables(length + 1, fmt::format("1..{}", length));
  for (int i = 0; i < length; ++i) text += fmt::format("constraint int_lt(x{}, x{});\n", i, i + 1);
  return text + "solve satisfy;";
}

TEST(Growth, OfTheSearchForIndependentCoresIsLinear) {
  const auto decisions_for = [](int pairs) {
    std::string text;
    for (int i = 0; i < pairs; ++i)
      text += fmt::format("h {0} {1} 0\n{2} -{0} 0\n{3} -{1} 0\n", 2 * i + 1, 2 * i + 2, 1 + i % 7, 2 + i % 5);
    const SolveResult result = solve(parse_model({"m.wcnf", text}), {}, nullptr);
    EXPECT_TRUE(result.is_complete);
    return result.statistics.decisions;
  };
  EXPECT_LT(decisions_for(3000), 20 * decisions_for(300));
}

TEST(Growth, PastTheLimitOnRowsIsRefusedWhileReading) {
  const Workspace folder;
  for (const std::string call : {"fzn_all_different_int(x)", "putlog_circuit(x, 1)"}) {
    const std::string model = fmt::format("{}constraint {};\nsolve satisfy;", variables(10'001, "1..10001"), call);
    const ProcessResult result = run_putlog({"certify", folder.file("m.fzn", model)});
    EXPECT_EQ(result.exit_code, 2);
    EXPECT_THAT(result.errors, ::testing::HasSubstr("it takes more rows than the limit of 100000000"));
  }
}

TEST(Growth, OfSegmentsOverWideVariablesStaysNearTheSizeAskedFor) {
  const Workspace folder;
  const nlohmann::json report =
      certify_json({folder.file("m.fzn", chain(12'000)), "--segment-size", "1", "-o", folder / "run"});
  EXPECT_GE(report["segments"], 3);
  for (const std::string& name : folder.names()) {
    if (!name.ends_with(".pbp")) continue;
    EXPECT_LT(file_size(folder / name), 2U << 20) << name;
  }
}

TEST(Growth, OfAProofPastWhatIsHeldInMemoryStillVerifies) {
  for (const bool cuts_if_large : {false, true}) {
    const ElaborateOptions options{.rows = Rows::on_demand, .cuts_if_large = cuts_if_large, .chunk_weight = 1};
    EXPECT_EQ(certify(chain(200), {}, options).answer.status, Status::unsat);
  }
}

}  // namespace
}  // namespace putlog::testing

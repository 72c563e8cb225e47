// Proofs that span many chunks: steps carried between them, deletion, and threads.
#include <gmock/gmock.h>

#include <map>
#include <sstream>

#include "elaborator/elaborate.hpp"
#include "elaborator/plan.hpp"
#include "harness/program.hpp"

namespace putlog::testing {
namespace {

class ManyChunks : public ::testing::Test {
 protected:
  static constexpr std::size_t light = 50'000;

  void SetUp() override {
    const std::string model = source_folder / "corpus/polynomial.mzn", data = folder.file("d.dzn", "radius = 130;");
    ASSERT_TRUE(run_putlog({"solve", model, data, "-o", folder / "run.scaffold"}).succeeded());
    scaffold.emplace(folder / "run.scaffold");
    ASSERT_GT(scaffold->frame_count(), 1U);
    ASSERT_GT(
        plan_chunks(*scaffold, trim(*scaffold, Keeping::needed, 1), surcharges_of(scaffold->model()), light).size(),
        5U);
  }

  Elaborated write(std::string_view base, ElaborateOptions options) const {
    options.chunk_weight = light;
    return elaborate(*scaffold, folder / base, options);
  }

  Workspace folder;
  std::optional<Scaffold> scaffold;
};

TEST_F(ManyChunks, GiveTheSameVerifiedBytesOnAnyNumberOfThreads) {
  write("one", {.jobs = 1});
  write("three", {.jobs = 3});
  EXPECT_TRUE(folder.read("one.pbp") == folder.read("three.pbp"));
  EXPECT_NO_THROW(check_elaborated(*scaffold, folder / "one"));
}

TEST_F(ManyChunks, AreTrimmedHintedAndDeleted) {
  const Elaborated trimmed = write("trimmed", {}), whole = write("whole", {.trim = false});
  EXPECT_LT(trimmed.steps_needed, whole.steps_needed);
  EXPECT_NO_THROW(check_elaborated(*scaffold, folder / "whole"));

  std::map<std::string, int> rules;
  std::istringstream lines(folder.read("trimmed.pbp"));
  for (std::string line; std::getline(lines, line);) {
    ++rules[line.substr(0, line.find(' '))];
    if (line.starts_with("rup")) {
      ASSERT_NE(line.find(" : "), std::string::npos) << line;
    }
  }
  EXPECT_GT(rules["del"], 0);
  EXPECT_EQ(rules["soli"], 1);
  EXPECT_EQ(rules["a"], 0);
}

}  // namespace
}  // namespace putlog::testing

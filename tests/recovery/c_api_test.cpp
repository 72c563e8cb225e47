// The C API, and its tutorial, whose commands are read from the manual and run against the installed package.
#include <gmock/gmock.h>

#include <ranges>

#include "harness/program.hpp"
#include "scaffold/putlog.h"
#include "support/input_file.hpp"

namespace putlog::testing {
namespace {

/// The fenced blocks of one language in the tutorial's section.
std::vector<std::string> tutorial_blocks(const std::string& language) {
  const std::string page = read_text(source_folder / "docs/solver-authors.md"), fence = "```" + language + "\n";
  const std::size_t start = page.find("\n## Tutorial"), end = page.find("\n## ", start + 1);
  std::vector<std::string> blocks;
  for (std::size_t at = page.find(fence, start); at < end; at = page.find(fence, at)) {
    at += fence.size();
    blocks.push_back(page.substr(at, page.find("```", at) - at));
  }
  return blocks;
}

TEST(Tutorial, EndsInVerifiedAndThenFindsThePlantedBug) {
  const Workspace folder;
  std::filesystem::create_directory_symlink(program.parent_path(), folder / "build");
  std::filesystem::create_directory_symlink(source_folder / "docs", folder / "docs");
  std::string script = "set -e; cd \"$1\"; export TMPDIR=$1\n";
  for (const std::string& block : tutorial_blocks("sh")) script += block;
  const ProcessResult result = Process({"bash", folder.file("tutorial.sh", script), folder.path()}).wait();

  EXPECT_EQ(result.exit_code, 1);
  EXPECT_THAT(result.output, ::testing::HasSubstr("% VERIFIED: there are exactly 92 solutions"));
  EXPECT_THAT(result.errors, ::testing::ContainsRegex("is false: .*\\(rule attack\\)"));
  const std::vector<std::string> shown = tutorial_blocks("text");
  ASSERT_EQ(shown.size(), 2U);
  EXPECT_THAT(result.output, ::testing::HasSubstr(shown[0]));
  EXPECT_THAT(result.errors, ::testing::HasSubstr(shown[1]));
}

class CApi : public ::testing::Test {
 protected:
  using Writer = std::unique_ptr<putlog_writer, decltype(&putlog_close)>;

  Writer open() const { return {putlog_open(path.c_str(), model.c_str(), nullptr), putlog_close}; }

  Workspace folder;
  std::string path = folder / "run.scaffold";
  std::string model = source_folder / "tests/recovery/samples/jobs.fzn";
};

TEST_F(CApi, WritesEveryKindOfStep) {
  const Writer owner = open();
  putlog_writer* const writer = owner.get();
  const putlog_var a = putlog_variable(writer, "a"), b = putlog_variable(writer, "b");
  // The last two are one variable, so that `end` is left out although there are as many values as variables.
  const std::array vars = {a, b, putlog_variable(writer, "a_first"), putlog_variable(writer, "a_before")};
  const std::array<std::int64_t, 4> values = {0, 3, 1, 1};
  EXPECT_EQ(putlog_solution(writer, vars.data(), values.data(), vars.size()), 1U);
  const putlog_atom early{putlog_variable(writer, "end"), PUTLOG_LE, 2};
  const putlog_step inference = putlog_inference(writer, 1, nullptr, &early, 1, nullptr);
  putlog_checkpoint(writer);
  EXPECT_EQ(putlog_nogood(writer, &early, 1, &inference, 1), 3U);
  putlog_conclude(writer, PUTLOG_BOUND, 5, nullptr, 0);
  EXPECT_STREQ(putlog_error(writer), nullptr);
  EXPECT_EQ(certify_json({path, "--no-trim"})["status"], "optimal");

  EXPECT_EQ(putlog_nogood(writer, nullptr, 0, nullptr, 0), 0U);
  EXPECT_STREQ(putlog_error(writer), "putlog_nogood: the scaffold is concluded already");
}

TEST_F(CApi, KeepsTheFirstErrorAndLeavesNoFile) {
  const putlog_atom stranger{0, PUTLOG_GE, 1}, huge{1, PUTLOG_GE, INT64_MIN};
  const putlog_step later = 1;
  const std::vector<std::pair<std::function<std::uint32_t(putlog_writer*)>, std::string>> cases = {
      {[](auto* w) { return putlog_variable(w, "c"); }, "has no variable c"},
      {[](auto* w) { return putlog_inference(w, 7, "", nullptr, 0, nullptr); }, "there is no constraint 7"},
      {[](auto* w) { return putlog_solution(w, nullptr, nullptr, 2); }, "an array of 2 items is NULL"},
      {[&](auto* w) { return putlog_nogood(w, &stranger, 1, nullptr, 0); }, "did not come from putlog_variable"},
      {[&](auto* w) { return putlog_nogood(w, &huge, 1, nullptr, 0); }, "passes the limit of 2^62"},
      {[&](auto* w) { return putlog_nogood(w, nullptr, 0, &later, 1); }, "step 1 cites step 1"},
  };
  for (const auto& [call, message] : cases) {
    const Writer writer = open();
    EXPECT_EQ(call(writer.get()), 0U);
    EXPECT_EQ(putlog_conclude(writer.get(), PUTLOG_UNKNOWN, 0, nullptr, 0), 0U);
    EXPECT_THAT(putlog_error(writer.get()), ::testing::HasSubstr(message));
  }
  model = folder / "lost.fzn";
  EXPECT_THAT(putlog_error(open().get()), ::testing::ContainsRegex("putlog_open: .*lost.fzn: cannot read"));
  EXPECT_THAT(folder.names(), ::testing::IsEmpty());
}

}  // namespace
}  // namespace putlog::testing

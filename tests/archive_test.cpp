#include <gmock/gmock.h>

#include "harness/program.hpp"

namespace putlog::testing {
namespace {

TEST(Archive, UnpacksToThePlainCertificate) {
  const Workspace plain, packed;
  certify_json({plain.file("m.fzn", "var 1..3: x :: output_var; solve satisfy;"), "-a", "-o", plain / "run"});
  EXPECT_THAT(run_putlog({"elaborate", plain / "run.scaffold", "--compress", "-o", packed / "run"}).output,
              ::testing::HasSubstr("% to unpack: zstd -d " + (packed / "run.claim.zst").string()));
  ASSERT_THAT(packed.names(),
              ::testing::ElementsAre("run.claim.zst", "run.opb.zst", "run.pbp.zst", "run.solutions.opb.zst",
                                     "run.solutions.pbp.zst", "run.solutions.zst"));
  for (const std::string& name : packed.names()) {
    EXPECT_EQ(Process({"zstd", "-dc", packed / name}).wait().output, plain.read(name.substr(0, name.rfind('.'))));
  }
}

}  // namespace
}  // namespace putlog::testing

// What the real compressors write, whole, in several members, cut short and past the limit.
#include "support/compression.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "harness/program.hpp"
#include "support/error.hpp"
#include "support/input_file.hpp"

namespace putlog::testing {
namespace {

class Compression : public ::testing::TestWithParam<std::string> {
 protected:
  static std::string packed(std::string_view text) { return Process({GetParam(), "-c"}, text).wait().output; }

  static auto is_refused_with(const std::string& message) {
    return ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(message));
  }
};

TEST_P(Compression, JoinsEveryMember) {
  std::string numbers;
  for (int number = 0; number < 50'000; ++number) numbers += fmt::format("{}\n", number);
  EXPECT_TRUE(decode_text(packed("") + packed(numbers) + packed("") + packed("end"), "f") == numbers + "end");
}

TEST_P(Compression, RefusesWhatIsCutShortOrDamaged) {
  const std::string first = packed("var 1..3: x;\n"), both = first + packed("solve satisfy;\n");
  for (std::size_t size = both.size() - 12; size < both.size(); ++size) {
    EXPECT_THAT([&] { decode_text(both.substr(0, size), "f"); }, is_refused_with("cut short")) << size;
  }
  std::string damaged = first;
  damaged[damaged.size() - 3] ^= 1;
  EXPECT_THAT([&] { decode_text(damaged, "f"); }, is_refused_with("data is damaged"));
}

TEST_P(Compression, HoldsTheLimitOverAllMembers) {
  constexpr std::size_t limit = 1 << 20;
  const std::string half = packed(std::string(limit / 2, 'x'));
  EXPECT_EQ(decompress(half + half, limit, "f").size(), limit);
  for (const std::string& more : {packed("x"), half}) {
    const std::string bytes = fmt::format("{0}{0}{1}", half, more);
    EXPECT_THAT([&] { decompress(bytes, limit, "f"); }, is_refused_with("f: expands to more than the limit of 1 MiB"));
  }
}

INSTANTIATE_TEST_SUITE_P(Tools, Compression, ::testing::Values("gzip", "bzip2", "xz", "zstd", "pzstd"));

TEST(CompressedFiles, AreToldFromTextThatStartsAlike) { EXPECT_EQ(decode_text("BZh9 = 1;", "f"), "BZh9 = 1;"); }

TEST(CompressedFiles, MayBePaddedWithZerosOrHaveALongWindow) {
  const Workspace folder;
  folder.file("text", "some text\n");
  ASSERT_TRUE(folder
                  .run("for tool in gzip bzip2; do ($tool <text; head -c 77 /dev/zero) >$tool; done; cat text | zstd "
                       "--long=31 >long")
                  .succeeded());
  for (const char* const name : {"gzip", "bzip2", "long"}) EXPECT_EQ(read_text(folder / name), "some text\n") << name;
  EXPECT_THROW(decode_text(folder.read("gzip") + "more", "gzip"), InputError);
}

TEST(CompressedFiles, AreFoundByABatch) {
  EXPECT_EQ(without_compression_suffix("a.xz/b.opb.BZ2"), "a.xz/b.opb");
  const Workspace folder;
  const ProcessResult result = Process(folder.shell(R"sh(
    mkdir in; for tool in gzip bzip2 xz zstd; do cp "$root/corpus/depots.opb" in/$tool.opb; $tool -q in/$tool.opb; done
    rm in/zstd.opb; putlog batch in -o out)sh"))
                                   .wait();
  EXPECT_THAT(result.output, ::testing::HasSubstr("4 jobs: 4 verified")) << result.errors;
}

}  // namespace
}  // namespace putlog::testing

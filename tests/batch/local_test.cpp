#include <csignal>
#include <fstream>

#include "app/batch/discovery.hpp"
#include "fixture.hpp"
#include "support/sha256.hpp"

namespace putlog::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::IsSupersetOf;
using ::testing::Not;

class Batch : public ::testing::Test {
 protected:
  /// From within the workspace, with scratch space that the test can look into.
  std::vector<std::string> command(std::vector<std::string> words) const {
    create_directory(folder / "tmp");
    words.insert(words.begin(),
                 {"env", "-C", folder.path(), "TMPDIR=" + (folder / "tmp").string(), program, "batch", "-o", "out"});
    return words;
  }
  ProcessResult run(std::vector<std::string> words) const { return Process(command(std::move(words))).wait(); }

  Workspace folder;
  std::filesystem::path out = folder / "out";
};

TEST_F(Batch, MixedJobsResumeAfterSigkillToTheirKnownAnswers) {
  const Outcomes expected = write_mixed_jobs(folder);
  const std::vector<std::string> words = {"in", "--timeout=3", "--jobs=3"};
  {
    const Process killed_at_end_of_scope(command(words));
    ASSERT_TRUE(eventually([&] { return files_under(out / "jobs", ".json").size() >= 20; }));
  }
  EXPECT_EQ(run({"status"}).exit_code, 4);
  const auto before = files_under(out / "jobs", ".json");

  const ProcessResult resumed = run(words);
  EXPECT_EQ(resumed.exit_code, 1) << resumed.errors;
  EXPECT_THAT(resumed.output, HasSubstr("200 jobs: 196 verified, 1 rejected, 2 bad_input, 1 timeout"));
  EXPECT_EQ(outcomes_in(out), expected);
  EXPECT_THAT(files_under(out / "jobs", ".json"), IsSupersetOf(before));
  EXPECT_THAT(run(words).output, HasSubstr("0 to do, 200 done before"));
  EXPECT_TRUE(is_empty(folder / "tmp"));
  EXPECT_THAT(files_under(out, ".pbp"), IsEmpty());

  auto rows = rows_in(out);
  EXPECT_EQ(rows["endless.fzn"]["diagnosis"], "still solving at the time limit of 3 s");
  EXPECT_THAT(rows["broken.fzn"]["diagnosis"].get<std::string>(), HasSubstr("broken.fzn:1:10"));
  EXPECT_THAT(rows["unsound.scaffold"]["diagnosis"].get<std::string>(), HasSubstr("int_lt"));
  const std::string page = folder.read("out/report.html");
  EXPECT_LT(page.find("unsound.scaffold"), page.find("Cactus plot"));
}

TEST_F(Batch, KeepsWhatAnAuditorNeeds) {
  const std::string model = folder.file("a.fzn", halving_model(9));
  ASSERT_EQ(run({"a.fzn", "--keep-proofs"}).exit_code, 0);
  const nlohmann::json row = rows_in(out)["a.fzn"];
  ASSERT_EQ(row["kept"].size(), 4);
  const std::string formula = read_text(out / row["kept"][0]), proof = read_text(out / row["kept"][1]);
  EXPECT_EQ(row["formula"]["sha256"], sha256(formula));
  EXPECT_EQ(row["model"]["sha256"], sha256(halving_model(9)));
  EXPECT_EQ(row["bytes"]["pbp"], proof.size());
  EXPECT_GT(row["bytes"]["peak_memory"], 1 << 20);
  EXPECT_THAT(row["versions"]["veripb"].get<std::string>(), HasSubstr("veripb 3."));
  EXPECT_THAT(Process({veripb(), "--opb", folder.file("a.opb", formula), folder.file("a.pbp", proof)}).wait().output,
              HasSubstr("s VERIFIED BOUNDS 5 <= obj <= 5"));
  EXPECT_EQ(certify_json({out / row["kept"][2], "--model", model})["objective"], 5);

  ASSERT_EQ(run({"a.fzn"}).exit_code, 0);
  EXPECT_THAT(files_under(out, ".zst"), IsEmpty());
}

TEST_F(Batch, RedoesExactlyWhatChanged) {
  folder.file("a.fzn", halving_model(2));
  folder.file("b.mzn", "% include \"a.fzn\";\ninclude \"part.mzn\"; solve maximize x;");
  folder.file("part.mzn", "var 1..4: x;");
  const auto expect_to_do = [&](int count, std::vector<std::string> words) {
    words.emplace_back(".");
    EXPECT_THAT(run(words).output, HasSubstr(fmt::format("{} to do, {} done before", count, 2 - count)));
  };
  expect_to_do(2, {});
  expect_to_do(0, {"--timeout=900", "--jobs=1"});
  folder.file("a.fzn", halving_model(4));
  expect_to_do(1, {});
  folder.file("part.mzn", "var 1..6: x;");
  expect_to_do(1, {});
  EXPECT_EQ(outcomes_in(out), (Outcomes{{"a.fzn", "verified optimal 2"}, {"b.mzn", "verified optimal 6"}}));
  write_file(files_under(out / "jobs", ".json").begin()->first, "{\"verdict\":");
  expect_to_do(1, {});
  expect_to_do(2, {"--memory=1"});
  EXPECT_EQ(rows_in(out)["a.fzn"]["verdict"], "out_of_memory");
  expect_to_do(0, {"--memory=1"});
  expect_to_do(2, {"--memory=1", "--retry"});
  expect_to_do(2, {});
  expect_to_do(2, {"-f"});
}

TEST_F(Batch, AnInterruptedSearchLeavesNoResult) {
  folder.file("endless.fzn", endless_model());
  Process batch(command({"endless.fzn"}));
  ASSERT_TRUE(eventually([&] { return !files_under(folder / "tmp", ".scaffold.partial").empty(); }));
  kill(batch.id(), SIGINT);
  EXPECT_EQ(batch.wait().exit_code, 4);
  EXPECT_EQ(outcomes_in(out), (Outcomes{{"endless.fzn", "unfinished"}}));
  EXPECT_TRUE(is_empty(folder / "tmp"));
}

TEST_F(Batch, ACrashIsOneRowAndMemoryIsWatchedWhileAJobRuns) {
  folder.file("endless.fzn", endless_model());
  folder.file("z.fzn", halving_model(1));
  const auto child_of = [](pid_t parent) {
    pid_t child = 0;
    for (const auto& thread : std::filesystem::directory_iterator(fmt::format("/proc/{}/task", parent)))
      std::ifstream(thread.path() / "children") >> child;
    return child;
  };
  Process batch(command({"endless.fzn", "z.fzn", "--jobs=1"}));
  ASSERT_TRUE(eventually([&] { return !files_under(folder / "tmp", ".scaffold.partial").empty(); }));
  const pid_t job = child_of(child_of(batch.id()));
  ASSERT_GT(job, 0);
  kill(job, SIGUSR1);  // Fatal, and leaves no core file.
  EXPECT_EQ(batch.wait().exit_code, 1);
  EXPECT_EQ(outcomes_in(out), (Outcomes{{"endless.fzn", "crashed"}, {"z.fzn", "verified optimal 1"}}));
  EXPECT_THAT(rows_in(out)["endless.fzn"]["diagnosis"].get<std::string>(),
              HasSubstr("(User defined signal 1) while solving"));

  EXPECT_THAT(run({"endless.fzn", "--memory=2", "--timeout=30"}).output,
              HasSubstr("went over the memory limit of 2 MB"));
}

TEST_F(Batch, TwoRunsAtOnceDoEachJobOnce) {
  create_directory(folder / "in");
  for (int n = 0; n < 10; ++n) folder.file(fmt::format("in/{}.fzn", n), halving_model(n));
  Process first(command({"in"})), second(command({"in"}));
  const ProcessResult one = first.wait(), other = second.wait();
  EXPECT_TRUE(one.succeeded() && other.succeeded()) << one.errors << other.errors;
  EXPECT_THAT(one.output + other.output, HasSubstr("10 to do, 0 done before"));
  EXPECT_THAT(one.output + other.output, HasSubstr("0 to do, 10 done before"));
}

TEST_F(Batch, NamesStayText) {
  const std::vector<std::string> words = {"--", std::string(hostile_name), "-x.fzn", "latin\xE9.fzn"};
  for (std::size_t i = 1; i < words.size(); ++i) folder.file(words[i], halving_model(1));
  EXPECT_EQ(run(words).exit_code, 0);
  EXPECT_EQ(rows_in(out)[std::string(hostile_name)]["name"], hostile_name);
  const std::string table = folder.read("out/results.csv"), page = folder.read("out/report.html");
  EXPECT_THAT(table, HasSubstr("\r\n\"'=a b'\"\"\n$(touch pwned)`id`%j\\<script>.fzn\",verified,"));
  EXPECT_THAT(table, HasSubstr("\r\n\"'-x.fzn\",verified,"));
  EXPECT_THAT(table, HasSubstr("\r\n\"latin\uFFFD.fzn\",verified,"));
  EXPECT_THAT(page, HasSubstr("&lt;script&gt;.fzn"));
  EXPECT_THAT(page, Not(HasSubstr("<script>.fzn")));
  EXPECT_FALSE(exists(folder / "pwned"));
}

TEST_F(Batch, ReadsListsAsWindowsSavesThem) {
  create_directory(folder / "data");
  for (const char* const name : {"data/1.dzn", "data/2.json", "data/notes.md"}) folder.file(name, "");
  const std::filesystem::path list = folder.file(
      "jobs.txt", "\xEF\xBB\xBF# A title\r\n \"a b.opb\" \r\n\r\nm.mzn\r\ndata\r\nm.mzn\tx.dzn\ty.dzn\r\n./a b.opb");
  std::vector<std::string> jobs;
  for (const batch::Job& job : batch::find_jobs({&list, 1})) {
    jobs.emplace_back();
    for (const std::string& file : job.files)
      jobs.back() += relative(std::filesystem::path(file), folder.path()).string() + ';';
  }
  EXPECT_THAT(jobs, ElementsAre("a b.opb;", "m.mzn;data/1.dzn;", "m.mzn;data/2.json;", "m.mzn;x.dzn;y.dzn;"));
}

TEST_F(Batch, RefusesBadUsageAndOtherPeoplesFolders) {
  create_directory(out);
  folder.file("out/results.csv", "mine");
  folder.file("empty.txt", "");
  folder.file("latin.txt", "a.fzn\n\xE9.fzn\n");
  const std::pair<std::vector<std::string>, std::string> cases[] = {
      {{"a.fzn"}, "neither a batch directory nor an empty folder"},     {{"status"}, "not a batch directory"},
      {{"a.dzn"}, "a.dzn: a data file must come after its .mzn model"}, {{"tmp"}, "tmp: this folder holds no model"},
      {{"latin.txt"}, "latin.txt:2:1: this name is not UTF-8"},         {{"empty.txt"}, "name no model or scaffold"},
      {{"a.fzn", "--partition=p"}, "--partition needs --slurm"},
  };
  for (const auto& [words, message] : cases) {
    const ProcessResult result = run(words);
    EXPECT_EQ(result.exit_code, 2);
    EXPECT_THAT(result.errors, HasSubstr(message));
  }
  EXPECT_EQ(folder.read("out/results.csv"), "mine");
}

TEST_F(Batch, OpensADirectoryOfFormatOneAndRefusesALaterOne) {
  copy(source_folder / "tests/batch/format-1", out, std::filesystem::copy_options::recursive);
  EXPECT_EQ(run({"status"}).exit_code, 1);
  EXPECT_EQ(outcomes_in(out), (Outcomes{{"half.fzn", "verified optimal 5"}, {"missing.fzn", "bad_input"}}));
  folder.file("out/batch.json", R"({"putlog_batch": 2})");
  EXPECT_THAT(run({"a.fzn"}).errors, HasSubstr("the batch has format 2"));
}

TEST(BatchOfModels, SharesDataUnlessItIsNamedAfterThem) {
  const Workspace folder;
  const auto jobs = [&] {
    std::vector<std::string> names;
    for (const batch::Job& job : batch::find_jobs(std::array{folder.path()})) {
      names.emplace_back();
      for (const std::filesystem::path file : job.files) names.back() += file.stem();
    }
    return names;
  };
  for (const char* const name : {"a.mzn", "b.mzn", "c.mzn", "a.dzn"}) folder.file(name, "");
  EXPECT_THAT(jobs(), ::testing::ElementsAre("aa", "ba", "ca"));
  create_directory(folder / "b");
  folder.file("b/1.json", "");
  EXPECT_THAT(jobs(), ::testing::ElementsAre("aa", "b1", "c"));
  folder.file("other.dzn", "");
  EXPECT_EQ(jobs().size(), 9U);
}

TEST(BatchOfModels, CertifiesTheWholeCorpus) {
  const Workspace folder;
  const ProcessResult result = Process(folder.shell("putlog batch $root/corpus -o out")).wait();
  EXPECT_EQ(result.exit_code, 0) << result.output << result.errors;
  EXPECT_GT(rows_in(folder / "out").size(), 20U);
}

}  // namespace
}  // namespace putlog::testing

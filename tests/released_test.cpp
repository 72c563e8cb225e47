// What released versions wrote, in tests/released/. Those files never change.
#include <gmock/gmock.h>

#include <fstream>

#include "checker/minizinc/minizinc.hpp"
#include "harness/program.hpp"
#include "support/input_file.hpp"
#include "support/sha256.hpp"

namespace putlog::testing {
namespace {

const std::filesystem::path released = source_folder / "tests/released";

TEST(Released, EachScaffoldKeepsItsAnswerAndItsFormula) {
  const Workspace folder;
  std::ifstream table(released / "expected.tsv");
  table.ignore(1000, '\n');
  std::string name, status, objective, formula;
  std::size_t solutions = 0, assumptions = 0, rows = 0;
  for (; table >> name >> status >> objective >> solutions >> assumptions >> formula; ++rows) {
    SCOPED_TRACE(name);
    const nlohmann::json report = certify_json({released / name, "--no-trim", "-o", folder / "run"});
    EXPECT_EQ(report["status"], status);
    EXPECT_EQ(report["objective"].dump(), objective);
    EXPECT_EQ(report["solutions"], solutions);
    EXPECT_EQ(report["assumptions"].size(), assumptions);
    EXPECT_EQ(report["recovered"]["fallback"], 0);
    EXPECT_EQ(sha256(folder.read("run.opb")), formula);
  }
  EXPECT_EQ(rows, 22U);
}

TEST(Released, EachCertificateStillChecks) {
  std::ifstream table(released / "certificates.tsv");
  table.ignore(1000, '\n');
  std::size_t rows = 0;
  for (std::string base, model, words; std::getline(table >> base >> model >> std::ws, words); ++rows) {
    const ProcessResult result =
        Process({program.string() + "-check", released / model, released / base, "--veripb", veripb()}).wait();
    EXPECT_TRUE(result.succeeded()) << base << ": " << result.errors;
    EXPECT_THAT(result.output, ::testing::HasSubstr("\n% VERIFIED: " + words)) << base;
  }
  EXPECT_EQ(rows, 10U);
}

// A certificate of a MiniZinc model is checked by flattening that again. So before the library changes what some model
// flattens to, a copy of it goes to editions/N, for the edition N that has been released with it. A new predicate, or a
// change of layout, needs only a new digest here.
TEST(Released, EachEditionKeepsItsLibraryOfGlobals) {
  const std::filesystem::path library = MiniZinc(Edition::second).library();
  std::map<std::string, std::string> texts;
  for (const std::filesystem::path& file : std::filesystem::recursive_directory_iterator(
           library, std::filesystem::directory_options::follow_directory_symlink)) {
    // The definitions for evaluating a solution go into no flat model.
    if (file.extension() == ".mzn" && file.parent_path().filename() != "evaluation")
      texts[file.lexically_relative(library)] = read_text(file);
  }
  std::string all;
  for (const auto& [name, text] : texts) all += fmt::format("{}\n{}", name, text);
  EXPECT_EQ(sha256(all), "e2cd7e2b92c1d9b309c01eac0d8b72c4b52768b8fb42b976938d360a814c9890");
}

TEST(Released, AConvertedScaffoldKeepsItsEdition) {
  const Workspace folder;
  ASSERT_TRUE(run_putlog({"inspect", released / "open-unsat.txt", "--binary", folder / "b.scaffold"}).succeeded());
  EXPECT_EQ(certify_json({folder / "b.scaffold"})["status"], "unsat");
}

TEST(Released, ABatchDirectoryOpensAndItsScaffoldsVerify) {
  const Workspace folder;
  copy(released / "batch", folder / "batch", std::filesystem::copy_options::recursive);
  EXPECT_THAT(run_putlog({"batch", "status", folder / "batch"}).output, ::testing::HasSubstr("2 jobs: 2 verified"));
  EXPECT_EQ(certify_json({folder / "batch/jobs/f7/f7c4554bcc752ec26eb0.scaffold"})["objective"], 8);
  copy(released / "edition-2/batch", folder / "later", std::filesystem::copy_options::recursive);
  EXPECT_THAT(run_putlog({"batch", "status", folder / "later"}).output, ::testing::HasSubstr("2 jobs: 2 verified"));
  EXPECT_EQ(certify_json({folder / "later/jobs/9d/9d782ea38c6bedd95f19.scaffold"})["objective"], 5);
}

TEST(Released, EachBundleIsConfirmedByBothCheckers) {
  const Workspace folder;
  for (const auto& [name, optimum] : {std::pair<std::string, std::string>("strip", "5"), {"depots", "12"}}) {
    const std::string line = "% VERIFIED: the optimum is " + optimum + "; the flat model is the bundle's own\n";
    const ProcessResult result = folder.run("name=" + name + R"(; bundle=$root/tests/released/edition-3/$name.putlog
      putlog-check $bundle | tail -1; mkdir $name; tar -xf $bundle -C $name; putlog-verified $name)");
    EXPECT_EQ(result.output, line + line) << result.errors;
  }
}

TEST(Released, AnEditionFromTheFutureIsRefused) {
  const Workspace folder;
  const ProcessResult result = run_putlog({"certify", folder.file("s.scaffold", "putlog scaffold 3\nedition 99\n")});
  EXPECT_EQ(result.exit_code, 2);
  EXPECT_THAT(result.errors, ::testing::HasSubstr("the model was read under edition 99"));
}

}  // namespace
}  // namespace putlog::testing

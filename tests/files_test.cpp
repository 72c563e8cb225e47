// Files as people save them, files past the limits, and proofs as a second checker takes them.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "harness/program.hpp"
#include "scaffold/format.hpp"

namespace putlog::testing {
namespace {

using ::testing::HasSubstr;

class Files : public ::testing::Test {
 protected:
  ProcessResult shell(const std::string& line) const {
    return Process(folder.shell("set -e; samples=$root/tests/recovery/samples; " + line)).wait();
  }

  Workspace folder;
};

TEST_F(Files, PrintedCommandsCanBePastedWhateverTheName) {
  const ProcessResult result = shell(R"sh(
    putlog elaborate "$samples/jobs.scaffold" --compress --output="-it's \$(touch ran) *" >printed
    eval "$(sed -n 's/^% to \(unpack\|check\): //p' printed)"
    test ! -e ran)sh");
  EXPECT_TRUE(result.succeeded()) << result.errors;
  EXPECT_THAT(result.output, HasSubstr("s VERIFIED BOUNDS 5 <= obj <= 5"));
}

TEST_F(Files, GiveTheSameFormulaHoweverTheyAreSaved) {
  // Each makes `run.opb` from the file $f. A 0-1 program is its own formula, tabs and all, so its verdict stands in.
  const std::vector<std::pair<std::string, std::string>> formats = {
      {"$samples/jobs.fzn", "putlog encode $f -o run.opb"},
      {"$root/tests/fuzz/seed.fzn.json", "putlog encode $f -o run.opb"},
      {"$root/corpus/depots.opb", "putlog certify $f | grep VERIFIED >run.opb"},
      {"$samples/jobs.txt", "putlog certify $f -o run"},
      {"$samples/jobs.drcp", "putlog import $f --model jobs.fzn -o run.scaffold; putlog certify run.scaffold -o run"},
  };
  const std::vector<std::string> ways = {
      R"(sed '1s/^/\xEF\xBB\xBF/')",
      R"(sed 's/$/\r/')",
      R"(tr '\n' '\r')",
      "iconv -t UTF-16",
      "iconv -t UTF-16BE",
      R"(sed '/^model/!s/ /\t/')",
      "head -c -1",
      "gzip",
      "bzip2",
      "xz",
      "zstd",
      "iconv -t UTF-16 | gzip",
  };
  for (const auto& [sample, command] : formats) {
    ASSERT_TRUE(shell(fmt::format("cp $samples/jobs.fzn .; f={}; {}; mv run.opb clean", sample, command)).succeeded());
    for (const std::string& way : ways) {
      const ProcessResult result = shell(
          fmt::format(R"(s={}; f=SAVED.${{s##*.}}; f=${{f^^}}; ({}) <"$s" >$f; {}; cmp run.opb clean; rm run.opb)",
                      sample, way, command));
      EXPECT_TRUE(result.succeeded()) << sample << " after " << way << ": " << result.errors;
    }
  }
  const std::string latin = folder.file("l.fzn", "% caf\xE9\nvar 1..3: x :: output_var;\nsolve maximize x;");
  EXPECT_EQ(certify_json({latin})["objective"], 3);
}

TEST_F(Files, PastALimitAreRefusedInLittleMemory) {
  folder.file("deep.fzn", "var 1..2: x :: " + std::string(1'000'000, '['));
  folder.file("deep.json", R"({"solve": {"ann": )" + std::string(1'000'000, '[') + std::string(1'000'000, ']') + "}}");
  folder.file("large.fzn", "var 0..4611686018427387905: x; solve satisfy;");
  folder.file("long.fzn", "array [1..4000000000] of int: a = [1]; solve satisfy;");
  // A zstd frame that claims to hold 2^40 bytes.
  const std::string frame("\x28\xB5\x2F\xFD\xC0\x00\0\0\0\0\0\x01\0\0", 14);
  folder.file("claim.fzn.zst", frame);
  folder.file("claim.scaffold", std::string(scaffold_format::magic) + std::string("\1\0\0\0H\x0E\0\0\0", 9) + frame);
  const std::vector<std::tuple<std::string, int, std::string>> rows = {
      {"putlog certify deep.fzn", 2, "nested deeper than the limit of 200"},
      {"putlog certify deep.json", 2, "nested deeper than the limit of 200"},
      {"putlog certify large.fzn", 2, "limit of 2^62"},
      {"putlog certify long.fzn", 2, "expected 1..1, to match the values"},
      {"putlog certify claim.fzn.zst", 2, "more than the limit of 2048 MiB"},
      {"putlog certify claim.scaffold", 2, "more than the limit of 1024 MiB"},
      {"truncate -s 3G huge.fzn; putlog certify huge.fzn", 3, "cannot map its 3072 MiB: Cannot allocate memory"},
      {"head -c 300M /dev/zero | zstd -1 >fits.fzn.zst; putlog certify fits.fzn.zst", 3, "out of memory"},
  };
  for (const auto& [command, status, message] : rows) {
    const ProcessResult result = shell("ulimit -v 300000; " + command);
    EXPECT_EQ(result.exit_code, status) << command;
    EXPECT_THAT(result.errors, HasSubstr(message));
  }
  EXPECT_THAT(shell("putlog certify huge.fzn").errors, HasSubstr("longer than the limit of 2 GiB"));
}

TEST_F(Files, PastALimitOnLengthAreRefusedBeforeTheyTakeMemory) {
  const std::string script = R"sh(
    large() { seq -f "var 0..$1: x%g;" 15000; echo "constraint ${2//ALL/[$(seq -s, -f x%g 15000)]}; solve satisfy;"; }
    refuse() { (ulimit -v 1000000; putlog encode "$1" -o out.opb 2>&1 || echo "status $?") | grep -o 'limit of [0-9]*\|^status.*'; }
    for call in 'fzn_cumulative(ALL, ALL, ALL, 9)' 'fzn_disjunctive(ALL, ALL)' 'fzn_diffn(ALL, ALL, ALL, ALL)' \
      'fzn_all_different_int(ALL)' 'fzn_nvalue(x1, ALL)' 'putlog_inverse(ALL, 1, ALL, 1)' 'putlog_circuit(ALL, 1)'; do
      large 999999 "$call" >m.fzn; refuse m.fzn
    done
    { echo -n 'array [1..9] of int: a = ['; yes 1, | head -n 100000000; echo '1];'; } | zstd -1 >m.fzn.zst; refuse m.fzn.zst)sh";
  std::string expected;
  for (int refusal = 0; refusal < 8; ++refusal) expected += "limit of 100000000\nstatus 2\n";
  EXPECT_EQ(shell(script).output, expected);
}

TEST_F(Files, ThatAreEmptyAreRefusedAsSuch) {
  for (const char* const name : {"m.fzn", "m.opb", "m.cnf", "m.mzn"}) {
    const ProcessResult result = run_putlog({"certify", folder.file(name, " \n")});
    EXPECT_EQ(result.exit_code, 2);
    EXPECT_THAT(result.errors, ::testing::EndsWith(fmt::format("{}: the model is empty\n", name)));
  }
}

TEST_F(Files, WithWindowsLineEndsWarnOfNothing) {
  folder.file("part.mzn", "var 1..4: w;\r\n");
  folder.file("whole.mzn", "include \"part.mzn\";\r\nsolve maximize w;\r\n");
  const ProcessResult result = folder.run("putlog certify whole.mzn");
  EXPECT_EQ(result.errors, "");
  EXPECT_EQ(last_line_of(result.output), "% VERIFIED: the optimum is 4");
}

TEST_F(Files, UnderOneBaseBelongToOneRunAtATime) {
  folder.file("m.fzn", "var 1..3: x :: output_var; solve maximize x;");
  ASSERT_TRUE(folder.run("putlog solve m.fzn -o s.scaffold").succeeded());
  {
    const BaseLock other_run(folder / "run");
    for (const char* const command : {"certify m.fzn", "elaborate s.scaffold", "explain m.fzn"}) {
      const ProcessResult result = folder.run(fmt::format("putlog {} -o run", command));
      EXPECT_EQ(result.exit_code, 3);
      EXPECT_EQ(result.errors, "putlog: run: another process is writing it\n");
    }
  }
  EXPECT_TRUE(
      folder.run("putlog certify m.fzn -o run && putlog certify m.fzn -o run && test ! -e run.lock").succeeded());
}

TEST_F(Files, ATextScaffoldTakesAMovedModelFromTheOption) {
  EXPECT_THAT(shell("cp $samples/jobs.txt .; putlog certify jobs.txt").errors, HasSubstr("there is no file jobs.fzn"));
  EXPECT_THAT(shell("putlog certify jobs.txt --model $samples/jobs.fzn").output, HasSubstr("the optimum is 5"));
}

TEST_F(Files, EachKindOfProofCanBeRewrittenForCakePB) {
  const std::string all_differ =
      "include \"globals.mzn\"; array [1..4] of var 1..4: x; constraint all_different(x) /\\ x[1] * x[2] != 6;\n";
  const std::string impossible = all_differ + "constraint x[1] * x[2] = 5 * x[3];";
  const std::string corpus = source_folder / "corpus", samples = source_folder / "tests/recovery/samples";
  const std::vector<std::pair<std::vector<std::string>, std::string>> rows = {
      {{folder.file("sat.mzn", all_differ)}, "sat"},
      {{folder / "sat.mzn", "-a"}, "all_solutions"},
      {{folder.file("unsat.mzn", impossible)}, "unsat"},
      {{folder.file("infeasible.mzn", impossible + "solve minimize x[1];")}, "unsat"},
      {{corpus + "/workshop.mzn", "--readable", "--no-trim"}, "optimal"},
      {{corpus + "/bicycle.mzn"}, "optimal"},
      {{corpus + "/salesperson.mzn", folder.file("d.dzn", "towns = 7;")}, "optimal"},
      {{corpus + "/depots.opb"}, "optimal"},
      {{corpus + "/depots.opb", "--presolve", "--break-symmetries"}, "optimal"},
      {{samples + "/jobs.txt"}, "optimal"},
      {{samples + "/jobs.scaffold", "--salvage"}, "bounds"},
  };
  for (auto [arguments, status] : rows) {
    SCOPED_TRACE(arguments.front());
    arguments.insert(arguments.end(), {"-o", folder / "run"});
    EXPECT_EQ(certify_json(arguments)["status"], status);
    for (const std::string base : {folder / "run", folder / "run.solutions"}) {
      if (base.ends_with(".solutions") && status != "all_solutions") continue;
      const ProcessResult first =
          Process({veripb(), "--elaborate", folder / "kernel.pbp", base + ".opb", base + ".pbp"}).wait();
      EXPECT_TRUE(first.succeeded()) << first.errors;
      EXPECT_THAT(first.output, HasSubstr("s VERIFIED"));
      const ProcessResult second = Process({veripb(), base + ".opb", folder / "kernel.pbp"}).wait();
      EXPECT_EQ(second.output + second.errors, first.output);
    }
  }
}

TEST_F(Files, AProofOfPresolvingCanBeRewrittenForCakePB) {
  const std::string script =
      "putlog presolve $root/corpus/depots.opb --reduced out.opb -o run.scaffold; putlog elaborate run.scaffold; '" +
      veripb().string() + "' --elaborate kernel.pbp run.opb run.pbp run.reduced.opb";
  const ProcessResult result = shell(script);
  EXPECT_TRUE(result.succeeded()) << result.errors;
  EXPECT_THAT(result.output, HasSubstr("s VERIFIED OUTPUT EQUIOPTIMAL"));
}

}  // namespace
}  // namespace putlog::testing

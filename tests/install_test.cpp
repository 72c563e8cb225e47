// putlog installed away from its sources, from the build folder and from the package, and run by MiniZinc.
#include <gmock/gmock.h>

#include "harness/program.hpp"

namespace putlog::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class Installed : public ::testing::Test {
 protected:
  Installed() {
    folder.file("m.mzn", R"(include "globals.mzn"; int: n; array [1..3] of var 1..n: x;
      constraint all_different(x); solve minimize sum(x); output ["total \(sum(x))\n"];)");
    folder.file("d.dzn", "n = 5;");
  }

  /// Runs in the workspace, with whatever is installed under usr/ there.
  ProcessResult shell(const std::string& script) const {
    const std::string start = R"(set -e
      export PATH=$PWD/usr/bin:${PATH//"$build:"/} MZN_SOLVER_PATH=$PWD/usr/share/minizinc/solvers
      install() { cmake --install "$build" --prefix usr >/dev/null; }
    )";
    return Process(folder.shell(start + script)).wait();
  }

  std::string output_of(const std::string& script) const {
    const ProcessResult result = shell(script);
    EXPECT_TRUE(result.succeeded()) << script << ": " << result.errors;
    return result.output;
  }

  Workspace folder;
};

TEST_F(Installed, ThePackageCertifiesAndHoldsTheCApi) {
  output_of(R"(cpack --config "$build/CPackConfig.cmake" -B . && dpkg-deb --extract putlog_*.deb .)");
  EXPECT_THAT(output_of("dpkg-deb --field putlog_*.deb Depends"), HasSubstr("libzstd1"));
  EXPECT_THAT(output_of("usr/bin/putlog certify m.mzn d.dzn"), HasSubstr("% VERIFIED: the optimum is 6"));
  EXPECT_EQ(output_of("minizinc --solver putlog m.mzn d.dzn"), "total 6\n----------\n==========\n");
  EXPECT_THAT(
      output_of(
          "echo '+1 x1 >= 1 ;' >m.opb; usr/bin/putlog certify m.opb -o run; env -i usr/bin/putlog-verified m.opb run"),
      ::testing::EndsWith("solution\n% VERIFIED: there is a solution\n"));
  EXPECT_THAT(output_of("env -i usr/bin/putlog certify m.opb"), HasSubstr("% VERIFIED: there is a solution"));
  EXPECT_THAT(
      output_of("find usr"),
      AllOf(HasSubstr("include/putlog.h"), HasSubstr("libputlog.so"), HasSubstr("licences/coinor-libclp-dev/copyright"),
            HasSubstr("licences/veripb/veripb-3.0.2/"), HasSubstr("licences/lean/LICENSE")));
}

TEST_F(Installed, MiniZincPassesOnOurFlags) {
  EXPECT_THAT(output_of("install; minizinc --solver putlog m.mzn d.dzn --certify"),
              AllOf(HasSubstr("total 6\n"), HasSubstr("% VERIFIED: the optimum is 6")));
  EXPECT_THAT(output_of("minizinc --solver putlog m.mzn d.dzn --certify --json-stream --statistics"),
              HasSubstr(R"("verified": true, "verdict": "the optimum is 6")"));
  EXPECT_THAT(output_of("minizinc --solver putlog m.mzn d.dzn --scaffold 'a run'"), Not(HasSubstr("VERIFIED")));
  EXPECT_EQ(certify_json({folder / "a run"})["objective"], 6);
  EXPECT_THAT(output_of("minizinc --solver putlog m.mzn -D n=2 --scaffold both --certify"),
              AllOf(HasSubstr("=====UNSATISFIABLE====="), HasSubstr("% VERIFIED: there is no solution")));
  EXPECT_EQ(certify_json({folder / "both"})["status"], "unsat");

  const ProcessResult unchecked = shell("VERIPB=false minizinc --solver putlog m.mzn d.dzn --scaffold both --certify");
  EXPECT_FALSE(unchecked.succeeded());
  EXPECT_THAT(unchecked.output, Not(HasSubstr("VERIFIED")));
}

TEST_F(Installed, TheManPageAndTheCompletionKnowTheOptions) {
  const ProcessResult page = shell("install; LC_ALL=C MANWIDTH=200 man --warnings -l usr/share/man/man1/putlog.1");
  EXPECT_THAT(page.output,
              AllOf(HasSubstr("putlog certify MODEL"), ::testing::ContainsRegex("-j, --jobs N\\s+Elaborate")));
  EXPECT_EQ(page.errors, "");
  EXPECT_EQ(output_of(R"(source usr/share/bash-completion/completions/putlog
    offers() { COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)); _putlog putlog "${!#}"; echo "${COMPREPLY[*]}"; }
    offers putlog cer; offers putlog certify m.mzn --no-t)"),
            "certify\n--no-trim\n");
}

TEST_F(Installed, AMissingOrOldToolComesWithTheCommandThatInstallsIt) {
  output_of(R"(install; putlog flatten m.mzn d.dzn -o m.fzn; mkdir old; rm -r usr/libexec
    printf '#!/bin/sh\necho "Running VeriPB version 2.2.2"; exit 1' >old/veripb
    printf '#!/bin/sh\necho "MiniZinc to FlatZinc converter, version 2.1.7"; exit 1' >old/minizinc; chmod +x old/*)");
  const std::vector<std::pair<std::string, std::string>> rows = {
      {"usr/bin/putlog certify m.fzn",
       "cannot find VeriPB; install it with `CARGO_PROFILE_RELEASE_OVERFLOW_CHECKS=true cargo install veripb"},
      {"PATH=old usr/bin/putlog certify m.fzn",
       "is VeriPB 2.2.2, and putlog needs 3.0.2 or later; install it with `CARGO"},
      {"usr/bin/putlog solve m.mzn", "needs MiniZinc; install it with `sudo apt-get install minizinc`"},
      {"PATH=old usr/bin/putlog solve m.mzn",
       "is MiniZinc 2.1.7, and putlog needs 2.6.0 or later; install it with `sudo"},
  };
  for (const auto& [command, message] : rows) {
    const ProcessResult result = shell("env -i " + command);
    EXPECT_EQ(result.exit_code, 3) << command;
    EXPECT_THAT(result.errors, HasSubstr(message));
  }
  EXPECT_THAT(output_of(R"(mkdir -p .cargo/bin; ln -s "$VERIPB" .cargo/bin/veripb
    env -i HOME="$PWD" usr/bin/putlog certify m.fzn)"),
              HasSubstr("% VERIFIED"));
}

}  // namespace
}  // namespace putlog::testing

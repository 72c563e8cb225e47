// putlog-check: the auditor's program. It holds no solver, reads no scaffold, and links only what is trusted.
#include <getopt.h>

#include <cstdio>

#include "checker/check.hpp"
#include "model/solutions.hpp"
#include "support/leftovers.hpp"
#include "support/program.hpp"

namespace putlog {
namespace {

constexpr std::string_view help = R"(Usage: putlog-check MODEL [DATA...] BASE [OPTION...]

Check a certificate that `putlog certify -o BASE` kept, against a formula made afresh from the model.

Options:
  -D, --cmdline-data TEXT     Data for a MiniZinc model, such as "n=4"
  -d, --data FILE             A data file for a MiniZinc model
  -I, --search-dir DIR        Where a MiniZinc model's includes are
      --veripb FILE           The checker (default: $VERIPB, beside this program, then PATH)
      --version               Show the version
  -h, --help                  Show this help

Examples:
  putlog certify model.mzn data.dzn -o run
  putlog-check model.mzn data.dzn run
)";

ExitStatus audit(ModelFiles files, const std::filesystem::path& veripb) {
  const std::filesystem::path base = files.paths.back();
  files.paths.pop_back();
  const Claimed claimed = read_claim(base);
  files.style = claimed.style;
  files.read_standard_input();
  const Subject subject = load_subject(files, claimed.edition);
  const Model& model = *subject.model;
  for (const std::string& warning : model.warnings) print_error(fmt::format("putlog-check: warning: {}\n", warning));
  const Verdict verdict = check(subject, claimed, base, veripb);
  if (verdict.answer.solution) print(format_solution(model, *verdict.answer.solution));
  print(describe_translation(subject, verdict) + describe_subject(subject) + verdict_line(verdict.answer, model));
  return verdict.exit_status();
}

ExitStatus run(int count, char** words) {
  constexpr option options[] = {{"cmdline-data", required_argument, nullptr, 'D'},
                                {"data", required_argument, nullptr, 'd'},
                                {"search-dir", required_argument, nullptr, 'I'},
                                {"veripb", required_argument, nullptr, 'p'},
                                {"version", no_argument, nullptr, 'V'},
                                {"help", no_argument, nullptr, 'h'},
                                {}};
  ModelFiles files;
  std::optional<std::string> veripb;
  for (int letter = 0; (letter = getopt_long(count, words, "D:d:I:h", options, nullptr)) != -1;) {
    switch (letter) {
      case 'D': files.definitions.emplace_back(optarg); break;
      case 'd': files.data.emplace_back(optarg); break;
      case 'I': files.include_folders.emplace_back(optarg); break;
      case 'p': veripb = optarg; break;
      case 'V': print(fmt::format("{}\n", version())); return ExitStatus::done;
      case 'h': print(help); return ExitStatus::done;
      default: throw InputError("see `putlog-check --help`");
    }
  }
  files.paths.assign(words + optind, words + count);
  if (files.paths.size() < 2) throw InputError("expected MODEL [DATA...] BASE; see `putlog-check --help`");
  return audit(std::move(files), find_veripb(veripb));
}

}  // namespace
}  // namespace putlog

int main(int count, char** words) {
  putlog::leftovers::remove_on_signals();
  return putlog::run_program("putlog-check", [&] { return putlog::run(count, words); });
}

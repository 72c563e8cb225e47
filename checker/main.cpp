// putlog-check: the auditor's program. It holds no solver, reads no scaffold, and links only what is trusted.
#include <getopt.h>

#include <cstdio>

#include "checker/audit.hpp"
#include "checker/bundle.hpp"
#include "checker/veripb.hpp"
#include "model/solutions.hpp"
#include "support/leftovers.hpp"
#include "support/program.hpp"

namespace putlog {
namespace {

constexpr std::string_view help = R"(Usage: putlog-check MODEL [DATA...] BASE [OPTION...]
       putlog-check [MODEL [DATA...]] FILE.putlog [OPTION...]

Check a certificate that `putlog certify` kept, with -o BASE or --bundle FILE.putlog, against a formula made afresh from
the model. A bundle can be checked without the model, against the flat model that it holds.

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
  putlog-check model.mzn data.dzn run.putlog
)";

/// The last path names the certificate.
Audit audit(ModelFiles files, const std::optional<std::string>& veripb) {
  const bool has_bundle = !files.paths.empty() && is_bundle(files.paths.back());
  if (files.paths.size() < (has_bundle ? 1 : 2))
    throw InputError("expected MODEL [DATA...] BASE, or FILE.putlog; see `putlog-check --help`");
  const std::filesystem::path certificate = files.paths.back();
  files.paths.pop_back();
  if (!has_bundle) return audit_files(std::move(files), certificate, find_veripb(veripb));
  if (!files.paths.empty()) return audit_bundle(std::move(files), certificate, find_veripb(veripb));
  if (!files.data.empty() || !files.definitions.empty() || !files.include_folders.empty())
    throw InputError("-D, -d and -I are for a model, which goes before the bundle; see `putlog-check --help`");
  return audit_bundle(std::nullopt, certificate, find_veripb(veripb));
}

ExitStatus report(const Audit& audit) {
  const auto& [subject, verdict, notes] = audit;
  for (const std::string& warning : subject.model->warnings)
    print_error(fmt::format("putlog-check: warning: {}\n", warning));
  if (verdict.answer.solution) print(format_solution(*subject.model, *verdict.answer.solution));
  print(describe_translation(subject, verdict) + notes + describe_subject(subject) + verdict_line(verdict, subject));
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
  return report(audit(std::move(files), veripb));
}

}  // namespace
}  // namespace putlog

int main(int count, char** words) {
  putlog::leftovers::remove_on_signals();
  return putlog::run_program("putlog-check", [&] { return putlog::run(count, words); });
}

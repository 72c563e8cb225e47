#include "app/jobs/verified_checker.hpp"

#include "support/process.hpp"

namespace putlog {
namespace {

NotCertified disagreement(const ProcessResult& result) {
  return NotCertified(
      "the two checkers disagree, so one of them or the elaborator has a bug; please report it, with the model and the "
      "files that -o keeps. VeriPB accepted the certificate, and putlog-verified said:\n{}{}",
      result.output, result.errors);
}

/// Some words name things as MiniZinc's user knows them, which putlog-verified cannot: those after a semicolon, and
/// claimed values that have no name in the flat model.
bool says_the_same(const std::string& ours, const std::string& theirs) {
  if (ours.find("the claimed values of") != std::string::npos)
    return theirs.starts_with("% VERIFIED: no solution has ");
  const auto statement_in = [](const std::string& line) { return line.substr(0, line.find_first_of(";\n")); };
  return statement_in(ours) == statement_in(theirs);
}

/// It reads plain files, so it gets the model's text as putlog decoded it.
ProcessResult run_verified_checker(const std::filesystem::path& program, const Model& model,
                                   std::vector<std::string> words, std::size_t jobs, const Poll& poll) {
  const ScratchFolder scratch;
  const std::filesystem::path file = with_suffix(scratch / "run", flat_model_suffix(model));
  write_file(file, model.source.text);
  words.insert(words.begin(), {program, file});
  // Lean would start a thread for each core of the machine, and reserve a gigabyte for each.
  Process process(words, {}, {{fmt::format("LEAN_NUM_THREADS={}", jobs), "LEAN_STACK_SIZE_KB=262144"}});
  constexpr int poll_milliseconds = 100;
  while (!process.ends_within(poll_milliseconds)) {
    if (poll) poll();
  }
  ProcessResult result = process.wait();
  if (result.succeeded()) return result;
  const std::string said = replaced(result.errors, file.native(), model.source.name);
  if (result.signal == 0 && result.exit_code == static_cast<int>(ExitStatus::bad_input))
    throw InputError("{}", said.substr(0, said.find_last_not_of('\n') + 1));
  if (result.signal == 0 && said.starts_with("putlog-verified: ")) throw disagreement(result);
  throw EnvironmentError("putlog-verified gave no verdict: it ended with {}\n{}", result.ending(), said);
}

}  // namespace

std::filesystem::path find_verified_checker() {
  if (const auto beside = find_executable(own_executable().parent_path() / "putlog-verified")) return *beside;
  if (const auto on_path = find_executable("putlog-verified")) return *on_path;
  throw EnvironmentError(
      "cannot find putlog-verified; build it with `scripts/setup --verified`, and then install putlog again");
}

void require_covered(const std::filesystem::path& program, const Model& model) {
  if (translation_of(model)->program() == nullptr) run_verified_checker(program, model, {"--covers"}, 1, {});
}

void confirm_formally(const std::filesystem::path& program, const Subject& subject, const Verdict& verdict,
                      const std::filesystem::path& base, std::size_t jobs, const Poll& poll) {
  const ProcessResult result = run_verified_checker(program, *subject.model, {base}, jobs, poll);
  // At the edge of an assumed range our verdict says less than was claimed and checked.
  Verdict checked = verdict;
  if (verdict.answer.status == Status::sat && verdict.answer.objective) checked.answer = read_claim(base).answer;
  if (!says_the_same(verdict_line(checked, subject), result.output)) throw disagreement(result);
}

void confirm_segments_formally(const std::filesystem::path& program, const Model& model,
                               const std::filesystem::path& base, SegmentId first, SegmentId last, std::size_t jobs) {
  run_verified_checker(program, model,
                       {base, "--segments", std::to_string(index_of(first)), std::to_string(index_of(last))}, jobs, {});
}

}  // namespace putlog

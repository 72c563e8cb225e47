// What has been checked, and the words for it.
#pragma once

#include "checker/claim.hpp"
#include "checker/minizinc/evaluation.hpp"
#include "checker/subject.hpp"
#include "pb/conclusion.hpp"

namespace putlog {

struct Verdict {
  /// As claimed, but for an objective that may be unbounded: of that, only the solution is reported.
  Answer answer;
  /// Of the solutions against a MiniZinc model, if there are both.
  std::optional<Evaluation> evaluation = {};
  std::uint64_t formula_bytes = 0;

  bool is_verified() const { return answer.status != Status::unknown; }
  ExitStatus exit_status() const { return is_verified() ? ExitStatus::done : ExitStatus::unknown; }
};

/// What VeriPB must conclude of the main proof, for the answer to hold.
pb::Conclusion conclusion_of(const Answer& answer, Goal goal);

/// ", assuming that x lies in 0..9", or nothing.
std::string describe_assumed_ranges(const Model& model);
/// "the optimum is 55", with whatever assumptions it depends on.
std::string describe_answer(const Answer& answer, const Model& model);

// Whole lines, each of which starts with `%`.

/// One for each thing that was assumed of the model.
std::string describe_assumptions(const Model& model);
/// The model that a certificate is about, with its SHA-256, and what was assumed of it.
std::string describe_subject(const Subject& subject);
/// How far MiniZinc is trusted, if it took part.
std::string describe_translation(const Subject& subject, const Verdict& verdict);
/// The last line, which is true when read alone.
std::string verdict_line(const Answer& answer, const Model& model);

}  // namespace putlog

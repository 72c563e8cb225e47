// What has been checked, and the words for it.
#pragma once

#include "checker/claim.hpp"
#include "checker/minizinc/evaluation.hpp"
#include "checker/subject.hpp"
#include "encoders/pb/conclusion.hpp"

namespace putlog {

/// One of several, given the optima of those before it.
struct CheckedGoal {
  Subject subject;
  Answer answer;             // It has an objective.
  std::optional<VarId> var;  // In the model that has all the goals, unless it is a constant.
  std::size_t of;            // How many that has.
};

struct Verdict {
  /// As claimed, but for an objective that may be unbounded: of that, only the solution is reported.
  Answer answer;
  /// Of the solutions against the model as the user wrote it, if that is not flat.
  std::optional<Evaluation> evaluation = {};
  std::uint64_t formula_bytes = 0;
  /// Set for an auditor, whose proof may have been written to that end.
  bool veripb_may_be_fooled = false;
  /// The first of a model's goals, which the answer's solution attains.
  std::vector<CheckedGoal> goals = {};

  bool is_verified() const { return answer.status != Status::unknown; }
  ExitStatus exit_status() const { return is_verified() ? ExitStatus::done : ExitStatus::unknown; }
};

/// What VeriPB must conclude of the main proof, for the answer to hold.
pb::Conclusion conclusion_of(const Answer& answer, Goal goal);

/// ", assuming that x lies in 0..9", or nothing.
std::string describe_assumed_ranges(const Model& model);
/// What else qualifies the claim that something has no solution, each after a semicolon.
std::string describe_caveats(const Model& model);
/// "the optimum is 55", and then all that a reader must know to take that rightly.
std::string describe_answer(const Answer& answer, const Subject& subject);
/// The same, or what was checked of the goals.
std::string describe_answer(const Verdict& verdict, const Subject& subject);

// Whole lines, each of which starts with `%`.

/// One for each thing that was assumed of the model.
std::string describe_assumptions(const Model& model);
/// The model that a certificate is about, with its SHA-256, and what was assumed of it.
std::string describe_subject(const Subject& subject);
/// How far MiniZinc or another translator is trusted, if one took part.
std::string describe_translation(const Subject& subject, const Verdict& verdict);
/// That constraints which the modeller marked as dispensable are held to like any other, if these texts have some.
std::string describe_dispensable_constraints(std::span<const Source> sources);
/// The last line, which is true when read alone.
std::string verdict_line(const Verdict& verdict, const Subject& subject);

}  // namespace putlog

// Judges the answer that any solver printed. Its solution is completed and checked, and putlog's own search, started
// from there, settles the rest of the claim.
#pragma once

#include "pipeline/certify.hpp"

namespace putlog {

struct Judgement {
  enum class Outcome { confirmed, refuted, undecided };

  Outcome outcome;
  /// "that the optimum is 5".
  std::string claim;
  /// For a refuted claim, in words.
  std::string evidence;
  /// What VeriPB has checked: the claim, the evidence against it, or what was found in the time.
  Certification certification;
};

std::string_view name_of(Judgement::Outcome outcome);

Judgement judge(const SolveJob& job, const Source& printed, const CertifyOptions& options, Observer& observer);

}  // namespace putlog

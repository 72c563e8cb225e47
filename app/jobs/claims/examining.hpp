// Gathers the evidence on the answer that any solver printed. Its solutions are completed, and putlog's own search,
// started from there, settles the rest. What that shows is for the trusted `Judge` to say.
#pragma once

#include "app/jobs/certify.hpp"
#include "checker/judging/judge.hpp"

namespace putlog {

/// Follows the base in the names of the second certificate's files.
inline constexpr std::string_view best_completion_name = "values";

struct Examination {
  Judgement judgement;
  /// What has been checked: the claim, the evidence against it, or what was found in the time.
  Certification certification;
  /// With every output, where the certificate may count on fewer.
  Subject subject = {};
  /// That values without an objective allow none better than the one that was refuted.
  std::optional<Certification> best_completion = {};
  std::vector<std::string> notes = {};
  /// The user's own constraints that the values break, in lines. They are not certified.
  std::vector<std::string> hints = {};
};

Examination examine(const SolveJob& job, Source printed, const CertifyOptions& options, Observer& observer);

}  // namespace putlog

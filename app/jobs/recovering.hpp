// Takes turns between recovery and the elaborator, until a scaffold is elaborated or its faults are known.
//
// Gaps are filled first. The elaborator then says which steps it cannot justify, and recovery either shows each by a
// search or says what is wrong with it. A scaffold with no gap and no such step is elaborated as it stands.
#pragma once

#include "app/jobs/given_scaffold.hpp"
#include "elaborator/elaborate.hpp"
#include "solver/recovery/recover.hpp"

namespace putlog {

/// A line that starts with `%`, or nothing if nothing was recovered.
std::string describe_recovery(const RecoveryCounts& counts);

class Recovering {
 public:
  Recovering(const GivenScaffold& given, const RecoveryOptions& options) : given_(given), options_(options) {}

  // Both throw NotCertified, with the faults in words.

  const Scaffold& fill_gaps();
  Elaborated elaborate(const std::filesystem::path& base, const ElaborateOptions& options);

  const RecoveryCounts& counts() const { return counts_; }
  /// About the steps of the given scaffold, in order.
  const std::vector<Fault>& faults() const { return faults_; }

 private:
  const Scaffold& current() const { return recovered_ ? *recovered_ : given_.binary(); }
  StepId given_step(StepId step) const { return recovered_ ? origins_[step] : step; }
  std::filesystem::path scratch_path(std::string_view name);
  void run_recovery(std::span<const StepId> suspects, bool is_strict);
  void repair(std::vector<StepId> suspects);
  std::vector<StepId> every_unjustified_step(ElaborateOptions options);
  [[noreturn]] void report_faults(std::string_view also = {});

  const GivenScaffold& given_;
  RecoveryOptions options_;
  std::optional<ScratchFolder> scratch_;
  std::unique_ptr<Scaffold> recovered_;
  IdVector<StepId, StepId> origins_;
  RecoveryCounts counts_;
  std::vector<Fault> faults_;
};

}  // namespace putlog

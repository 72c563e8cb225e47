// The whole job: solve, recover, elaborate and check.
#pragma once

#include "app/jobs/recovering.hpp"
#include "app/jobs/solving.hpp"
#include "checker/verdict.hpp"

namespace putlog {

struct CertifyOptions {
  std::filesystem::path veripb;
  /// Where the scaffold and the certificate are kept. Without it, they go with a scratch folder, and the rows are on
  /// demand.
  std::optional<std::filesystem::path> base = {};
  ElaborateOptions elaborating = {};
  RecoveryOptions recovering = {};
  /// Without a base, has the certificate's parts last as long as the `Certification` does.
  bool holds_parts = false;
  /// putlog-verified, if it is to check the certificate too.
  std::optional<std::filesystem::path> verified_checker = {};
};

struct LabelledFault {
  Fault fault;
  TextReader::Label label;
};

/// Where the parts of a certificate are.
struct CertificateFiles {
  std::filesystem::path base;
  std::vector<std::string> suffixes;
  std::shared_ptr<const ScratchFolder> scratch;  // That holds them, unless the user named the base.
};

/// The report on one run of `certify`. The certificate itself is files.
struct Certification {
  struct Seconds {
    double solve = 0, elaborate = 0, check = 0;
  };

  Subject subject;
  /// The model of the scaffold's steps and of the faults, which has any reductions applied.
  std::shared_ptr<const Model> searched = {};
  /// After a rejection it holds the answer that was claimed, if it got that far.
  Verdict verdict = {};
  /// Why the answer is not certified: an unsound step, or a checker that disagrees.
  std::optional<std::string> rejection = {};
  std::vector<LabelledFault> faults = {};
  RecoveryCounts recovered = {};
  Seconds seconds = {};
  std::uint64_t scaffold_bytes = 0, proof_bytes = 0;
  std::size_t segments = 0;
  std::string why_whole = {};                  // Why a proof that should have been cut was not.
  std::optional<CertificateFiles> files = {};  // If they were kept or held.
  bool is_formally_verified = false;
  std::vector<Certification> goals = {};  // Those of the verdict.

  bool is_verified() const { return !rejection && verdict.is_verified(); }
};

/// The options, with what a claim records of how this subject was flattened.
ElaborateOptions about(const Subject& subject, ElaborateOptions options);

Certification certify(const SolveJob& job, const CertifyOptions& options, Observer& observer);
Certification certify(const ScaffoldFiles& files, const CertifyOptions& options, Observer& observer);
/// The scaffold must be about the subject.
Certification certify(const Subject& subject, const GivenScaffold& scaffold, const CertifyOptions& options,
                      Observer& observer);

}  // namespace putlog

// From another solver's log to a scaffold.
#pragma once

#include "solver/recovery/recover.hpp"

namespace putlog {

enum class LogFormat { drcp, chuffed, glasgow };

struct ImportJob {
  /// Without a log, only the solution is claimed.
  std::optional<std::filesystem::path> log;
  /// What the solver printed. Its last solution joins the proof.
  std::optional<std::filesystem::path> printed = {};
  RecoveryOptions recovering = {};
  LogFormat format = LogFormat::drcp;
};

/// How much of a scaffold is the solver's own.
struct Provenance {
  std::uint64_t logged_nogoods = 0;
  std::uint64_t left_out = 0;     // Of those: the ones that could not be read, or as hints could not be shown.
  std::uint64_t own_nogoods = 0;  // Learnt by putlog's search, to show the others.
  RecoveryCounts recovered = {};
};

/// A line that starts with `%`.
std::string describe_provenance(const Provenance& provenance);

Provenance import_log(const ImportJob& job, const std::shared_ptr<const Model>& model,
                      const std::filesystem::path& scaffold);

}  // namespace putlog

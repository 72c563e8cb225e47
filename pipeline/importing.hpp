// From another solver's log to a scaffold.
#pragma once

#include "recovery/recover.hpp"

namespace putlog {

struct ImportJob {
  std::filesystem::path log;
  /// What the solver printed. Its last solution joins the proof.
  std::optional<std::filesystem::path> printed = {};
  RecoveryOptions recovering = {};
};

RecoveryCounts import_log(const ImportJob& job, const std::shared_ptr<const Model>& model,
                          const std::filesystem::path& scaffold);

}  // namespace putlog

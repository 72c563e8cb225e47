// A certificate that someone else made, held against the model that the auditor has in mind.
#pragma once

#include "checker/verdict.hpp"

namespace putlog {

struct Audit {
  Subject subject;
  Verdict verdict;
  std::string notes = {};  // Whole lines.
};

Audit audit_files(ModelFiles model, const std::filesystem::path& base, const std::filesystem::path& veripb);

/// Checks every certificate in it. Without a model, the verdict is about the bundle's own flat model, and says so.
Audit audit_bundle(std::optional<ModelFiles> model, const std::filesystem::path& file,
                   const std::filesystem::path& veripb);

}  // namespace putlog

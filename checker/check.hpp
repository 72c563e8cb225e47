// From a model and a certificate to a verdict. Nothing that a solver or the elaborator wrote is believed: the formula
// and the conclusion are made here, and VeriPB must confirm that conclusion about that formula.
#pragma once

#include "checker/subject.hpp"
#include "checker/verdict.hpp"
#include "checker/veripb.hpp"

namespace putlog {

/// Throws NotCertified unless the files under `base` bear out the claim. A claim of `unknown` needs none of them.
Verdict check(const Subject& subject, const Claimed& claimed, const std::filesystem::path& base,
              const std::filesystem::path& veripb, const OnWait& on_wait = {});

}  // namespace putlog

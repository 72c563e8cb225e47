// Runs putlog-verified on a certificate that putlog-check's code has accepted.
#pragma once

#include "checker/chain.hpp"
#include "checker/verdict.hpp"

namespace putlog {

/// Beside this program, or on PATH.
std::filesystem::path find_verified_checker();

/// Refuses, before any search, a model that it does not cover.
void require_covered(const std::filesystem::path& program, const Model& model);

/// Returns only if it states the same. Two checkers that disagree are NotCertified.
void confirm_formally(const std::filesystem::path& program, const Subject& subject, const Verdict& verdict,
                      const std::filesystem::path& base, std::size_t jobs, const Poll& poll);
/// Likewise for some segments, which gives no verdict.
void confirm_segments_formally(const std::filesystem::path& program, const Model& model,
                               const std::filesystem::path& base, SegmentId first, SegmentId last, std::size_t jobs);

}  // namespace putlog

// The lines of a proof that delete constraints, or keep them for the next segment.
#pragma once

#include <span>
#include <string>

#include "encoders/pb/conclusion.hpp"

namespace putlog::pb {

void append_deletion(std::string& text, std::span<const ProofId> ids);
/// From `first` to `last`, both included. Ids in between may be deleted already.
void append_range_deletion(std::string& text, ProofId first, ProofId last);

/// Moves them to the core, which is what a proof's output is.
void append_keeping(std::string& text, std::span<const ProofId> ids);

/// A row of OPB, in a formula that has variables past those of `formula`, with these names.
void append_row(std::string& text, const Inequality& row, const Formula& formula, std::span<const std::string> names);

}  // namespace putlog::pb

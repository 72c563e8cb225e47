// The lines of a proof that delete constraints.
#pragma once

#include <span>
#include <string>

#include "pb/conclusion.hpp"

namespace putlog::pb {

void append_deletion(std::string& text, std::span<const ProofId> ids);
/// From `first` to `last`, both included. Ids in between may be deleted already.
void append_range_deletion(std::string& text, ProofId first, ProofId last);

}  // namespace putlog::pb

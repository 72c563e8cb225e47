// Cuts a scaffold by the expected size of its proof, from the scaffold alone.
#pragma once

#include "elaborator/expected_size.hpp"
#include "elaborator/trim.hpp"

namespace putlog {

/// The first step of each chunk, and then one past the last step. There is no chunk if no step is needed.
std::vector<StepId> plan_chunks(const Scaffold& scaffold, const Trimmed& trimmed, const Surcharges& surcharges,
                                std::size_t chunk_weight);

/// Quick and rough, since it reads no frame.
std::uint64_t roughly_expected_bytes(const Trimmed& trimmed, const Surcharges& surcharges);

struct SegmentPlan {
  std::vector<StepId> chunks;             // As `plan_chunks` gives them.
  std::vector<std::size_t> first_chunks;  // Of each segment, and then one past the last chunk.
  std::uint64_t expected_bytes = 0;       // Of the whole proof.

  std::size_t size() const { return first_chunks.size() - 1; }
};

SegmentPlan plan_segments(const Scaffold& scaffold, const Trimmed& trimmed, const Surcharges& surcharges,
                          std::size_t chunk_weight, std::uint64_t segment_bytes, std::size_t jobs);

}  // namespace putlog

// Writes a proof as segments, each on one thread. checker/chain.hpp says what a segment must show.
#pragma once

#include "elaborator/chunk.hpp"
#include "elaborator/elaborate.hpp"
#include "elaborator/plan.hpp"

namespace putlog {

/// `better` is the formula's row that the objective is better than the bound, if it has one. Gives the bytes written.
std::uint64_t write_segments(const ChunkContext& context, const SegmentPlan& plan, pb::Line better,
                             const std::filesystem::path& base, const ElaborateOptions& options);

}  // namespace putlog

// Tasks that overlap in pairs all run at the start of the last of them to start, so they cannot demand more than the
// capacity together. That lemma mentions no time, and serves every event about the same tasks.
#pragma once

#include "justifiers/prover/deduction.hpp"

namespace putlog {

/// The tasks are in order, and by the deduction's bounds they demand too much. The lemma is that some pair does not
/// overlap.
Lemma overlap_lemma(const Cumulative& cumulative, const EncodedPart& encoded, std::span<const std::size_t> tasks,
                    Deduction& deduction);

/// The clause that if the one task starts no later than the other, and a third after that, then the one starts no later
/// than the third. The first two may be the same.
pb::Line order_is_transitive(const CumulativeLayout& layout, std::array<std::size_t, 3> tasks, Prover& prover);

}  // namespace putlog

// A linear step about the single values of two variables, proved for each pair of those.
#pragma once

#include "justifiers/prover/prover.hpp"
#include "support/function_ref.hpp"

namespace putlog {

/// `in_case` proves a row about one variable's values where that has one value. Nothing, if the step has no two such
/// variables, or a pair falls short.
std::optional<pb::Line> by_pairs(const Row& claim, std::span<const Lemma> narrowings, Prover& prover,
                                 FunctionRef<pb::Line(const Row&, Atom)> in_case);

}  // namespace putlog

// One job each: given domains in which the part is infeasible, refute the deduction. A justifier finds its argument
// from those domains alone, and leaves the deduction unrefuted if it finds none. Each is in the file of its name.
#pragma once

#include "justifiers/prover/deduction.hpp"

namespace putlog {

/// Clauses, linear relations, parities and maxima need no argument beyond bounds propagation on their rows.
inline void refute(const auto& /*part*/, const EncodedPart& encoded, Deduction& deduction) {
  deduction.settle(encoded.rows);
}

void refute(const Element& element, const EncodedPart& encoded, Deduction& deduction);
void refute(const Product& product, const EncodedPart& encoded, Deduction& deduction);
void refute(const AllDifferent& all_different, const EncodedPart& encoded, Deduction& deduction);
void refute(const Cardinality& cardinality, const EncodedPart& encoded, Deduction& deduction);
void refute(const Table& table, const EncodedPart& encoded, Deduction& deduction);
void refute(const Disjunction& disjunction, const EncodedPart& encoded, Deduction& deduction);
void refute(const Mdd& mdd, const EncodedPart& encoded, Deduction& deduction);
void refute(const Knapsack& knapsack, const EncodedPart& encoded, Deduction& deduction);
void refute(const Cumulative& cumulative, const EncodedPart& encoded, Deduction& deduction);
void refute(const Disjunctive& disjunctive, const EncodedPart& encoded, Deduction& deduction);
void refute(const Circuit& circuit, const EncodedPart& encoded, Deduction& deduction);
void refute(const LargeSum& large, const EncodedPart& encoded, Deduction& deduction);
void refute(const Subgraph& subgraph, const EncodedPart& encoded, Deduction& deduction);

/// By the overload of a stack that the constraint's parts imply together.
void refute_by_stacks(ConstraintId id, Deduction& deduction);

}  // namespace putlog

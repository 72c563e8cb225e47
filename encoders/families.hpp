// How each family is stated as rows. Each is in the file of its name.
//
// The flags and integers that an encoder adds must follow from the model's variables by unit propagation, wherever a
// row depends on them, because a proof's solutions give only the model's own.
#pragma once

#include "encoders/encoder.hpp"

namespace putlog {

Layout encode(const Clause& clause, Encoder& encoder);
Layout encode(const Linear& linear, Encoder& encoder);
Layout encode(const Parity& parity, Encoder& encoder);
Layout encode(const Element& element, Encoder& encoder);
Layout encode(const Maximum& maximum, Encoder& encoder);
Layout encode(const Product& product, Encoder& encoder);
Layout encode(const AllDifferent& all_different, Encoder& encoder);
Layout encode(const Cardinality& cardinality, Encoder& encoder);
Layout encode(const Table& table, Encoder& encoder);
Layout encode(const Disjunction& disjunction, Encoder& encoder);
Layout encode(const Mdd& mdd, Encoder& encoder);
Layout encode(const Knapsack& knapsack, Encoder& encoder);
Layout encode(const Cumulative& cumulative, Encoder& encoder);
Layout encode(const Disjunctive& disjunctive, Encoder& encoder);
Layout encode(const Circuit& circuit, Encoder& encoder);
Layout encode(const LargeSum& large, Encoder& encoder);
Layout encode(const Subgraph& subgraph, Encoder& encoder);

/// One row for each of the values: at most one of the variables takes it.
AllDifferentLayout encode_by_value(const std::vector<VarId>& vars, const Domain& values, Encoder& encoder);

}  // namespace putlog

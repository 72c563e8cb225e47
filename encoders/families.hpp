// How each family is stated as rows. Each is in the file of its name.
//
// The flags and integers that an encoder adds must follow from the model's variables by unit propagation, wherever a
// row depends on them, because a proof's solutions give only the model's own.
#pragma once

#include "encoders/encoding.hpp"

namespace putlog {

Layout encode(const Clause& clause, Encoding& encoding);
Layout encode(const Linear& linear, Encoding& encoding);
Layout encode(const Parity& parity, Encoding& encoding);
Layout encode(const Element& element, Encoding& encoding);
Layout encode(const Maximum& maximum, Encoding& encoding);
Layout encode(const Product& product, Encoding& encoding);
Layout encode(const AllDifferent& all_different, Encoding& encoding);
Layout encode(const Cardinality& cardinality, Encoding& encoding);
Layout encode(const Table& table, Encoding& encoding);
Layout encode(const Disjunction& disjunction, Encoding& encoding);
Layout encode(const Mdd& mdd, Encoding& encoding);
Layout encode(const Knapsack& knapsack, Encoding& encoding);
Layout encode(const Cumulative& cumulative, Encoding& encoding);
Layout encode(const Disjunctive& disjunctive, Encoding& encoding);
Layout encode(const Circuit& circuit, Encoding& encoding);
Layout encode(const LargeSum& large, Encoding& encoding);
Layout encode(const Subgraph& subgraph, Encoding& encoding);

/// One row for each of the values: at most one of the variables takes it.
AllDifferentLayout encode_by_value(const std::vector<VarId>& vars, const Domain& values, Encoding& encoding);

}  // namespace putlog

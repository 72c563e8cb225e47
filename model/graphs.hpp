// Layered graphs: of an automaton, and of the partial sums of an equation.
#pragma once

#include <optional>

#include "model/model.hpp"
#include "support/function_ref.hpp"

namespace putlog {

using AddEdge = FunctionRef<void(Value value, Wide next_state)>;
/// Lists the edges that leave a state before the variable at some place, in order of value.
using Transitions = FunctionRef<void(std::size_t place, Wide state, AddEdge add_edge)>;

/// The graph of the accepted words, without the states that are on no path. Nothing, past `most_edges`.
std::optional<Mdd> unroll(const std::vector<VarId>& vars, Wide start, Transitions transitions,
                          FunctionRef<bool(Wide)> accepts, std::size_t most_edges);

/// A knapsack's equations as one: the first, scaled past all that the second can miss by, plus the second.
struct CombinedEquation {
  Wide scale;
  std::vector<Term> terms;  // Narrow domains first, since the last variable costs no states.
  Wide constant;
};

/// Nothing, if there are too many terms or the sums are too large for dynamic programming.
std::optional<CombinedEquation> combine(const Knapsack& knapsack, const Model& model);

}  // namespace putlog

// How each family of parts enters the engine, as propagators or as clauses. Each is in the file of its name.
#pragma once

#include "model/parts.hpp"
#include "model/reasoning/machines.hpp"
#include "solver/engine/engine.hpp"

namespace putlog::solver {

void post(const Clause& clause, Engine& engine);
void post(const Linear& linear, Engine& engine);
void post(const Parity& parity, Engine& engine);
void post(const Element& element, Engine& engine);
void post(const Maximum& maximum, Engine& engine);
void post(const Product& product, Engine& engine);
void post(const AllDifferent& all_different, Engine& engine);
void post(const Cardinality& cardinality, Engine& engine);
void post(const Table& table, Engine& engine);
void post(const Disjunction& disjunction, Engine& engine);
void post(const Mdd& mdd, Engine& engine);
void post(const Knapsack& knapsack, Engine& engine);
void post(const Cumulative& cumulative, Engine& engine);
void post(const Disjunctive& disjunctive, Engine& engine);
void post(const Circuit& circuit, Engine& engine);
void post(const LargeSum& large, Engine& engine);
void post(const Subgraph& subgraph, Engine& engine);

/// The overloads of a cumulative, and time-table edge-finding.
void post_energy(const Cumulative& cumulative, Engine& engine);
/// The last propagator waits for each change that leaves the tasks less room.
void subscribe_to_tasks(const Cumulative& cumulative, Engine& engine);
/// Overloads, edge-finding and detectable precedences.
void post_workload(Machine machine, Engine& engine);
/// Likewise for the stacks that the constraint's parts imply together.
void post_stacks(const Constraint& constraint, Engine& engine);
/// Whether an equation or a disequality is small enough to be posted value by value.
bool becomes_clauses(const Linear& linear, const Store& store);
/// Domain consistency for a layered graph, which need not outlive the call.
void post_graph(const Mdd& mdd, std::string_view rule, Cost cost, Engine& engine);
/// Removes each fixed value from the other variables, and requires every one of `values` if there are just enough.
void post_distinct_values(const std::vector<VarId>& vars, const Domain& exceptions, const Domain& values,
                          Engine& engine);
/// Domain consistency for "each of these sorted values is taken at most once".
void post_matching(const std::vector<VarId>& vars, std::vector<Value> values, Engine& engine);

}  // namespace putlog::solver

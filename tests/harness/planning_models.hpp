// Seeded models of fixed charges, routes, networks and costs on pairs, each with its optimum by brute force.
#pragma once

#include "harness/instance.hpp"

namespace putlog::testing {

struct PlanningModel {
  std::string flatzinc;
  std::optional<Number> optimum;  // The least cost, if there is a solution.
};

/// Lot sizing with a capacity. A setup is a big M, a reified bound or a reified row.
PlanningModel lot_sizing(std::uint64_t seed, Number periods);
/// A giant tour through copies of the depot. The load is stated in one of four ways, and may start from any value.
/// With `may_skip`, the successors only differ, and a customer that is its own pays a penalty.
PlanningModel routing(std::uint64_t seed, Number customers, Number vehicles, bool may_skip);
/// The cheapest arcs that let flow reach some nodes from the first.
PlanningModel network_design(std::uint64_t seed, Number nodes, Number arcs);
/// Labels, some with holes, whose pairs have costs of either sign by tables and by matrices. Some pairs are forbidden.
/// The labels form a ring, and each has `others` further neighbours. Over five labels, the optimum is not worked out.
PlanningModel labelling(std::uint64_t seed, Number labels, Number values, Number others);

}  // namespace putlog::testing

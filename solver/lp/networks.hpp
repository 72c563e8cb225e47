// The cuts of a network whose arcs carry flow only if they are switched on: some arc must enter each set of nodes that
// has a demand and no supply. The library of globals states trees, paths and connectivity as such flows.
#pragma once

#include "solver/lp/aggregation.hpp"

namespace putlog::solver {

class Networks {
 public:
  /// Each equation over flows, with the coefficients 1 and -1, is a node.
  Networks(std::span<const RowRef> rows, Relaxation& relaxation, const RootBounds& root);

  /// Adds cuts that the relaxation's solution violates. Whether it found any.
  bool cut();

 private:
  enum class NodeId : std::uint32_t { source = 0 };
  enum class ArcId : std::uint32_t {};
  struct Node {
    ExactRow::Multiple equation = {};  // What enters, less what leaves.
    std::vector<ArcId> arcs = {};
    bool has_demand = false;
    std::optional<VarId> demand_switch = {};
  };
  struct Arc {
    VarId var;
    NodeId from = NodeId::source, to = NodeId::source;
    std::optional<VariableBound> limit = {};
    double flow = 0, capacity = 0;
  };

  bool is_flow(const Term& term) const;
  void add_component(const RowRef& first, HashMap<VarId, std::vector<RowRef>>& equations,
                     const HashMap<VarId, VariableBound>& limits);
  std::optional<std::vector<NodeId>> starved_set(NodeId target, double demand);
  RowRef row_for(std::span<const NodeId> set);

  Relaxation& relaxation_;
  const RootBounds& root_;
  IdVector<NodeId, Node> nodes_ = IdVector<NodeId, Node>(1);
  IdVector<ArcId, Arc> arcs_;
  RowSum sum_;
};

}  // namespace putlog::solver

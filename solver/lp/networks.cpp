#include "solver/lp/networks.hpp"

#include <map>
#include <set>

#include "solver/rows/tuning.hpp"

namespace putlog::solver {

Networks::Networks(std::span<const RowRef> rows, Relaxation& relaxation, const RootBounds& root)
    : relaxation_(relaxation), root_(root), sum_(root.domains.model()) {
  HashMap<VarId, VariableBound> limits;
  HashMap<VarId, std::vector<RowRef>> equations;
  std::vector<RowRef> starts;
  for (const RowRef& row : rows) {
    const std::optional<VariableBound> bound = as_variable_bound(row, root.domains);
    if (bound && bound->bounded.coefficient < 0 && bound->switched.coefficient > 0 && row->at_least >= 0 &&
        root.domains.declared(bound->switched.var).lower == 0)
      limits.emplace(bound->bounded.var, *bound);
  }
  const auto is_limited = [&](const Term& term) { return limits.contains(term.var); };
  const auto fits = [&](const Term& term) {
    return is_flow(term) || root.domains.declared(term.var) == Interval{0, 1};
  };
  for (const RowRef& row : rows) {
    if (!row->is_equation || std::ranges::none_of(row->terms, is_limited) || !std::ranges::all_of(row->terms, fits))
      continue;
    starts.push_back(row);
    for (const Term& term : row->terms) {
      if (is_flow(term)) equations[term.var].push_back(row);
    }
  }
  for (const RowRef& row : starts) add_component(row, equations, limits);
}

bool Networks::is_flow(const Term& term) const {
  const Interval declared = root_.domains.declared(term.var);
  return magnitude(term.coefficient) == 1 && declared.lower >= 0 && declared.upper > 1;
}

/// Takes the equations that share flows with this one. Their signs follow from the first, and most nodes are sinks.
void Networks::add_component(const RowRef& first, HashMap<VarId, std::vector<RowRef>>& equations,
                             const HashMap<VarId, VariableBound>& limits) {
  std::vector<ExactRow::Multiple> members{{1, first}};
  std::set<RowRef> seen{first};
  Wide balance = 0;
  for (std::size_t next = 0; next < members.size(); ++next) {
    const auto [sign, row] = members[next];
    Wide demand = row->at_least;
    for (const Term& term : row->terms) {
      if (!is_flow(term)) demand -= term.coefficient;
      const auto found = equations.find(term.var);
      if (found == equations.end()) continue;
      for (const RowRef& other : found->second) {
        const Value own = std::ranges::find(other->terms, term.var, &Term::var)->coefficient;
        if (seen.insert(other).second) members.push_back({-sign * term.coefficient * own, other});
      }
      equations.erase(found);
    }
    balance += demand * sign > 0 ? 1 : demand * sign < 0 ? -1 : 0;
  }
  if (members.size() < 2 || nodes_.size() + members.size() > tuning::most_graph_vertices) return;

  HashMap<VarId, ArcId> arc_of;
  for (const auto& [own_sign, row] : members) {
    const Value sign = balance < 0 ? -own_sign : own_sign;
    Node node{.equation = {sign, row}};
    Wide least_demand = Wide{sign} * row->at_least;
    for (const Term& term : row->terms) {
      if (is_flow(term)) continue;
      sign* term.coefficient > 0 ? void(least_demand -= sign * term.coefficient) : void(node.demand_switch = term.var);
    }
    if (least_demand > 0) node.demand_switch.reset();
    node.has_demand = least_demand > 0 || node.demand_switch;
    const NodeId id = least_demand < 0 ? NodeId::source : nodes_.add(node);
    for (const Term& term : row->terms) {
      if (!is_flow(term)) continue;
      const auto [found, is_new] = arc_of.try_emplace(term.var, arcs_.next_id());
      if (is_new)
        arcs_.push_back(
            {.var = term.var, .limit = limits.contains(term.var) ? std::optional(limits.at(term.var)) : std::nullopt});
      (sign * term.coefficient > 0 ? arcs_[found->second].to : arcs_[found->second].from) = id;
      nodes_[id].arcs.push_back(found->second);
    }
  }
}

/// Sends the demand to the target, along shortest paths that are found backwards. If that fails, gives the nodes that
/// can still reach it, the target first.
std::optional<std::vector<Networks::NodeId>> Networks::starved_set(NodeId target, double demand) {
  for (Arc& arc : arcs_) arc.flow = 0;
  const auto room = [](const Arc& arc, NodeId towards) {
    return arc.to == towards ? arc.capacity - arc.flow : arc.flow;
  };
  const auto other_end = [](const Arc& arc, NodeId end) { return arc.to == end ? arc.from : arc.to; };
  while (demand > tuning::least_efficacy) {
    IdVector<NodeId, std::optional<ArcId>> onward(nodes_.size());
    std::vector<NodeId> reached{target};
    for (std::size_t next = 0; next < reached.size() && !onward[NodeId::source]; ++next) {
      const NodeId node = reached[next];
      relaxation_.charge(1 + nodes_[node].arcs.size() / 8);
      for (const ArcId id : nodes_[node].arcs) {
        const NodeId before = other_end(arcs_[id], node);
        if (before == target || onward[before] || room(arcs_[id], node) <= tuning::tolerance) continue;
        onward[before] = id;
        reached.push_back(before);
      }
    }
    if (!onward[NodeId::source]) return reached;
    const auto along_path = [&](const auto& visit) {
      for (NodeId node = NodeId::source; node != target;) {
        Arc& arc = arcs_[*onward[node]];
        visit(arc, node = other_end(arc, node));
      }
    };
    double sent = demand;
    along_path([&](const Arc& arc, NodeId towards) { sent = std::min(sent, room(arc, towards)); });
    along_path([&](Arc& arc, NodeId towards) { arc.flow += arc.to == towards ? sent : -sent; });
    demand -= sent;
  }
  return std::nullopt;
}

/// With every switch off and the demand on, the sum of the set's equations and its entering limits is impossible.
RowRef Networks::row_for(std::span<const NodeId> set) {
  std::map<VarId, Value> switches;
  const std::optional<VarId> demand = nodes_[set.front()].demand_switch;
  for (const NodeId id : set) {
    sum_.add(nodes_[id].equation.multiplier, nodes_[id].equation.row);
    for (const Arc& arc :
         nodes_[id].arcs | std::views::transform([&](ArcId each) -> const Arc& { return arcs_[each]; })) {
      if (arc.to != id || !arc.limit || std::ranges::count(set, arc.from) > 0) continue;
      sum_.add(1, arc.limit->row);
      switches[arc.limit->switched.var] = 1;
    }
    relaxation_.charge(nodes_[id].arcs.size());
  }
  const RowRef sum = sum_.take();
  if (!sum || (demand && !switches.emplace(*demand, -1).second) || switches.empty()) return nullptr;
  const auto cut = std::make_shared<ExactRow>(ExactRow{.at_least = demand ? 0 : 1, .multiples = sum->multiples});
  for (const auto& [var, coefficient] : switches) cut->terms.push_back({coefficient, var});
  Wide slack = -Wide{sum->at_least};
  for (const auto& [coefficient, var] : sum->terms) {
    const Change side = coefficient > 0 ? Change::upper : Change::lower;
    slack += Wide{coefficient} * (switches.contains(var) ? Value{var == demand} : root_.rely_on(var, side, *cut));
  }
  return slack < 0 ? cut : nullptr;
}

bool Networks::cut() {
  for (Arc& arc : arcs_)
    arc.capacity = arc.limit                                 ? relaxation_.value(arc.limit->switched.var)
                   : root_.bound(arc.var, Change::upper) > 0 ? 1
                                                             : 0;
  IdVector<NodeId, bool> is_covered(nodes_.size(), false);
  bool has_cut = false;
  for (const NodeId target : nodes_.ids()) {
    const Node& node = nodes_[target];
    if (!node.has_demand || is_covered[target]) continue;
    relaxation_.charge(arcs_.size() / 16);
    const auto set = starved_set(target, node.demand_switch ? relaxation_.value(*node.demand_switch) : 1);
    const RowRef row = set ? row_for(*set) : nullptr;
    if (!row || relaxation_.excess_of(*row) > -tuning::least_efficacy) continue;
    relaxation_.add_cut(row);
    has_cut = true;
    for (const NodeId member : *set) is_covered[member] = true;
  }
  return has_cut;
}

}  // namespace putlog::solver

// Each node that the root can still reach is dead, from the last layer up. A node's lemma mentions only its own edges,
// so events share them, and an event is one step with a hint for each dead node.
#include "justifiers/families.hpp"

namespace putlog {
namespace {

using Edges = std::span<const Mdd::Edge>;

void kill_node(VarId var, Edges edges, const EncodedPart& encoded, Deduction& deduction) {
  const auto& nodes = std::get<MddLayout>(encoded.layout).nodes;
  const MddLayout::Node& node = nodes[edges.front().from];
  const std::span<const Row> rows = encoded.from(node.first_row, edges.size() + 1);
  if (deduction.is_fixed(var)) {
    const auto taken = std::ranges::find(edges, deduction.lower(var), &Mdd::Edge::value);
    return deduction.apply(rows[static_cast<std::size_t>(taken - edges.begin())]);
  }
  std::vector<Atom> atoms{node.is_visited};
  for (const auto& [from, value, to] : edges) {
    atoms.push_back(deduction.contains(var, value) ? ~nodes[to].is_visited : not_equal(var, value));
  }
  deduction.apply(deduction.prover().lemma(std::move(atoms), [&](Deduction& inner) { inner.settle(rows); }));
}

}  // namespace

void refute(const Mdd& mdd, const EncodedPart& encoded, Deduction& deduction) {
  std::vector<std::pair<std::size_t, Edges>> reached;
  std::vector<NodeId> frontier{NodeId::root}, next;
  for (std::size_t place = 0; place < mdd.vars.size(); ++place) {
    for (const NodeId node : frontier) {
      const Edges edges = std::ranges::equal_range(mdd.layers[place], node, {}, &Mdd::Edge::from);
      reached.emplace_back(place, edges);
      for (const Mdd::Edge& edge : edges) {
        if (deduction.contains(mdd.vars[place], edge.value)) next.push_back(edge.to);
      }
    }
    std::ranges::sort(next);
    frontier.assign(next.begin(), std::ranges::unique(next).begin());
    next.clear();
  }
  if (!frontier.empty()) return;
  for (const auto& [place, edges] : reached | std::views::reverse) {
    if (!deduction.is_refuted()) kill_node(mdd.vars[place], edges, encoded, deduction);
  }
}

}  // namespace putlog

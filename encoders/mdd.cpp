#include "encoders/families.hpp"

namespace putlog {

/// A flag for each node that the path visits, one at most in each layer. A visited node has an edge for its variable's
/// value, and that edge's target is visited too.
Layout encode(const Mdd& mdd, Encoder& encoder) {
  MddLayout layout;
  const Atom always = is_true(encoder.variables().add(1, 1));
  layout.nodes.assign(2, {always, {}});
  while (layout.nodes.size() < mdd.nodes) layout.nodes.push_back({encoder.add_flag(), {}});

  for (std::size_t place = 0; place < mdd.vars.size(); ++place) {
    const std::vector<Mdd::Edge>& layer = mdd.layers[place];
    Row at_most_one{.at_least = -1};
    for (auto edge = layer.begin(); edge != layer.end();) {
      const NodeId from = edge->from;
      MddLayout::Node& node = layout.nodes[from];
      node.first_row = encoder.next_row();
      std::vector<Atom> stuck{node.is_visited};
      for (; edge != layer.end() && edge->from == from; ++edge) {
        encoder.forbid({node.is_visited, equal(mdd.vars[place], edge->value), ~layout.nodes[edge->to].is_visited});
        stuck.push_back(not_equal(mdd.vars[place], edge->value));
      }
      encoder.forbid(std::move(stuck));
      at_most_one.indicators.push_back({-1, node.is_visited});
    }
    encoder.add(std::move(at_most_one));
  }
  return layout;
}

}  // namespace putlog

// Each vertex of the target is taken at most once, and if a vertex maps to one, each neighbour maps to a neighbour.
#include "encoders/families.hpp"

namespace putlog {

Layout encode(const Subgraph& subgraph, Encoder& encoder) {
  SubgraphLayout layout{encode_by_value(subgraph.images, subgraph.vertices(), encoder), {}};
  for (std::size_t vertex = 0; vertex < subgraph.images.size(); ++vertex) {
    std::map<Value, RowId>& rows = layout.edges.emplace_back();
    for (const Value value :
         encoder.model().domain(subgraph.images[vertex]).intersection(subgraph.vertices()).values()) {
      rows[value] = encoder.next_row();
      for (const std::uint32_t neighbour : subgraph.pattern[vertex])
        encoder.forbid(subgraph.broken_edge(vertex, value, neighbour));
    }
  }
  return layout;
}

}  // namespace putlog

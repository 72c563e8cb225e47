// Constraints on graphs that are given as lists of edges.
#include <algorithm>

#include "model/predicates/predicates.hpp"
#include "support/sort.hpp"

namespace putlog::flatzinc {
namespace {

constexpr Value most_target_vertices = 1'000'000;

struct EdgeList {
  Subgraph::Graph neighbours;
  std::vector<Value> loops;
};

EdgeList read_edges(const Arguments& a, std::size_t place, std::size_t vertices) {
  const std::vector<Value> ends = a.integers(place);
  a.require(ends.size() % 2 == 0, "a list of edges needs two vertices for each");
  a.require(std::ranges::all_of(ends, [&](Value end) { return end >= 1 && std::cmp_less_equal(end, vertices); }),
            fmt::format("an edge has an end outside the vertices 1..{}", vertices));
  EdgeList graph{Subgraph::Graph(vertices), {}};
  for (std::size_t i = 0; i < ends.size(); ++i) {
    if (ends[i] == ends[i ^ 1]) {
      graph.loops.push_back(ends[i]);
    } else {
      graph.neighbours[static_cast<std::size_t>(ends[i] - 1)].push_back(static_cast<std::uint32_t>(ends[i ^ 1] - 1));
    }
  }
  for (std::vector<std::uint32_t>& neighbours : graph.neighbours) {
    sort_unique(neighbours);
  }
  return graph;
}

/// (images, the pattern's edges, the target's number of vertices, the target's edges)
void subgraph_isomorphism(Statement& s, const Arguments& a) {
  const std::vector<VarId> images = a.vars(0);
  const Value vertices = a.integer(2);
  a.require(vertices >= 0 && vertices <= most_target_vertices, "the target must have from 0 to 1,000,000 vertices");
  EdgeList pattern = read_edges(a, 1, images.size()), target = read_edges(a, 3, static_cast<std::size_t>(vertices));
  if (images.empty()) return;
  std::vector<VarId> sorted = images;
  std::ranges::sort(sorted);
  if (vertices == 0 || std::ranges::adjacent_find(sorted) != sorted.end()) return s.clause({});
  for (const VarId image : images) s.member({}, image, {1, vertices});
  for (const Value loop : pattern.loops)
    s.member({}, images[static_cast<std::size_t>(loop - 1)], Domain::of_values(target.loops));
  const Domain others = Domain(-limits::magnitude, limits::magnitude).without({1, vertices});
  s.add(Subgraph{
      images, std::move(pattern.neighbours), std::move(target.neighbours), {images, others, Consistency::domain}});
}

void bound_images(RangeRules& r, const Arguments& a) { r.confine(a.vars(0), {1, a.integer(2)}); }

constexpr Predicate graph_table[] = {
    {"putlog_subgraph_isomorphism", 4, subgraph_isomorphism, bound_images},
};

}  // namespace

std::span<const Predicate> graph_predicates() { return graph_table; }

}  // namespace putlog::flatzinc

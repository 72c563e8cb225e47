// Subgraph isomorphism, after Gocht, McCreesh and Nordström (IJCAI 2020). Adjacency is clauses, and injectivity a
// matching. Before the search, a vertex loses each image whose degree is lower, or whose neighbours' degrees are.
#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

/// Each vertex's neighbours, those of the highest degree first.
Subgraph::Graph by_falling_degree(const Subgraph::Graph& graph) {
  Subgraph::Graph sorted = graph;
  for (std::vector<std::uint32_t>& neighbours : sorted) {
    std::ranges::stable_sort(neighbours, std::greater(), [&](std::uint32_t vertex) { return graph[vertex].size(); });
  }
  return sorted;
}

/// If the first `k` neighbours of the vertex all have a higher degree than the `k`th neighbour of the image, the filter
/// on degrees leaves them fewer than `k` places. The clause rests on those removals.
void filter_by_neighbours(const Subgraph& subgraph, Atom mapping, std::span<const std::uint32_t> own,
                          std::span<const std::uint32_t> offered, Engine& engine) {
  for (std::size_t k = 0; k < own.size(); ++k) {
    if (subgraph.pattern[own[k]].size() <= subgraph.target[offered[k]].size()) continue;
    std::vector<Atom> atoms{mapping};
    for (const std::uint32_t neighbour : own.first(k + 1)) {
      for (const std::uint32_t place : offered.subspan(k)) {
        atoms.push_back(not_equal(subgraph.images[neighbour], Subgraph::value_of(place)));
      }
    }
    return engine.forbid(atoms, "neighbourhood_degree");
  }
}

}  // namespace

void post(const Subgraph& subgraph, Engine& engine) {
  const Subgraph::Graph pattern = by_falling_degree(subgraph.pattern), target = by_falling_degree(subgraph.target);
  for (std::size_t vertex = 0; vertex < pattern.size(); ++vertex) {
    for (std::size_t image = 0; image < target.size(); ++image) {
      const Atom mapping = equal(subgraph.images[vertex], Subgraph::value_of(image));
      if (!engine.model().domain(mapping.var).contains(mapping.value)) continue;
      if (pattern[vertex].size() > target[image].size()) {
        engine.forbid({mapping}, "degree");
        continue;
      }
      filter_by_neighbours(subgraph, mapping, pattern[vertex], target[image], engine);
      for (const std::uint32_t neighbour : pattern[vertex]) {
        engine.forbid(subgraph.broken_edge(vertex, mapping.value, neighbour), "adjacency");
      }
    }
  }
  post(subgraph.injectivity, engine);
}

}  // namespace putlog::solver

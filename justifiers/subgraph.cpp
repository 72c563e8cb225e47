// Once a vertex has its image, its neighbours need distinct neighbours of that image. If some have too few between
// them, their adjacency rows and the rows that take each of those at most once add up to a contradiction. That covers
// the filters on degrees and on neighbours' degrees alike.
#include "justifiers/families.hpp"
#include "justifiers/hall.hpp"

namespace putlog {
namespace {

void refute_neighbourhood(const Subgraph& subgraph, std::size_t vertex, const EncodedPart& encoded,
                          Deduction& deduction) {
  const auto& layout = std::get<SubgraphLayout>(encoded.layout);
  const Value image = deduction.lower(subgraph.images[vertex]);
  const std::vector<std::uint32_t>&neighbours = subgraph.pattern[vertex], &places = subgraph.around(image);
  const std::span<const Row> rows = encoded.from(layout.edges[vertex].at(image), neighbours.size());
  if (deduction.settle(rows)) return;

  Matching matching;
  matching.reset(places.size(), 1);
  for (const std::uint32_t neighbour : neighbours) {
    matching.add_left();
    for (Matching::Vertex place = 0; place < places.size(); ++place) {
      if (deduction.contains(subgraph.images[neighbour], Subgraph::value_of(places[place]))) matching.add_edge(place);
    }
  }
  if (matching.match_all()) return;

  CountingArgument argument{{}, {equal(subgraph.images[vertex], image)}};
  for (const Matching::Vertex left : matching.crowded()) {
    argument.sum.add(rows[left].line);
    for (const std::uint32_t place : places) {
      const Atom removal = not_equal(subgraph.images[neighbours[left]], Subgraph::value_of(place));
      if (deduction.holds(removal)) argument.premises.push_back(removal);
    }
  }
  for (const Matching::Vertex right : matching.full()) {
    const auto row = layout.all_different.by_value.find(Subgraph::value_of(places[right]));
    if (row != layout.all_different.by_value.end()) argument.sum.add(encoded[row->second].line);
  }
  argument.contradict(deduction);
}

}  // namespace

void refute(const Subgraph& subgraph, const EncodedPart& encoded, Deduction& deduction) {
  for (std::size_t vertex = 0; vertex < subgraph.images.size() && !deduction.is_refuted(); ++vertex) {
    const VarId var = subgraph.images[vertex];
    if (deduction.is_fixed(var) && subgraph.is_vertex(deduction.lower(var)))
      refute_neighbourhood(subgraph, vertex, encoded, deduction);
  }
  refute_by_hall(subgraph.injectivity, std::get<SubgraphLayout>(encoded.layout).all_different, encoded, deduction);
}

}  // namespace putlog

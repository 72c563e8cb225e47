#include "justifiers/routing/degrees.hpp"

namespace putlog {

pb::Line Degrees::some_leaves(std::uint32_t from) const {
  std::vector<Atom> none;
  for (std::uint32_t to = 0; to < successors.size(); ++to) {
    if (has_arc(from, to)) none.push_back(~successors.arc(from, to));
  }
  // With one value or two, the atoms add up to 1 as they stand.
  return none.size() <= 2 ? pb::Line::none : prover.lemma(std::move(none), [](Deduction& /*refuted*/) {}).line;
}

pb::Line Degrees::at_most_one_leaves(std::uint32_t from) const {
  std::vector<Atom> arcs;
  for (std::uint32_t to = 0; to < successors.size(); ++to) {
    if (has_arc(from, to)) arcs.push_back(successors.arc(from, to));
  }
  if (arcs.size() <= 2) return pb::Line::none;
  return prover.shared(key(Shared::one_leaves, from), [&] {
    return at_most_one(arcs.size(), prover, [&](std::size_t one, std::size_t other) {
      const std::array both{prover.variables().canonical(arcs[one]), prover.variables().canonical(arcs[other])};
      return prover.rup(both, std::array{prover.link(both[0], ~both[1])});
    });
  });
}

pb::Line Degrees::some_enters(std::uint32_t to) const {
  return prover.shared(key(Shared::one_enters, to), [&] {
    pb::Cut sum;
    for (std::uint32_t vertex = 0; vertex < successors.size(); ++vertex) {
      sum.add(some_leaves(vertex));
      if (vertex != to) sum.add(at_most_one_enters(vertex));
    }
    return prover.derive(sum);
  });
}

}  // namespace putlog

// That one arc leaves each vertex of a permutation, and one enters it.
#pragma once

#include "justifiers/hall.hpp"
#include "model/reasoning/each_part.hpp"
#include "model/reasoning/successors.hpp"

namespace putlog {

struct Degrees {
  Successors successors;
  Distinct distinct;
  PartPlace place;
  Prover& prover;

  bool has_arc(std::uint32_t from, std::uint32_t to) const {
    return prover.variables().domain(successors.vars[from]).contains(successors.first + to);
  }
  /// For a line about one vertex.
  pb::Key key(Shared kind, std::uint32_t vertex, std::int64_t detail = 0) const {
    return {index_of(kind), index_of(place.constraint), place.part, vertex, detail};
  }

  pb::Line some_leaves(std::uint32_t from) const;
  pb::Line at_most_one_leaves(std::uint32_t from) const;
  pb::Line some_enters(std::uint32_t to) const;
  pb::Line at_most_one_enters(std::uint32_t to) const {
    return taken_at_most_once(distinct, successors.first + to, prover);
  }
};

}  // namespace putlog

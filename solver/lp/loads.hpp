// Finds the loads that grow along a circuit, however the model states them. Each arc is decided, and the relations that
// this switches on are added up to a difference of two variables.
#pragma once

#include "model/reasoning/each_part.hpp"
#include "model/reasoning/successors.hpp"
#include "solver/rows/row.hpp"
#include "solver/search/searcher.hpp"

namespace putlog::solver {

/// If its arc is used, `head` is at least `tail`, or zero, plus the gain. Both are a variable times 1 or -1.
struct Leg {
  Term head;
  std::optional<Term> tail;
  Value gain;
  std::vector<ExactRow::Multiple> relations;
  std::vector<Atom> implied;  // By the arc, and needed for that sum.
};

struct Loads {
  struct Vertex {
    Term load;
    std::vector<std::optional<Leg>> legs;  // By tail. Without one, the load is only at its declared bound.
  };

  Successors successors;
  PartPlace place;
  std::vector<std::optional<Vertex>> vertices;  // A depot has no load.
};

/// From the root to the root. It may exhaust the search.
std::vector<Loads> find_loads(Searcher& searcher);

}  // namespace putlog::solver

// The rounded capacity cuts of vehicle routing (Laporte, Nobert and Desrochers, 1985): the arcs that leave a set of
// vertices must carry all that a load gains within it.
#pragma once

#include "solver/lp/loads.hpp"
#include "solver/lp/rounding.hpp"

namespace putlog::solver {

class Capacities {
 public:
  Capacities(Loads loads, Relaxation& relaxation, RowDomains& domains, const RootBounds& root);

  /// Whether every arc is in the relaxation, and one vehicle is too few.
  bool is_useful() const { return is_useful_; }
  /// From the root to the root, before any cut.
  void log_legs(Searcher& searcher);
  /// Adds cuts that the relaxation's solution violates. Whether it found any.
  bool cut();

 private:
  using Vertex = std::uint32_t;
  using Set = std::vector<bool>;
  /// The load gains at least `on_entry` plus `on_exit` at a vertex, whichever arcs are used.
  struct Demand {
    Wide on_entry = 0, on_exit = 0;
  };

  Vertex size() const { return loads_.successors.size(); }
  bool has_arc(Vertex from, Vertex to) const;
  Wide least_of(Term load) const;
  bool is_linked(Vertex from, Vertex to) const;
  Wide gain_of(Vertex from, Vertex to, bool is_from_inside) const;
  void choose_demands();
  bool add_arc(ExactRow& row, Wide weight, Vertex from, Vertex to) const;

  StepId log_leg(const Leg& leg, Atom arc, Searcher& searcher);
  bool add_degrees(Vertex vertex, ExactRow& row);
  RowRef row_for(const Set& set);
  std::optional<Set> most_violated_from(Vertex seed, std::span<const double> used) const;

  Loads loads_;
  Relaxation& relaxation_;
  RowDomains& domains_;
  const RootBounds& root_;
  Rounding rounding_;
  std::vector<ExactRow> arcs_;  // By tail and head. The terms of each, less its degree, are 1 or 0.
  std::vector<Demand> demands_;
  Wide capacity_ = 0;
  bool is_useful_ = false;
  std::vector<std::vector<StepId>> leg_steps_;  // By head.
  std::vector<RowRef> exits_;
};

}  // namespace putlog::solver

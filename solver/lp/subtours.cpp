// Vertices are joined along the heaviest edges first, and each set that forms is tried. That finds every subtour of an
// integral solution, and most of a fractional one's.
#include "solver/lp/subtours.hpp"

#include <numeric>

#include "solver/rows/tuning.hpp"
#include "solver/rows/value_rows.hpp"

namespace putlog::solver {

Subtours::Subtours(const RowDomains& domains, const Relaxation& relaxation) : domains_(domains) {
  for (const ConstraintId id : domains.model().constraints.ids()) {
    for (std::uint32_t number = 0; const Part& part : domains.model().constraints[id].parts) {
      if (const auto* circuit = std::get_if<Circuit>(&part)) add_tour({circuit, {id, number, "subtour"}}, relaxation);
      ++number;
    }
  }
}

void Subtours::add_tour(Tour tour, const Relaxation& relaxation) {
  const std::vector<VarId>& successors = tour.circuit->successors;
  if (successors.size() > tuning::moderate_width) return;
  for (std::uint32_t from = 0; from < successors.size(); ++from) {
    for (std::uint32_t to = 0; to < successors.size(); ++to) {
      const Atom is_next = equal(successors[from], tour.circuit->first + to);
      if (from == to || domains_.model().domain(is_next.var).entails(~is_next)) continue;
      ExactRow& is_used = tour.edges.emplace_back(Edge{from, to, {}}).is_used;
      if (!add_atom(is_used, 1, is_next, domains_) ||
          !std::ranges::all_of(is_used.terms, [&](const Term& term) { return relaxation.has(term.var); }))
        return;
    }
  }
  tours_.push_back(std::move(tour));
}

bool Subtours::cut(Relaxation& relaxation) const {
  return std::ranges::count_if(tours_, [&](const Tour& tour) { return cut(tour, relaxation); }) > 0;
}

bool Subtours::cut(const Tour& tour, Relaxation& relaxation) const {
  std::vector<std::pair<double, const Edge*>> used;
  for (const Edge& edge : tour.edges) {
    if (const double flow = relaxation.excess_of(edge.is_used); flow > tuning::tolerance)
      used.emplace_back(flow, &edge);
  }
  std::ranges::stable_sort(used, std::greater(), [](const auto& each) { return each.first; });
  std::vector<std::uint32_t> sets(tour.circuit->successors.size());
  std::iota(sets.begin(), sets.end(), 0U);
  relaxation.charge(tour.edges.size() / 8 + sets.size() * used.size() / 16);

  bool has_cut = false;
  for (std::size_t left = sets.size(); const Edge* const joining : used | std::views::values) {
    const std::uint32_t set = sets[joining->from], other = sets[joining->to];
    if (set == other) continue;
    if (--left == 1) break;
    std::ranges::replace(sets, other, set);
    double leaving = 0;
    for (const auto& [flow, edge] : used) leaving += sets[edge->from] == set && sets[edge->to] != set ? flow : 0;
    if (leaving > 1 - tuning::least_efficacy) continue;
    const RowRef row = some_edge_leaves(tour, [&](std::uint32_t vertex) { return sets[vertex] == set; });
    if (!row || row->terms.empty()) continue;
    relaxation.add_cut(row);
    has_cut = true;
  }
  return has_cut;
}

RowRef Subtours::some_edge_leaves(const Tour& tour, FunctionRef<bool(std::uint32_t)> is_inside) const {
  std::vector<Atom> none_leaves;
  for (const Edge& edge : tour.edges) {
    if (!is_inside(edge.from) || is_inside(edge.to)) continue;
    if (edge.is_used.terms.empty()) return nullptr;
    none_leaves.push_back(not_equal(tour.circuit->successors[edge.from], tour.circuit->first + edge.to));
  }
  return row_of_clause({tour.origin, std::move(none_leaves)}, domains_);
}

}  // namespace putlog::solver

#include "solver/lp/cutting_planes.hpp"

namespace putlog::solver {
namespace {

std::span<const RowRef> with_cliques(std::vector<RowRef>& rows, Exclusions& exclusions) {
  exclusions.merge_pairs(rows);
  return rows;
}

}  // namespace

CuttingPlanes::CuttingPlanes(Searcher& searcher, const RowDomains& domains, const RootBounds& root,
                             std::vector<RowRef> rows, const ObjectiveSum& objective)
    : exclusions_(domains, rows),
      relaxation_(domains, with_cliques(rows, exclusions_), objective),
      cut_finder_(relaxation_, exclusions_, rows, root),
      probing_(searcher, relaxation_, exclusions_, cut_finder_, root),
      subtours_(domains, relaxation_),
      networks_(rows, relaxation_, root),
      marginals_(relaxation_, root) {}

void CuttingPlanes::add_routes(Searcher& searcher, RowDomains& domains, const RootBounds& root) {
  for (Loads& loads : find_loads(searcher)) {
    Capacities& added = capacities_.emplace_back(std::move(loads), relaxation_, domains, root);
    added.is_useful() ? added.log_legs(searcher) : capacities_.pop_back();
  }
}

bool CuttingPlanes::add_rows() {
  const bool has_rows = relaxation_.add_violated_rows();
  const auto has_cut = [](Capacities& each) { return each.cut(); };
  // A network's own rows are weak, and many.
  return networks_.cut() || has_rows ||
         std::ranges::count_if(capacities_, has_cut) + (subtours_.cut(relaxation_) ? 1 : 0) > 0;
}

}  // namespace putlog::solver

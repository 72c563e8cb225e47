// The equations propagate bounds. If the graph of their partial sums is small, it adds domain consistency (Trick,
// 2003).
#include "model/graphs.hpp"
#include "solver/propagators/families.hpp"

namespace putlog::solver {
namespace {

std::optional<Mdd> graph_of(const CombinedEquation& equation, const Store& store) {
  const std::vector<Term>& terms = equation.terms;
  const std::size_t limit =
      terms.size() <= 3 ? tuning::most_knapsack_edges_of_three_terms : tuning::most_knapsack_edges;
  std::vector<VarId> vars(terms.size());
  std::vector<std::pair<Wide, Wide>> rest(terms.size() + 1);  // The least and the most that the later terms add.
  for (std::size_t k = terms.size(); k-- > 0;) {
    vars[k] = terms[k].var;
    const Wide at_lower = Wide{terms[k].coefficient} * store.lower(vars[k]),
               at_upper = Wide{terms[k].coefficient} * store.upper(vars[k]);
    rest[k] = {rest[k + 1].first + std::min(at_lower, at_upper), rest[k + 1].second + std::max(at_lower, at_upper)};
  }
  const auto transitions = [&](std::size_t k, Wide sum, AddEdge add_edge) {
    const auto [coefficient, var] = terms[k];
    const Wide least = equation.constant - sum - rest[k + 1].second, most = equation.constant - sum - rest[k + 1].first;
    const Value first = clamp_to_value(ceil_div(coefficient > 0 ? least : most, coefficient));
    const Wide last = std::min<Wide>(store.upper(var), floor_div(coefficient > 0 ? most : least, coefficient));
    std::size_t edges = 0;
    for (Value value = store.next_value(var, first - 1); value <= last && edges++ <= limit;
         value = store.next_value(var, value)) {
      add_edge(value, sum + Wide{coefficient} * value);
    }
  };
  return unroll(vars, 0, transitions, [&](Wide sum) { return sum == equation.constant; }, limit);
}

}  // namespace

void post(const Knapsack& knapsack, Engine& engine) {
  for (const Linear& equation : knapsack.equations) post(equation, engine);
  const std::optional<CombinedEquation> combined = combine(knapsack, engine.model());
  if (!combined || (knapsack.equations.size() == 1 && becomes_clauses(knapsack.equations.front(), engine.store())))
    return;
  if (const std::optional<Mdd> graph = graph_of(*combined, engine.store()))
    post_graph(*graph, "knapsack", Cost::high, engine);
}

}  // namespace putlog::solver

#include "model/graphs.hpp"

#include <algorithm>
#include <map>

namespace putlog {
namespace {

void remove_dead_ends(Mdd& mdd) {
  constexpr NodeId dead{UINT32_MAX};
  IdVector<NodeId, NodeId> renamed(mdd.nodes, dead);
  renamed[NodeId::root] = NodeId::root;
  renamed[NodeId::terminal] = NodeId::terminal;
  mdd.nodes = 2;
  for (std::vector<Mdd::Edge>& layer : mdd.layers | std::views::reverse) {
    std::erase_if(layer, [&](const Mdd::Edge& edge) { return renamed[edge.to] == dead; });
    for (Mdd::Edge& edge : layer) {
      if (renamed[edge.from] == dead) renamed[edge.from] = id_at<NodeId>(mdd.nodes++);
      edge = {renamed[edge.from], edge.value, renamed[edge.to]};
    }
  }
}

Wide reach_of(const std::vector<Term>& terms, Wide constant, const Model& model) {
  Wide reach = magnitude(constant);
  for (const auto& [coefficient, var] : terms) {
    reach +=
        magnitude(coefficient) * std::max(magnitude(model.domain(var).lower()), magnitude(model.domain(var).upper()));
  }
  return reach;
}

}  // namespace

std::optional<Mdd> unroll(const std::vector<VarId>& vars, Wide start, Transitions transitions,
                          FunctionRef<bool(Wide)> accepts, std::size_t most_edges) {
  Mdd mdd{vars, {}};
  std::size_t edges = 0;
  std::map<Wide, NodeId> states{{start, NodeId::root}};
  for (std::size_t place = 0; place < vars.size(); ++place) {
    std::vector<Mdd::Edge>& layer = mdd.layers.emplace_back();
    std::map<Wide, NodeId> next_states;
    for (const std::pair<const Wide, NodeId>& state : states) {
      transitions(place, state.first, [&](Value value, Wide next) {
        if (place + 1 < vars.size()) {
          const auto [target, is_new] = next_states.emplace(next, id_at<NodeId>(mdd.nodes));
          if (is_new) ++mdd.nodes;
          layer.push_back({state.second, value, target->second});
        } else if (accepts(next)) {
          layer.push_back({state.second, value, NodeId::terminal});
        }
      });
      if (edges + layer.size() > most_edges) return std::nullopt;
    }
    edges += layer.size();
    states = std::move(next_states);
  }
  remove_dead_ends(mdd);
  for (std::vector<Mdd::Edge>& layer : mdd.layers) std::ranges::sort(layer);
  return mdd;
}

std::optional<CombinedEquation> combine(const Knapsack& knapsack, const Model& model) {
  constexpr std::size_t most_terms = 64;
  constexpr Wide greatest_reach = 1 << 28;
  CombinedEquation combined{1, {}, 0};
  std::map<VarId, Wide> coefficients;
  for (const Linear& equation : knapsack.equations) {
    const Wide reach = reach_of(equation.terms, equation.constant, model);
    if (reach > greatest_reach) return std::nullopt;
    if (!coefficients.empty()) combined.scale = reach + 1;
    for (auto& [var, coefficient] : coefficients) coefficient *= combined.scale;
    for (const auto& [coefficient, var] : equation.terms) coefficients[var] += coefficient;
    combined.constant = combined.constant * combined.scale + equation.constant;
  }
  for (const auto& [var, coefficient] : coefficients) combined.terms.push_back({static_cast<Value>(coefficient), var});
  // The total that is scaled goes before the one that is not, so that the range of the rest leaves it one value.
  std::ranges::stable_sort(combined.terms, {}, [&](const Term& term) {
    return std::pair(magnitude(term.coefficient) < combined.scale, model.domain(term.var).size());
  });
  return combined.terms.size() <= most_terms ? std::optional(combined) : std::nullopt;
}

}  // namespace putlog

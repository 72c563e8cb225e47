#include "solver/strategies/neighbourhoods.hpp"

#include <queue>

#include "model/evaluate.hpp"
#include "solver/search/annotation.hpp"
#include "solver/search/objective.hpp"

namespace putlog::solver {

/// The decisions are the variables of the annotation, or else of the outputs, or else all. Those that only measure the
/// cost are left out if there are others, since a better solution must change them.
Neighbourhoods::Neighbourhoods(const Model& model, std::uint64_t seed)
    : model_(model), random_(seed), is_decision_(model.variables.size(), false) {
  const auto sides = sides_that_suit_objective(model);
  const auto adopt = [&](const auto& vars) {
    for (const VarId var : vars) {
      if (model.domain(var).is_fixed() || var == model.objective || is_decision_[var]) continue;
      is_decision_[var] = true;
      decisions_.push_back(var);
    }
  };
  for (const SearchPhase& phase : search_annotation_of(model).phases) adopt(phase.vars);
  if (decisions_.size() < 2) adopt(model.output_variables());
  if (decisions_.size() < 2) adopt(model.variables.ids());
  const auto is_cost = [&](VarId var) { return sides[var].has_value(); };
  if (2 * std::ranges::count_if(decisions_, is_cost) > std::ssize(decisions_)) return;
  for (const VarId var : decisions_) is_decision_[var] = !is_cost(var);
  std::erase_if(decisions_, is_cost);
}

const std::vector<VarId>& Neighbourhoods::order(Kind kind, std::size_t freed, const Assignment& solution) {
  order_.clear();
  is_taken_.assign(model_.variables.size(), false);
  if (kind == Kind::runs) take_runs(freed);
  if (kind == Kind::values) take_near_values(freed, solution);
  if (kind == Kind::linked) take_linked(freed);
  const auto related = std::ssize(order_);
  for (const VarId var : decisions_) take(var);
  std::shuffle(order_.begin() + related, order_.end(), random_);
  return order_;
}

void Neighbourhoods::take(VarId var) {
  if (is_decision_[var] && !is_taken_[var]) order_.push_back(var);
  is_taken_[var] = true;
}

void Neighbourhoods::take_runs(std::size_t count) {
  constexpr std::size_t most_runs = 3;
  const std::size_t runs = 1 + below(most_runs);
  for (std::size_t run = 1; run <= runs; ++run) {
    for (std::size_t place = below(size()); order_.size() < count * run / runs; ++place)
      take(decisions_[place % size()]);
  }
}

void Neighbourhoods::take_near_values(std::size_t count, const Assignment& solution) {
  const Value first = solution[decisions_[below(size())]];
  const Value second = below(2) == 0 ? first : solution[decisions_[below(size())]];
  std::vector<std::tuple<Wide, std::uint64_t, VarId>> distances;
  for (const VarId var : decisions_) {
    const Wide value = solution[var];
    distances.emplace_back(std::min(magnitude(value - first), magnitude(value - second)), random_(), var);
  }
  std::ranges::partial_sort(distances, distances.begin() + static_cast<std::ptrdiff_t>(count));
  for (const auto& [distance, tie_breaker, var] : std::span(distances).first(count)) take(var);
}

/// Shortest paths from one variable, where a constraint is as long as its scope, times a random factor.
void Neighbourhoods::take_linked(std::size_t count) {
  constexpr std::size_t spread = 8;
  if (uses_.empty()) build_graph();
  using Reached = std::pair<std::size_t, ConstraintId>;
  std::priority_queue<Reached, std::vector<Reached>, std::greater<>> frontier;
  IdVector<ConstraintId, bool> is_reached(scopes_.size(), false);
  const auto visit = [&](VarId var, std::size_t distance) {
    if (is_taken_[var]) return;
    take(var);
    for (const ConstraintId id : uses_[var]) {
      if (!is_reached[id]) frontier.emplace(distance + scopes_[id].size() * (1 + below(spread)), id);
      is_reached[id] = true;
    }
  };
  for (visit(decisions_[below(size())], 0); order_.size() < count && !frontier.empty();) {
    const auto [distance, id] = frontier.top();
    frontier.pop();
    const std::vector<VarId>& scope = scopes_[id];
    const std::size_t first = below(scope.size());
    for (std::size_t i = 0; i < scope.size() && order_.size() < count; ++i)
      visit(scope[(first + i) % scope.size()], distance);
  }
}

void Neighbourhoods::build_graph() {
  uses_.resize(model_.variables.size());
  for (const ConstraintId id : model_.constraints.ids()) {
    std::vector<VarId>& scope = scopes_.emplace_back(scope_of(model_.constraints[id]));
    std::erase_if(scope, [&](VarId var) { return model_.domain(var).is_fixed(); });
    for (const VarId var : scope) uses_[var].push_back(id);
  }
}

}  // namespace putlog::solver

#include "solver/lp/pair_costs.hpp"

#include <algorithm>

#include "solver/rows/tuning.hpp"
#include "support/limits.hpp"

namespace putlog::solver {
namespace {

const Part& part_at(const Origin& origin, const Model& model) {
  return model.constraints[origin.constraint].parts[origin.part];
}

/// The index's coefficient is 1 or -1.
Wide index_at(PairCost::Pair pair, const std::array<VarId, 2>& keys, const Linear& equation) {
  Wide rest = equation.constant, sign = 1;
  for (const auto& [coefficient, var] : equation.terms) {
    if (std::ranges::count(keys, var) == 0) {
      sign = coefficient;
    } else {
      rest -= Wide{coefficient} * (var == keys[0] ? pair.first : pair.second);
    }
  }
  return sign * rest;
}

bool is_matrix(const Element& element, const Model& model) {
  const Domain& indices = model.domain(element.index);
  return indices.lower() >= element.first && Wide{indices.upper()} - element.first < std::ssize(element.entries) &&
         std::ranges::all_of(element.entries, [&](VarId entry) { return model.domain(entry).is_fixed(); });
}

void for_each_part(const Model& model, FunctionRef<void(const Part&, ConstraintId, std::uint32_t)> visit) {
  for (const ConstraintId id : model.constraints.ids()) {
    for (std::uint32_t number = 0; const Part& part : model.constraints[id].parts) visit(part, id, number++);
  }
}

}  // namespace

std::vector<Value> values_left(VarId var, const RootBounds& root) {
  std::vector<Value> values;
  std::ranges::copy_if(root.domains.model().domain(var).values(), std::back_inserter(values), [&](Value value) {
    return root.bound(*root.domains.find_indicator(equal(var, value)), Change::upper) == 1;
  });
  return values;
}

std::map<PairCost::Pair, Interval> PairCost::ranges(const RootBounds& root) const {
  const Model& model = root.domains.model();
  const std::vector<Value> firsts = values_left(keys[0], root), seconds = values_left(keys[1], root);
  std::map<Pair, Interval> ranges;
  const auto add = [&](Pair pair, Value value) {
    Interval& range = ranges.try_emplace(pair, Interval{value, value}).first->second;
    range = {std::min(range.lower, value), std::max(range.upper, value)};
  };
  if (const auto* const table = std::get_if<Table>(&part_at(origin, model))) {
    for (std::size_t number = 0; number < table->tuples->size(); ++number) {
      const auto value_of = [&](VarId var) {
        return (*table->tuples)[number]
                               [static_cast<std::size_t>(std::ranges::find(table->vars, var) - table->vars.begin())];
      };
      const Pair pair{value_of(keys[0]), value_of(keys[1])};
      if (std::ranges::binary_search(firsts, pair.first) && std::ranges::binary_search(seconds, pair.second))
        add(pair, value_of(cost));
    }
    return ranges;
  }
  const auto& element = std::get<Element>(part_at(origin, model));
  for (const Value first : firsts) {
    for (const Value second : seconds) {
      const Value index = clamp_to_value(index_at({first, second}, keys, std::get<Linear>(part_at(*indexing, model))));
      if (!model.domain(element.index).contains(index)) continue;
      const Value entry = model.domain(element.entries[static_cast<std::size_t>(index - element.first)]).lower();
      if (model.domain(cost).contains(entry)) add({first, second}, entry);
    }
  }
  return ranges;
}

void PairCost::add_inferences(Pair pair, std::optional<Atom> bound, const Model& model, ExactRow& row) const {
  if (bound && model.domain(cost).entails(*bound)) return;
  std::vector atoms{equal(keys[0], pair.first), equal(keys[1], pair.second)};
  if (indexing) {
    const Atom chosen = equal(std::get<Element>(part_at(origin, model)).index,
                              clamp_to_value(index_at(pair, keys, std::get<Linear>(part_at(*indexing, model)))));
    const bool is_possible = model.domain(chosen.var).contains(chosen.value);
    if (is_possible) atoms.push_back(~chosen);
    row.cases.push_back({*indexing, std::exchange(atoms, {chosen})});
    if (!is_possible) return;
  }
  if (bound) atoms.push_back(~*bound);
  row.cases.push_back({origin, std::move(atoms)});
}

std::vector<PairCost> pair_costs_of(const RowDomains& domains) {
  const Model& model = domains.model();
  std::vector<PairCost> found;
  const auto offer = [&](std::vector<VarId> vars, VarId without, PairCost own) {
    const auto is_key = [&](VarId var) {
      return var != own.cost && domains.find_indicator(equal(var, model.domain(var).lower()));
    };
    const Interval costs = domains.declared(own.cost);
    if (std::erase(vars, without) != 1 || vars[0] == vars[1] || !std::ranges::all_of(vars, is_key) ||
        costs.size() == 1 || model.domain(vars[0]).size() * model.domain(vars[1]).size() > limits::pairs_of_cases ||
        std::max(magnitude(costs.lower), magnitude(costs.upper)) > tuning::most_indicator_weight)
      return;
    own.keys = {vars[0], vars[1]};
    found.push_back(own);
  };
  HashMap<VarId, std::pair<const Linear*, Origin>> equations;  // By a variable that each may define.
  for_each_part(model, [&](const Part& part, ConstraintId id, std::uint32_t number) {
    const auto* const linear = std::get_if<Linear>(&part);
    if (linear == nullptr || linear->relation != Relation::equal || linear->terms.size() != 3 ||
        !linear->conditions.empty())
      return;
    for (const auto& [coefficient, var] : linear->terms) {
      if (magnitude(coefficient) == 1) equations.try_emplace(var, linear, Origin{id, number, "linear"});
    }
  });
  for_each_part(model, [&](const Part& part, ConstraintId id, std::uint32_t number) {
    if (const auto* const table = std::get_if<Table>(&part); table != nullptr && table->vars.size() == 3) {
      const VarId widest = std::ranges::max(table->vars, {}, [&](VarId var) { return domains.declared(var).size(); });
      offer(table->vars, widest, {{}, widest, {id, number, "table"}});
    }
    const auto* const element = std::get_if<Element>(&part);
    if (element == nullptr || !equations.contains(element->index) || element->index == element->result ||
        !is_matrix(*element, model))
      return;
    const auto& [linear, indexing] = equations.at(element->index);
    std::vector<VarId> vars(linear->terms.size());
    std::ranges::transform(linear->terms, vars.begin(), &Term::var);
    offer(vars, element->index, {{}, element->result, {id, number, "element_entry"}, indexing});
  });
  return found;
}

}  // namespace putlog::solver

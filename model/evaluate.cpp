#include "model/evaluate.hpp"

#include <algorithm>

#include "support/sort.hpp"

namespace putlog {
namespace {

struct Evaluator {
  const Assignment& values;

  bool operator()(const Atom& atom) const { return atom.holds_for(values[atom.var]); }
  Wide value_of(const Term& term) const { return Wide{term.coefficient} * values[term.var]; }

  bool operator()(const Clause& clause) const { return std::ranges::any_of(clause.atoms, *this); }

  bool operator()(const Linear& linear) const {
    if (!std::ranges::all_of(linear.conditions, *this)) return true;
    Wide sum = 0;
    for (const Term& term : linear.terms) sum += value_of(term);
    if (linear.relation == Relation::at_most) return sum <= linear.constant;
    return (sum == linear.constant) == (linear.relation == Relation::equal);
  }

  bool operator()(const Parity& parity) const {
    return std::ranges::count_if(parity.vars, [&](VarId var) { return values[var] == 1; }) % 2 == 1;
  }

  bool operator()(const Element& element) const {
    const Wide place = Wide{values[element.index]} - element.first;
    return place >= 0 && place < element.entries.size() &&
           values[element.entries[static_cast<std::size_t>(place)]] == values[element.result];
  }

  bool operator()(const Maximum& maximum) const {
    const Wide result = value_of(maximum.result);
    return std::ranges::all_of(maximum.entries, [&](const Term& entry) { return value_of(entry) <= result; }) &&
           std::ranges::any_of(maximum.entries, [&](const Term& entry) { return value_of(entry) == result; });
  }

  bool operator()(const Product& product) const {
    return Wide{values[product.left]} * values[product.right] == values[product.result];
  }

  std::vector<Value> values_of(const std::vector<VarId>& vars) const {
    std::vector<Value> taken(vars.size());
    std::ranges::transform(vars, taken.begin(), [&](VarId var) { return values[var]; });
    return taken;
  }

  bool operator()(const AllDifferent& all_different) const {
    std::vector<Value> taken = values_of(all_different.vars);
    std::erase_if(taken, [&](Value value) { return all_different.exceptions.contains(value); });
    std::ranges::sort(taken);
    return std::ranges::adjacent_find(taken) == taken.end();
  }

  bool operator()(const Cardinality& cardinality) const {
    std::vector<Value> taken = values_of(cardinality.vars);
    std::ranges::sort(taken);
    return std::ranges::equal(cardinality.values, cardinality.counts, [&](Value value, VarId count) {
      return std::ssize(std::ranges::equal_range(taken, value)) == values[count];
    });
  }

  bool operator()(const Table& table) const { return table.tuples->contains(values_of(table.vars)); }

  bool operator()(const Disjunction::Membership& member) const { return member.allowed.contains(values[member.var]); }
  bool operator()(const Disjunction::Conjunction& conjunction) const {
    return std::ranges::all_of(conjunction.memberships, *this) && std::ranges::all_of(conjunction.relations, *this);
  }
  bool operator()(const Disjunction& disjunction) const { return std::ranges::any_of(disjunction.conjunctions, *this); }

  bool operator()(const Mdd& mdd) const {
    NodeId node = NodeId::root;
    for (std::size_t layer = 0; layer < mdd.layers.size(); ++layer) {
      const Value value = values[mdd.vars[layer]];
      const auto edge = std::ranges::lower_bound(mdd.layers[layer], Mdd::Edge{node, value, NodeId::root});
      if (edge == mdd.layers[layer].end() || edge->from != node || edge->value != value) return false;
      node = edge->to;
    }
    return node == NodeId::terminal;
  }

  bool operator()(const Knapsack& knapsack) const { return std::ranges::all_of(knapsack.equations, *this); }

  bool operator()(const Cumulative& cumulative) const {
    // At each time the ends come first, since they lower the load.
    std::vector<std::pair<Wide, Value>> changes;
    for (const auto& [start, duration, demand] : cumulative.tasks) {
      if (values[duration] <= 0) continue;
      changes.emplace_back(values[start], values[demand]);
      changes.emplace_back(Wide{values[start]} + values[duration], -values[demand]);
    }
    std::ranges::sort(changes);
    Wide load = 0;
    return std::ranges::all_of(
        changes, [&](const auto& change) { return (load += change.second) <= values[cumulative.capacity]; });
  }

  bool operator()(const Disjunctive& disjunctive) const {
    return std::ranges::all_of(disjunctive.precedences, *this) &&
           std::ranges::all_of(disjunctive.links | std::views::join, *this);
  }

  bool operator()(const Circuit& circuit) const {
    std::size_t steps = 0;
    Wide vertex = 0;
    do {
      vertex = Wide{values[circuit.successors[static_cast<std::size_t>(vertex)]]} - circuit.first;
    } while (++steps < circuit.successors.size() && vertex > 0 && vertex < circuit.successors.size());
    return vertex == 0 && steps == circuit.successors.size();
  }

  bool operator()(const LargeSum& large) const {
    Integer sum;
    for (const auto& [weight, atom] : large.terms) {
      if ((*this)(atom)) sum += weight;
    }
    return sum >= large.at_least;
  }

  bool operator()(const Subgraph& subgraph) const {
    for (std::size_t vertex = 0; vertex < subgraph.images.size(); ++vertex) {
      const Value value = values[subgraph.images[vertex]];
      if (!subgraph.is_vertex(value)) return false;
      for (const std::uint32_t neighbour : subgraph.pattern[vertex]) {
        if (std::ranges::all_of(subgraph.broken_edge(vertex, value, neighbour), *this)) return false;
      }
    }
    return (*this)(subgraph.injectivity);
  }
};

struct ScopeCollector {
  std::vector<VarId> vars;

  void add(VarId var) { vars.push_back(var); }
  void add(const Atom& atom) { add(atom.var); }
  void add(const Term& term) { add(term.var); }
  void add(const Clause& clause) { add(clause.atoms); }
  void add(const Linear& linear) { add_all(linear.conditions, linear.terms); }
  void add(const Parity& parity) { add(parity.vars); }
  void add(const Element& element) { add_all(element.index, element.entries, element.result); }
  void add(const Maximum& maximum) { add_all(maximum.result, maximum.entries); }
  void add(const Product& product) { add_all(product.left, product.right, product.result); }
  void add(const AllDifferent& all_different) { add(all_different.vars); }
  void add(const Cardinality& cardinality) { add_all(cardinality.vars, cardinality.counts); }
  void add(const Table& table) { add(table.vars); }
  void add(const Disjunction::Membership& membership) { add(membership.var); }
  void add(const Disjunction::Conjunction& conjunction) { add_all(conjunction.memberships, conjunction.relations); }
  void add(const Disjunction& disjunction) { add(disjunction.conjunctions); }
  void add(const Mdd& mdd) { add(mdd.vars); }
  void add(const Knapsack& knapsack) { add(knapsack.equations); }
  void add(const Cumulative::Task& task) { add_all(task.start, task.duration, task.demand); }
  void add(const Cumulative& cumulative) { add_all(cumulative.tasks, cumulative.capacity); }
  void add(const Disjunctive& disjunctive) {
    add_all(disjunctive.starts, disjunctive.precedences, disjunctive.presences);
  }
  void add(const Circuit& circuit) { add(circuit.successors); }
  void add(const LargeSum::Weighted& term) { add(term.atom); }
  void add(const LargeSum& large) { add(large.terms); }
  void add(const Subgraph& subgraph) { add(subgraph.images); }

  void add(const Part& part) {
    std::visit([&](const auto& family) { add(family); }, part);
  }
  template <typename Item>
  void add(const std::vector<Item>& items) {
    for (const Item& item : items) add(item);
  }
  void add_all(const auto&... items) { (add(items), ...); }
};

std::vector<VarId> collect_scope(const auto& item) {
  ScopeCollector collector;
  collector.add(item);
  sort_unique(collector.vars);
  return std::move(collector.vars);
}

}  // namespace

bool is_satisfied(const Part& part, const Assignment& values) { return std::visit(Evaluator{values}, part); }

std::optional<ConstraintId> first_broken_constraint(const Model& model, const Assignment& values) {
  for (const ConstraintId id : model.constraints.ids()) {
    for (const Part& part : model.constraints[id].parts) {
      if (!is_satisfied(part, values)) return id;
    }
  }
  return std::nullopt;
}

PartialAssignment::PartialAssignment(const Model& model, std::span<const Atom> atoms) {
  for (const Variable& variable : model.variables) {
    values_.push_back(variable.domain.lower());
    is_known_.push_back(variable.name.empty());
  }
  for (const auto& [var, comparison, value] : atoms) {
    if (comparison != Comparison::equal || !model.domain(var).contains(value)) continue;
    values_[var] = value;
    is_known_[var] = true;
  }
}

bool PartialAssignment::breaks(const Constraint& constraint) const {
  return std::ranges::all_of(scope_of(constraint), [&](VarId var) -> bool { return is_known_[var]; }) &&
         !std::ranges::all_of(constraint.parts, [&](const Part& part) { return is_satisfied(part, values_); });
}

std::vector<VarId> scope_of(const Part& part) { return collect_scope(part); }
std::vector<VarId> scope_of(const Constraint& constraint) { return collect_scope(constraint.parts); }

}  // namespace putlog

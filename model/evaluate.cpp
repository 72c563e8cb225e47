#include "model/evaluate.hpp"

#include <algorithm>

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
  std::ranges::sort(collector.vars);
  collector.vars.erase(std::ranges::unique(collector.vars).begin(), collector.vars.end());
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

std::vector<VarId> scope_of(const Part& part) { return collect_scope(part); }
std::vector<VarId> scope_of(const Constraint& constraint) { return collect_scope(constraint.parts); }

}  // namespace putlog

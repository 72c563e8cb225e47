// The variables that a row may mention: the store's, and after them *indicators*. An indicator is 1 if a variable has
// one value, and otherwise 0. It lives only in rows, and the scaffold has its atom in its place.
#pragma once

#include "solver/engine/store.hpp"

namespace putlog::solver {

inline Interval declared_hull(const Model& model, VarId var) {
  return model.variables.has(var) ? model.domain(var).hull() : Interval{0, 1};
}

class RowDomains {
 public:
  RowDomains(const Model& model, const Store& store) : model_(model), store_(store), own_(model.variables.size()) {}

  const Model& model() const { return model_; }
  const Store& store() const { return store_; }
  std::size_t size() const { return own_ + equalities_.size(); }

  VarId add_indicator(Atom equality) {
    const auto [known, is_new] = indicators_.try_emplace(equality, id_at<VarId>(size()));
    if (is_new) equalities_.push_back(equality);
    return known->second;
  }
  std::optional<VarId> find_indicator(Atom equality) const {
    const auto found = indicators_.find(equality);
    return found != indicators_.end() ? std::optional(found->second) : std::nullopt;
  }
  bool is_indicator(VarId var) const { return index_of(var) >= own_; }
  Atom equality_of(VarId indicator) const { return equalities_[index_of(indicator) - own_]; }

  Interval declared(VarId var) const { return declared_hull(model_, var); }
  bool is_zero_one(VarId var) const { return declared(var).size() == 2; }
  Value lower(VarId var) const { return is_indicator(var) ? Value{store_.holds(equality_of(var))} : store_.lower(var); }
  Value upper(VarId var) const {
    return is_indicator(var) ? Value{!store_.holds(~equality_of(var))} : store_.upper(var);
  }
  Value bound(VarId var, Change side) const { return side == Change::lower ? lower(var) : upper(var); }
  bool is_fixed(VarId var) const { return lower(var) == upper(var); }

  /// What the store calls a bound that its variable's declared domain leaves open.
  Atom in_store(Atom bound) const {
    if (!is_indicator(bound.var)) return bound;
    return bound.holds_for(1) ? equality_of(bound.var) : ~equality_of(bound.var);
  }
  /// The reverse.
  Atom in_rows(Atom atom) const {
    if (atom.is_bound()) return atom;
    const VarId indicator = indicators_.at(equal(atom.var, atom.value));
    return atom.comparison == Comparison::equal ? is_true(indicator) : is_false(indicator);
  }

 private:
  const Model& model_;
  const Store& store_;
  std::size_t own_;
  std::vector<Atom> equalities_;
  HashMap<Atom, VarId> indicators_;
};

}  // namespace putlog::solver

#pragma once

#include <optional>
#include <vector>

#include "model/predicates/relations.hpp"

namespace putlog::flatzinc {

/// The parts of one constraint, as they are collected. Constants and repeated variables are folded away here, so that
/// each family sees only its normal form.
class Statement final : public Relations {
 public:
  Statement(const Arguments& arguments, ConstraintId id, Variables& variables)
      : arguments_(arguments), id_(id), variables_(variables) {}

  Edition edition() const { return variables_.edition(); }

  void add(Part part) { parts_.push_back(std::move(part)); }
  void clause(std::vector<Atom> atoms) override;
  void linear(const Sense& sense, std::vector<Term> terms, Relation relation, Wide constant) override;
  void equate(const Sense& sense, VarId left, VarId right) override;
  void member(const Sense& sense, VarId var, const Domain& set) override;
  void tabulated_sum(std::vector<Term> terms) override {
    tabulated({normalised(std::move(terms), Relation::equal, 0)});
  }
  /// `tuples` lists the allowed values row by row.
  void table(const std::vector<VarId>& vars, std::span<const Value> tuples);
  /// Normalised equations, with a request for domain consistency.
  void tabulated(std::vector<Linear> equations);
  /// A new Boolean that is true exactly when the relation holds, given a function that states it in either sense.
  VarId reified(const auto& state) {
    const VarId truth = auxiliary_boolean();
    state(Sense{{is_true(truth)}, true});
    state(Sense{{is_false(truth)}, false});
    return truth;
  }

  /// Merges repeated variables, and moves fixed ones into the constant.
  Linear normalised(std::vector<Term> terms, Relation relation, Wide constant) const;

  /// A new variable of this constraint. Bounds beyond the limit refuse the constraint.
  VarId auxiliary(Wide lower, Wide upper);
  VarId auxiliary_boolean() { return auxiliary(0, 1); }
  VarId constant(Value value) { return variables_.constant(value); }
  /// The reference lasts until the next variable or constant is made.
  const Domain& domain(VarId var) const { return variables_.domain(var); }
  /// In the order of their declarations. From the third edition on, constants follow in the order of their values.
  void sort(std::vector<VarId>& vars) const;
  /// The least interval that holds all the domains, or 0..0 for none.
  Interval hull(std::span<const VarId> vars) const;

  /// States `result = f(...)`, where `define(v)` states `v = f(...)` for a total function with values in `range`. Under
  /// conditions the function gets a variable of its own, which both halves of a reification share.
  void function(const Sense& sense, VarId result, Interval range, const auto& define) {
    if (sense.is_plain()) return define(result);
    if (!function_value_) define(*(function_value_ = auxiliary(range.lower, range.upper)));
    equate(sense, *function_value_, result);
  }

  std::vector<Part> take_parts() { return std::move(parts_); }

 private:
  void unary(const Sense& sense, const Linear& linear);

  const Arguments& arguments_;
  ConstraintId id_;
  Variables& variables_;
  std::vector<Part> parts_;
  std::size_t auxiliaries_ = 0;
  std::optional<VarId> function_value_;
};

}  // namespace putlog::flatzinc

// What each family means, on values.
#pragma once

#include <optional>

#include "model/model.hpp"

namespace putlog {

bool is_satisfied(const Part& part, const Assignment& values);

std::optional<ConstraintId> first_broken_constraint(const Model& model, const Assignment& values);

/// The values that some atoms give, as far as they lie in the domains.
class PartialAssignment {
 public:
  PartialAssignment(const Model& model, std::span<const Atom> atoms);

  Value operator[](VarId var) const { return values_[var]; }
  /// Only if each of its variables has a value.
  bool breaks(const Constraint& constraint) const;

 private:
  Assignment values_;
  IdVector<VarId, bool> is_known_;
};

/// The variables that a part or a constraint mentions, constants included, sorted and each once.
std::vector<VarId> scope_of(const Part& part);
std::vector<VarId> scope_of(const Constraint& constraint);

}  // namespace putlog

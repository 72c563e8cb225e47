// What each family means, on values. It names the constraint that a wrong solution breaks; VeriPB remains the judge.
#pragma once

#include <optional>

#include "model/model.hpp"

namespace putlog {

bool is_satisfied(const Part& part, const Assignment& values);

std::optional<ConstraintId> first_broken_constraint(const Model& model, const Assignment& values);

/// The variables that a part or a constraint mentions, constants included, sorted and each once.
std::vector<VarId> scope_of(const Part& part);
std::vector<VarId> scope_of(const Constraint& constraint);

}  // namespace putlog

// A model as the Glasgow Constraint Solver sees it.
#pragma once

#include "model/model.hpp"

namespace putlog {

/// The solver reads only the JSON form of FlatZinc. The constraints keep their order.
std::string as_json_flatzinc(const Source& flatzinc);

/// The solver numbers what it posts, which is more than the model's constraints. For each such number, from 1: the
/// constraint that it comes from, or nothing for a part of a declaration.
std::vector<std::optional<ConstraintId>> glasgow_postings(const Model& model);

}  // namespace putlog

#pragma once

#include "model/model.hpp"
#include "scaffold/reductions/reduction.hpp"

namespace putlog {

/// An order and the symmetries of a FlatZinc model that a proof can follow, which are those of its formula. Nothing, if
/// there are none.
std::vector<opb::Reduction> find_symmetries(const Model& model);

}  // namespace putlog

#pragma once

#include "solver/engine/store.hpp"

namespace putlog::solver {

/// For each variable, how many parts can make use of a value that is missing between its bounds.
IdVector<VarId, std::uint32_t> count_value_readers(const Model& model, const Store& store);

}  // namespace putlog::solver

#pragma once

#include "model/model.hpp"

namespace putlog::solver {

/// For each variable, how many parts can make use of a value that is missing between its bounds.
IdVector<VarId, std::uint32_t> count_value_readers(const Model& model);

}  // namespace putlog::solver

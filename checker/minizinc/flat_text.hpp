// What can be told from the FlatZinc that MiniZinc writes, which has an item on each line.
#pragma once

#include <string_view>

namespace putlog {

/// Whether MiniZinc found a contradiction itself, and wrote `false` in place of the model.
bool is_found_inconsistent(std::string_view flatzinc);

/// Whether two texts differ at most as two runs of one MiniZinc on one model do: in the order of the constraints, in
/// that of the operands of `and` and `or`, and in the names of introduced variables. They then mean the same.
bool is_same_flat_model(std::string_view one, std::string_view other);

}  // namespace putlog

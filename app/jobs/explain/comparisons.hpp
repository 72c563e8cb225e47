// What `--why-not` takes for a model that is not MiniZinc: comparisons of variables with numbers, joined by `/\`.
#pragma once

#include "app/jobs/explain/minizinc_syntax.hpp"
#include "model/model.hpp"

namespace putlog {

std::vector<Given> comparisons_in(Tokens tokens, const Model& model);
/// Constraint items, on one line.
std::string as_flatzinc(std::span<const Given> comparisons);

}  // namespace putlog

#pragma once

#include <span>

#include "model/edition.hpp"
#include "model/flatzinc/syntax.hpp"
#include "model/search.hpp"
#include "support/function_ref.hpp"

namespace putlog::flatzinc {

/// Reads the annotations of the solve item, and ignores those it does not know.
SearchAnnotation read_search_annotation(std::span<const Expression> annotations, Edition edition,
                                        FunctionRef<std::vector<VarId>(const Expression&)> vars_of);

}  // namespace putlog::flatzinc

// DIMACS CNF, and MaxSAT's WCNF with a `p` line or in the form of 2022. Variable 7 is called `x7`.
#pragma once

#include <string_view>

#include "model/opb/program.hpp"
#include "support/source.hpp"

namespace putlog::opb {

/// No FlatZinc or OPB starts as these do.
bool looks_like_clauses(std::string_view text);

Program read_clauses(const Source& source);

}  // namespace putlog::opb

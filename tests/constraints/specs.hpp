// The harness's table. A constraint joins it with a row: a predicate, the shape of its arguments, and an oracle.
#pragma once

#include "harness/instance.hpp"

namespace putlog::testing {

std::vector<Spec> boolean_specs();
std::vector<Spec> integer_specs();

}  // namespace putlog::testing

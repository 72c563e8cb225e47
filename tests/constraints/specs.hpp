// The harness's table. A constraint joins it with a row: a predicate, the shape of its arguments, and an oracle.
#pragma once

#include "harness/instance.hpp"

namespace putlog::testing {

std::vector<Spec> boolean_specs();
std::vector<Spec> integer_specs();
std::vector<Spec> multiplication_specs();
std::vector<Spec> counting_specs();
std::vector<Spec> extensional_specs();
std::vector<Spec> sequence_specs();
std::vector<Spec> scheduling_specs();
std::vector<Spec> graph_specs();

}  // namespace putlog::testing

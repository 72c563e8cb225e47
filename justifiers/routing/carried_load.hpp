// What a load gains within a set of vertices, the arcs that leave the set must carry.
#pragma once

#include "justifiers/linear_step.hpp"
#include "justifiers/routing/degrees.hpp"

namespace putlog {

/// The premises say how the load grows along each arc into the set. Nothing, if one of them has another form.
std::optional<Row> carried_load_row(const Degrees& degrees, const LinearArgument& argument);

}  // namespace putlog

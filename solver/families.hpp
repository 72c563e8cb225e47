// How each family of parts enters the engine, as propagators or as clauses. Each is in the file of its name.
#pragma once

#include "model/parts.hpp"
#include "solver/engine/engine.hpp"

namespace putlog::solver {

void post(const Clause& clause, Engine& engine);
void post(const Linear& linear, Engine& engine);
void post(const Parity& parity, Engine& engine);
void post(const Element& element, Engine& engine);
void post(const Maximum& maximum, Engine& engine);

}  // namespace putlog::solver

// BASE.hints: what putlog-verified cannot work out cheaply from a FlatZinc model. It believes none of it.
#pragma once

#include "encoders/pb/formula.hpp"
#include "encoders/variables.hpp"

namespace putlog {

bool needs_hints(const Model& model, Naming naming);
void write_hints(const Model& model, Naming naming, const pb::Formula& formula, OutputFile& file);

}  // namespace putlog

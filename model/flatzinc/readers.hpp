// The two forms of FlatZinc. Each fills in a model that holds only its source.
#pragma once

#include "model/model.hpp"

namespace putlog::flatzinc {

void read_items(Model& model);
void read_json(Model& model);

}  // namespace putlog::flatzinc

#pragma once

#include "checker/minizinc/flattening.hpp"
#include "model/edition.hpp"

namespace putlog {

/// Restates the reader's refusal of a flattened model with the user's file and line, which takes another flattening.
InputError located_in_minizinc(const InputError& error, const Flattening& flattening, Edition edition);

}  // namespace putlog

// FlatZinc whose floats all follow from integers, as FlatZinc without floats. Such a variable takes only multiples of
// some fraction, and becomes the integer that counts them.
#pragma once

#include <optional>

#include "support/source.hpp"

namespace putlog::conversion {

/// Nothing, if it has no float variable. Each item stays on its line, with its annotations.
std::optional<std::string> without_floats(const Source& flatzinc);

}  // namespace putlog::conversion

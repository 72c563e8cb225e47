// The pseudo-Boolean competition's format, OPB, and WBO, which adds soft constraints. As for VeriPB, each line holds
// one item.
#pragma once

#include <string>
#include <string_view>

#include "model/opb/program.hpp"
#include "support/source.hpp"

namespace putlog::opb {

/// No FlatZinc starts as OPB does.
bool looks_like_program(std::string_view text);

Program read_program(const Source& source);

}  // namespace putlog::opb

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

/// Reads each byte that is not part of a UTF-8 character as Latin-1. VeriPB would drop the rest of the file there.
void make_utf8(std::string& text);

Program read_program(const Source& source);

}  // namespace putlog::opb

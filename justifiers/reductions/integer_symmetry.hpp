#pragma once

#include "justifiers/encoding.hpp"

namespace putlog {

/// Writes the proof of each constraint that breaks a symmetry of a FlatZinc model, and gives the encoding their lines.
/// Throws NotCertified, with a message that starts with `place`, for one that is no symmetry of the formula.
void justify_lex_leaders(Encoding& encoding, std::string_view place, OutputFile& proof);

}  // namespace putlog

// The reductions, which a proof makes before any step of a search.
#pragma once

#include "elaborator/elaborate.hpp"
#include "justifiers/encoding.hpp"
#include "scaffold/reductions/reduced_model.hpp"

namespace putlog {

/// The encoding's rows are then those of the reduced program.
void write_reductions(const Scaffold& scaffold, const Solutions& solutions, const Answer& answer, Encoding& encoding,
                      OutputFile& proof);

/// Such a scaffold holds no search.
bool ends_in_reduced_program(const Scaffold& scaffold);
Elaborated elaborate_reductions(const Scaffold& scaffold, const std::filesystem::path& base, const Claim& claim);

}  // namespace putlog

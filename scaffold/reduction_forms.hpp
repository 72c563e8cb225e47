// Reductions, in both forms. They come before the steps, which are about the reduced model.
#pragma once

#include "scaffold/bytes.hpp"
#include "scaffold/line_scanner.hpp"
#include "scaffold/reductions/reduced_model.hpp"

namespace putlog {

void write_reductions(std::span<const opb::Reduction> reductions, ByteWriter& bytes);
std::vector<opb::Reduction> read_reductions(ByteReader& bytes);

/// What follows the word `reduction`: "equate x3 ~x1".
std::string format_reduction(const opb::Program& program, const opb::Reduction& reduction);
std::string format_reduction(const Model& model, const opb::Reduction& reduction);
opb::Reduction read_reduction(const Model& model, LineScanner& scanner);

}  // namespace putlog

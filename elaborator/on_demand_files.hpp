// Writes the files that checker/on_demand.hpp reads.
#pragma once

#include "checker/on_demand.hpp"
#include "elaborator/trim.hpp"

namespace putlog {

/// The constraints that the needed steps cite, with all their rows.
Selection cited_constraints(const Trimmed& trimmed);

std::string format_selection(const Selection& selection);
/// One line.
std::string format_assignment(const Model& model, const Assignment& values);

}  // namespace putlog

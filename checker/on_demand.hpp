// The two files of a certificate with rows on demand: BASE.rows, which selects the rows, and BASE.assignments, which
// holds the solutions. No formula sees those, so they are checked here, against the whole model.
#pragma once

#include <filesystem>

#include "encoders/selection.hpp"
#include "model/model.hpp"
#include "support/function_ref.hpp"

namespace putlog {

/// Two lines, such as `constraints 1-4 7` and `rows 2 5-9`.
Selection read_selection(const std::filesystem::path& file);

/// The first line of the assignments: the variables that are not constants. Each further line has their values.
std::string assignments_header(const Model& model);

/// Throws NotCertified unless the file has exactly `count` assignments, and each is a solution.
void read_assignments(const std::filesystem::path& file, std::uint64_t count, const Model& model,
                      FunctionRef<void(const Assignment&)> visit);

}  // namespace putlog

// Running the solver as a FlatZinc solver runs, for `solve` and `certify`.
#pragma once

#include <filesystem>
#include <optional>

#include "cli/command.hpp"
#include "cli/inputs.hpp"
#include "solver/solve.hpp"
#include "support/stopwatch.hpp"

namespace putlog::cli {

inline constexpr Option symmetry_option{"break-symmetries", 0, "",
                                        "Add rows that break the symmetries of a 0-1 program"};

/// Those of the solving options that a batch passes on to its jobs.
std::vector<Option> search_options();
std::vector<Option> solving_options();

/// The model of the command's files, with the reductions that its options ask for.
std::shared_ptr<const Model> load_model_to_solve(const Invocation& invocation, OutputItem* output = nullptr);

/// Whether solutions and the final marker go to standard output.
enum class Printing { solutions, nothing };

/// The time limit counts on `since_start`. It, SIGINT and SIGTERM all end the search with a valid scaffold.
SolveResult run_solver(const Model& model, const Invocation& invocation,
                       const std::optional<std::filesystem::path>& scaffold, Printing printing,
                       const Stopwatch& since_start);

}  // namespace putlog::cli

// The options that several commands share, and what they ask of a job.
#pragma once

#include "app/cli/command.hpp"
#include "app/jobs/certify.hpp"

namespace putlog::cli {

inline constexpr Option definition_option{"cmdline-data", 'D', "TEXT", "Data for a MiniZinc model, such as \"n=4\""};
inline constexpr Option data_option{"data", 'd', "FILE", "A data file for a MiniZinc model"};
inline constexpr Option include_option{"search-dir", 'I', "DIR", "Where a MiniZinc model's includes are"};

inline constexpr Option seed_option{"random-seed", 'r', "N", "Seed for random choices (default: 0)", {INT64_MIN}};
inline constexpr Option intermediate_option{"intermediate", 'i', "", "When optimising, print each improving solution"};
inline constexpr Option statistics_option{"statistics", 's', "", "Print statistics"};
inline constexpr Option verbose_option{"verbose", 'v', "", "Report progress on standard error"};
inline constexpr Option time_option{"time-limit", 't', "MS",
                                    "Stop flattening and searching after MS milliseconds (0: never)"};
inline constexpr Option symmetry_option{"break-symmetries", 0, "",
                                        "Add constraints that break the model's symmetries, with a proof"};

inline constexpr Option model_option{"model", 0, "MODEL", "Insist that the scaffold is for this model"};
inline constexpr Option no_trim_option{"no-trim", 0, "",
                                       "Justify every step, even those that the conclusion does not need"};
inline constexpr Option readable_option{"readable", 0, "", "Name variables after the model's, and comment each step"};
inline constexpr Option search_limit_option{
    "search-limit", 0, "N", "Search up to N conflicts for a step that needs it (default: 20000)", 0, 1'000'000'000};
inline constexpr Option verified_option{"verified", 0, "",
                                        "Have putlog-verified, the formally verified checker, confirm it too"};
inline constexpr Option on_demand_option{"rows-on-demand", 0, "",
                                         "Keep only the rows that the proof needs; only putlog can then check it"};
inline constexpr Option segment_option{
    "segment-size", 0, "MB", "Cut the proof into segments of about this size", {1, 1'000'000}};
inline constexpr Option veripb_option{"veripb", 0, "FILE", "The checker (default: $VERIPB, beside putlog, then PATH)"};

inline constexpr Option bundle_option{"bundle", 0, "FILE",
                                      "Keep the sources and the whole certificate as one file, FILE.putlog"};

/// -D, -d and -I.
std::vector<Option> data_options();
/// Those of the solving options that a batch passes on to its jobs.
std::vector<Option> search_options();
std::vector<Option> solving_options();
std::vector<Option> elaborating_options();

/// These paths, of which `-` is standard input, with the data that the options add.
ModelFiles read_model_files(const Invocation& invocation, std::vector<std::filesystem::path> paths);
/// `operands` are a scaffold, and then the data of the model that --model names.
ScaffoldFiles read_scaffold_files(const Invocation& invocation, std::span<const std::filesystem::path> operands);
/// Any number of 64 bits, signed or not.
std::uint64_t read_seed(const Invocation& invocation);
/// Its time limit counts from now.
SolveJob read_solve_job(const Invocation& invocation);
ElaborateOptions read_elaborate_options(const Invocation& invocation);
RecoveryOptions read_recovery_options(const Invocation& invocation);

}  // namespace putlog::cli

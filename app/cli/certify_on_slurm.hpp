// `certify SCAFFOLD --slurm`: a batch whose jobs are ranges of one proof's segments.
#pragma once

#include "app/cli/batch_options.hpp"
#include "app/jobs/distributed.hpp"

namespace putlog::cli {

inline constexpr Option only_segments_option{"only-segments", 0, "RANGE",
                                             "For a task of --slurm: check segments FIRST-LAST, and give no verdict"};

std::vector<Option> slurm_options();

/// Nothing, if some segments are not checked yet.
std::optional<Certification> certify_on_slurm(const Invocation& invocation, const ScaffoldFiles& files,
                                              CertifyOptions options);
/// What each job runs.
ExitStatus check_some_segments(const Invocation& invocation, const ScaffoldFiles& files, const CertifyOptions& options);

}  // namespace putlog::cli

// What `certify` prints when it is done.
#pragma once

#include "app/cli/json.hpp"
#include "app/jobs/certify.hpp"

namespace putlog::cli {

Json json_report(const Certification& certification);
/// For a run that ended before there was a model to search.
Json json_report_of_nothing(std::string_view model_name, double seconds);

/// As a part of the larger of the two.
double percent_between(const Unit& unit, Value objective, Value bound);
/// A line that starts with `%`, or nothing for a proof that is small.
std::string describe_segments(std::size_t segments, std::string_view why_whole);
/// The lines between the answer and the verdict.
std::string describe_run(const Certification& certification);

}  // namespace putlog::cli

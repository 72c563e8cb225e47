// One proof, checked on many machines. Each elaborates its own segments from the scaffold, has them verified, and
// reports their links. The machine that started them then holds the links against each other and its own formula.
#pragma once

#include "app/jobs/certify.hpp"

namespace putlog {

struct SegmentRange {
  SegmentId first, last;
};

/// One machine's part. Gives the links as text.
std::string check_segments(const ScaffoldFiles& files, SegmentRange range, const CertifyOptions& options,
                           Observer& observer);

/// Has the segments of a scaffold checked elsewhere, and gives all their links, or nothing if some are not done yet.
using Distribute = FunctionRef<std::optional<Source>(const std::filesystem::path& scaffold, std::size_t segments)>;

/// `options.base` must be visible to the other machines. A proof of one piece is checked here.
std::optional<Certification> certify_distributed(const ScaffoldFiles& files, const CertifyOptions& options,
                                                 Distribute distribute, Observer& observer);

}  // namespace putlog

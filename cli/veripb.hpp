#pragma once

#include <filesystem>
#include <span>

#include "cli/command.hpp"
#include "elaborator/elaborate.hpp"

namespace putlog::cli {

inline constexpr Option veripb_option{"veripb", 0, "FILE", "The checker (default: $VERIPB, beside putlog, then PATH)"};

std::filesystem::path find_veripb(const Invocation& invocation);

/// Returns only if VeriPB, for every check, exits with 0, prints the expected verdict and warns of nothing.
void run_veripb(const std::filesystem::path& veripb, std::span<const Check> checks);

}  // namespace putlog::cli

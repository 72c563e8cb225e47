#pragma once

#include <string>
#include <vector>

#include "support/error.hpp"

namespace putlog::cli {

/// The whole program, given its name and its arguments.
ExitStatus run(const std::vector<std::string>& words);

}  // namespace putlog::cli

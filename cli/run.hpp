#pragma once

#include <string>
#include <vector>

#include "support/error.hpp"
#include "support/ids.hpp"

namespace putlog::cli {

/// The whole program, given its name and its arguments. It reports every error itself.
ExitStatus run(const std::vector<std::string>& words);

}  // namespace putlog::cli

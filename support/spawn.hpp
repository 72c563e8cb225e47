// What every kind of child process shares.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "support/function_ref.hpp"

namespace putlog {

/// Starts a child that dies with the calling thread. `prepare` runs in the child, so it must be async-signal-safe.
pid_t spawn(const std::vector<std::string>& command, FunctionRef<void()> prepare);

}  // namespace putlog

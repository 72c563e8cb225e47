// What every kind of child process shares.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "support/function_ref.hpp"

namespace putlog {

/// The exit status of a child that never ran its program, as a shell has it.
inline constexpr int cannot_execute = 127;

/// Starts a child that dies with the calling thread. `prepare` runs in the child, so it must be async-signal-safe.
/// `variables`, each NAME=VALUE, are set for the child alone.
pid_t spawn(const std::vector<std::string>& command, FunctionRef<void()> prepare,
            const std::vector<std::string>& variables = {});

}  // namespace putlog

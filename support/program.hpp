// What putlog's programs share: the standard streams, and the exit status of a failure.
#pragma once

#include <string_view>

#include "support/error.hpp"
#include "support/function_ref.hpp"

namespace putlog {

/// To standard output. A failed write is an EnvironmentError.
void print(std::string_view text);
void flush_output();
/// To standard error, after whatever standard output holds.
void print_error(std::string_view text);

/// "putlog 1.2.3".
std::string_view version();

/// Gives the exit status of `body`, or reports what it threw.
int run_program(std::string_view name, FunctionRef<ExitStatus()> body);

}  // namespace putlog

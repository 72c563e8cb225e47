// The subcommands, each in the file of its name.
#pragma once

#include "app/cli/command.hpp"

namespace putlog::cli {

Command certify_command();
Command explain_command();
Command batch_command();
Command solve_command();
Command elaborate_command();
Command encode_command();
Command flatten_command();
Command inspect_command();
Command import_command();
Command presolve_command();
Command postsolve_command();

}  // namespace putlog::cli

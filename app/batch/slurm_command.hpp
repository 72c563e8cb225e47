// Running one of Slurm's commands, and taking its reply apart.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/process.hpp"

namespace putlog::batch::slurm {

/// The clusters that a command goes to, as `--clusters` takes them. With no names it goes to the local one.
struct Clusters {
  std::string names;
};

/// The value of an environment variable, or an empty text.
std::string variable(const char* name);

/// Runs it without the user's variables that would filter its reply, make it block or send it elsewhere.
ProcessResult run_command(const Clusters& clusters, std::vector<std::string> command);
/// Throws unless the command succeeded.
std::string output_of(std::string_view command, ProcessResult result);
std::string ask(const Clusters& clusters, const std::vector<std::string>& command);

using Row = std::vector<std::string>;
/// The lines that have this many fields between bars, empty fields included. Other lines are notices.
std::vector<Row> rows_of(std::string_view table, std::size_t fields);
/// The value of `KEY=VALUE` in a line of scontrol's.
std::string_view value_of(std::string_view line, std::string_view key);

}  // namespace putlog::batch::slurm

// A signal ends the program without running destructors. These functions remove what the destructors would have.
#pragma once

#include <filesystem>

namespace putlog::leftovers {

enum class Kind { partial_file, scratch };

void add(const std::filesystem::path& path, Kind kind);
void forget(const std::filesystem::path& path);

/// From now on SIGINT and SIGTERM, unless they are ignored, remove all leftovers and then end the program. SIGHUP is
/// an accident, so it keeps the partial files, among which may be a scaffold to salvage.
void remove_on_signals();

/// For a signal handler: removes the scratch folders, keeps the partial files, and lets the signal end the program.
void die_keeping_partial_files(int signal);

}  // namespace putlog::leftovers

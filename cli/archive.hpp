// Certificates compressed for keeping.
#pragma once

#include <filesystem>

#include "cli/command.hpp"
#include "elaborator/elaborate.hpp"

namespace putlog::cli {

inline constexpr Option compress_option{"compress", 0, "", "Write each file compressed, as NAME.zst, for archiving"};

/// Has `elaborate` write under a scratch base, and compresses each file to its name under `base`, plus `.zst`. Prints
/// the command that unpacks them. The checks name the unpacked files.
Certificate write_archive(const std::filesystem::path& base, const Invocation& invocation, std::size_t jobs,
                          FunctionRef<Certificate(const std::filesystem::path&)> elaborate);

}  // namespace putlog::cli

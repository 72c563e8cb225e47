// Certificates compressed for keeping.
#pragma once

#include <filesystem>

#include "elaborator/elaborate.hpp"

namespace putlog {

struct Archive {
  Elaborated certificate;  // Its checks name the unpacked files.
  std::vector<std::filesystem::path> files;
};

/// Has `elaborate` write under a scratch base, and compresses each file to its name under `base`, plus `.zst`.
Archive write_archive(const std::filesystem::path& base, std::span<const std::filesystem::path> inputs,
                      std::size_t jobs, FunctionRef<Elaborated(const std::filesystem::path&)> elaborate);

}  // namespace putlog

// The one place that reads input, so that every reader accepts files as people save them.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace putlog {

/// The bytes of a file, untouched. A regular file is mapped, and a pipe is read to its end.
class InputFile {
 public:
  explicit InputFile(const std::filesystem::path& path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  std::string_view bytes() const { return bytes_; }

 private:
  std::string_view bytes_;
  void* mapping_ = nullptr;
  std::string piped_;
};

/// Undoes compression, then UTF-16, a byte-order mark and other systems' line ends. `name` is for messages.
std::string decode_text(std::string_view bytes, std::string_view name);

std::string read_text(const std::filesystem::path& path);

/// The path without a last `.gz`, `.bz2`, `.xz`, `.lzma` or `.zst`, in either case.
std::filesystem::path without_compression_suffix(std::filesystem::path path);

/// Whether the name ends in `extension` (with its dot), in either case, before any suffix of compression.
bool has_extension(const std::filesystem::path& path, std::string_view extension);

/// Whether the name is that of a model in MPS, LP, XCSP3 or a proto of CP-SAT.
bool is_of_other_system(const std::filesystem::path& path);

}  // namespace putlog

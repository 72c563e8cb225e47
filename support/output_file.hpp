#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "support/descriptor.hpp"

namespace putlog {

/// A file that appears under its name only when it is whole. Until `commit` it is `NAME.partial`, which is removed if
/// the object dies first, and which is locked so that two writers cannot mix their bytes.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  /// Hands what is buffered to the system, where it survives this process.
  void flush();
  void commit();

  const std::filesystem::path& path() const { return path_; }
  /// Where the bytes written so far can be read.
  const std::filesystem::path& flushed_path() {
    flush();
    return partial_.empty() ? path_ : partial_;
  }
  std::uint64_t size() const { return size_; }

 private:
  void write_through(std::string_view bytes);
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path partial_;  // Empty once committed, and for a device or a pipe, which is written in place.
  Descriptor file_;
  std::string buffer_;
  std::uint64_t size_ = 0;
};

/// While it lives, no other run can take the same base for the names of its files. It is held on `BASE.lock`.
class BaseLock {
 public:
  explicit BaseLock(const std::filesystem::path& base);
  BaseLock(const BaseLock&) = delete;
  BaseLock& operator=(const BaseLock&) = delete;
  ~BaseLock();

 private:
  std::filesystem::path path_;
  Descriptor file_;
};

void write_file(const std::filesystem::path& path, std::string_view bytes);

/// `base` with `suffix` appended to its name.
std::filesystem::path with_suffix(std::filesystem::path base, std::string_view suffix);

/// A private folder under $TMPDIR, removed with all it holds.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(std::string_view name) const { return path_ / name; }

 private:
  std::filesystem::path path_;
};

}  // namespace putlog

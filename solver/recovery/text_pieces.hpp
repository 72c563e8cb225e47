#pragma once

#include <optional>

#include "support/input_file.hpp"
#include "support/source.hpp"

namespace putlog {

/// A text file in pieces of whole lines, so that memory does not limit its size. One that is compressed or in UTF-16 is
/// a single piece.
class TextPieces {
 public:
  explicit TextPieces(const std::filesystem::path& path, std::size_t least_bytes = 16 << 20);
  explicit TextPieces(Source whole) : piece_(std::move(whole)) {}

  const Source& current() const { return piece_; }
  /// False after the last piece, which then stays current.
  bool advance();

 private:
  std::optional<InputFile> file_;
  std::string_view rest_;
  std::size_t least_bytes_ = 0;
  Source piece_;
};

}  // namespace putlog

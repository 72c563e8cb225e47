#include "solver/recovery/text_pieces.hpp"

#include <algorithm>

#include "support/compression.hpp"

namespace putlog {

TextPieces::TextPieces(const std::filesystem::path& path, std::size_t least_bytes)
    : file_(path), rest_(file_->bytes()), least_bytes_(least_bytes), piece_{path.string(), ""} {
  const bool is_utf16 = rest_.substr(0, 4).find('\0') != std::string_view::npos;
  if (is_utf16 || is_compressed(rest_)) least_bytes_ = rest_.size();
  advance();
}

bool TextPieces::advance() {
  if (rest_.empty()) return false;
  const std::size_t size = std::min(rest_.find('\n', least_bytes_), rest_.size() - 1) + 1;
  piece_.first_line += static_cast<std::size_t>(std::ranges::count(piece_.text, '\n'));
  piece_.text = decode_text(rest_.substr(0, size), piece_.name);
  rest_.remove_prefix(size);
  return true;
}

}  // namespace putlog

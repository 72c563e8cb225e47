#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace putlog {

/// Whether the bytes start as gzip, bzip2, xz, lzma or zstd does.
bool is_compressed(std::string_view bytes);

/// Expands any of those, with all its members. Damage, or more than `limit` bytes of output, is an InputError that
/// starts with `place`.
std::string decompress(std::string_view bytes, std::size_t limit, std::string_view place);

}  // namespace putlog

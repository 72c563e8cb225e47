#include "support/compression.hpp"

#define ZLIB_CONST
#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <new>

#include "support/error.hpp"
#include "support/limits.hpp"

namespace putlog {
namespace {

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

/// Or its forerunner, lzma.
bool is_xz(std::string_view bytes) {
  return bytes.starts_with("\xFD\x37zXZ") || bytes.starts_with(std::string_view("]\0\0", 3));
}

/// A text may start with "BZh9" too, so the mark of the first block, or of the end, must follow.
bool is_bzip2(std::string_view bytes) {
  constexpr std::size_t header_bytes = 4;
  if (!bytes.starts_with("BZh") || bytes.size() < header_bytes) return false;
  bytes.remove_prefix(header_bytes);
  return bytes.starts_with("1AY&SY") || bytes.starts_with("\x17\x72\x45\x38\x50\x90");
}

/// Parallel compressors start with a frame to skip, which has one of sixteen marks.
bool is_zstd(std::string_view bytes) {
  return bytes.starts_with("\x28\xB5\x2F\xFD") ||
         (!bytes.empty() && (bytes[0] & 0xF0) == 0x50 && bytes.substr(1).starts_with("\x2A\x4D\x18"));
}

InputError too_large(std::size_t limit, std::string_view place) {
  return InputError("{}: expands to more than the limit of {} MiB", place, limit >> 20);
}

/// Tapes and some archivers fill the last block with zeros.
bool is_padding(std::string_view bytes) { return bytes.find_first_not_of('\0') == std::string_view::npos; }

/// Grows a full buffer, to one byte past the limit at most.
void make_room(std::string& buffer, std::size_t used, std::size_t limit, std::string_view place) {
  if (used > limit) throw too_large(limit, place);
  if (used == buffer.size()) buffer.resize(std::min(limit + 1, std::max<std::size_t>(2 * used, 1 << 16)));
}

std::string expand_gzip(std::string_view bytes, std::size_t limit, std::string_view place) {
  z_stream stream{};
  constexpr int gzip_window = 16 + MAX_WBITS;
  if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());

  std::string text;
  std::size_t used = 0;
  for (int result = Z_OK; result != Z_STREAM_END || !is_padding(bytes.substr(bytes.size() - stream.avail_in));) {
    if (result == Z_STREAM_END) inflateReset(&stream);
    make_room(text, used, limit, place);
    stream.next_out = reinterpret_cast<Bytef*>(text.data() + used);
    stream.avail_out = static_cast<uInt>(text.size() - used);
    result = inflate(&stream, Z_NO_FLUSH);
    if (result != Z_OK && result != Z_STREAM_END) throw InputError("{}: the gzip data is damaged or cut short", place);
    used = text.size() - stream.avail_out;
  }
  text.resize(used);
  return text;
}

std::string expand_bzip2(std::string_view bytes, std::size_t limit, std::string_view place) {
  std::string text;
  std::size_t used = 0;
  while (!is_padding(bytes)) {
    bz_stream member{};
    if (BZ2_bzDecompressInit(&member, 0, 0) != BZ_OK) throw std::bad_alloc();
    const std::unique_ptr<bz_stream, decltype(&BZ2_bzDecompressEnd)> closer(&member, BZ2_bzDecompressEnd);
    member.next_in = const_cast<char*>(bytes.data());
    member.avail_in = static_cast<unsigned>(bytes.size());
    for (int result = BZ_OK; result != BZ_STREAM_END;) {
      make_room(text, used, limit, place);
      member.next_out = text.data() + used;
      member.avail_out = static_cast<unsigned>(text.size() - used);
      result = BZ2_bzDecompress(&member);
      if (result == BZ_MEM_ERROR) throw std::bad_alloc();
      const bool wants_input = result == BZ_OK && member.avail_out > 0;
      if (result < 0 || wants_input) throw InputError("{}: the bzip2 data is damaged or cut short", place);
      used = text.size() - member.avail_out;
    }
    bytes.remove_prefix(bytes.size() - member.avail_in);
  }
  text.resize(used);
  return text;
}

std::string expand_xz(std::string_view bytes, std::size_t limit, std::string_view place) {
  // The dictionary's size is only a claim. This is twice what the strongest preset takes.
  constexpr std::size_t usual_memory = 128 << 20;
  lzma_stream stream{};
  if (lzma_auto_decoder(&stream, std::max(limit, usual_memory), LZMA_CONCATENATED) != LZMA_OK) throw std::bad_alloc();
  const std::unique_ptr<lzma_stream, decltype(&lzma_end)> closer(&stream, lzma_end);
  stream.next_in = reinterpret_cast<const std::uint8_t*>(bytes.data());
  stream.avail_in = bytes.size();

  std::string text;
  std::size_t used = 0;
  for (lzma_ret result = LZMA_OK; result != LZMA_STREAM_END;) {
    make_room(text, used, limit, place);
    stream.next_out = reinterpret_cast<std::uint8_t*>(text.data() + used);
    stream.avail_out = text.size() - used;
    result = lzma_code(&stream, LZMA_FINISH);
    if (result == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (result == LZMA_MEMLIMIT_ERROR) throw too_large(limit, place);
    if (result != LZMA_OK && result != LZMA_STREAM_END)
      throw InputError("{}: the xz data is damaged or cut short", place);
    used = text.size() - stream.avail_out;
  }
  text.resize(used);
  return text;
}

std::string expand_zstd(std::string_view bytes, std::size_t limit, std::string_view place) {
  thread_local const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
  if (!context) throw std::bad_alloc();
  ZSTD_DCtx_reset(context.get(), ZSTD_reset_session_only);
  // `zstd --long` asks for a window of up to 2 GiB, which the library refuses unless it is told otherwise.
  constexpr int usual_window_bits = 27, widest_window_bits = 31;
  ZSTD_DCtx_setParameter(context.get(), ZSTD_d_windowLogMax,
                         limit >= limits::text_bytes ? widest_window_bits : usual_window_bits);

  // The stated size is only a claim, so it is trusted with little memory.
  std::string text;
  if (const auto stated = ZSTD_getFrameContentSize(bytes.data(), bytes.size()); stated < ZSTD_CONTENTSIZE_ERROR) {
    if (stated > limit) throw too_large(limit, place);
    text.resize(std::min<std::size_t>(stated, 16 << 20));
  }
  ZSTD_inBuffer input{bytes.data(), bytes.size(), 0};
  std::size_t used = 0;
  for (std::size_t wanted = 1; wanted != 0 || input.pos < input.size;) {
    make_room(text, used, limit, place);
    ZSTD_outBuffer output{text.data(), text.size(), used};
    wanted = ZSTD_decompressStream(context.get(), &output, &input);
    if (ZSTD_getErrorCode(wanted) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (ZSTD_isError(wanted)) throw InputError("{}: the zstd data is damaged ({})", place, ZSTD_getErrorName(wanted));
    if (wanted != 0 && input.pos == input.size && output.pos < output.size) {
      throw InputError("{}: the zstd data is cut short", place);
    }
    used = output.pos;
  }
  text.resize(used);
  return text;
}

}  // namespace

bool is_compressed(std::string_view bytes) {
  return is_gzip(bytes) || is_bzip2(bytes) || is_xz(bytes) || is_zstd(bytes);
}

std::string decompress(std::string_view bytes, std::size_t limit, std::string_view place) {
  const auto expand = is_gzip(bytes)    ? expand_gzip
                      : is_bzip2(bytes) ? expand_bzip2
                      : is_xz(bytes)    ? expand_xz
                                        : expand_zstd;
  std::string text = expand(bytes, limit, place);
  if (text.size() > limit) throw too_large(limit, place);
  return text;
}

}  // namespace putlog

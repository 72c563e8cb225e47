#include "support/compression.hpp"

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include <algorithm>
#include <new>

#include "support/error.hpp"

namespace putlog {
namespace {

constexpr std::string_view gzip_magic = "\x1F\x8B";
constexpr std::string_view zstd_magic = "\x28\xB5\x2F\xFD";

InputError too_large(std::size_t limit, std::string_view place) {
  return InputError("{}: expands to more than the limit of {} MiB", place, limit >> 20);
}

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
  for (int result = Z_OK; result != Z_STREAM_END || stream.avail_in > 0;) {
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

std::string expand_zstd(std::string_view bytes, std::size_t limit, std::string_view place) {
  thread_local const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
  if (!context) throw std::bad_alloc();
  ZSTD_DCtx_reset(context.get(), ZSTD_reset_session_only);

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

bool is_compressed(std::string_view bytes) { return bytes.starts_with(gzip_magic) || bytes.starts_with(zstd_magic); }

std::string decompress(std::string_view bytes, std::size_t limit, std::string_view place) {
  return bytes.starts_with(gzip_magic) ? expand_gzip(bytes, limit, place) : expand_zstd(bytes, limit, place);
}

Compressor::Compressor(int level) : context_(ZSTD_createCCtx(), ZSTD_freeCCtx) {
  if (!context_) throw std::bad_alloc();
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, level);
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
}

std::string Compressor::frame(std::string_view bytes) {
  std::string frame(ZSTD_compressBound(bytes.size()), '\0');
  const std::size_t size = ZSTD_compress2(context_.get(), frame.data(), frame.size(), bytes.data(), bytes.size());
  if (ZSTD_isError(size)) throw EnvironmentError("cannot compress: {}", ZSTD_getErrorName(size));
  frame.resize(size);
  return frame;
}

}  // namespace putlog

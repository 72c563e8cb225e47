#include "support/input_file.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include "support/compression.hpp"
#include "support/descriptor.hpp"
#include "support/error.hpp"
#include "support/limits.hpp"

namespace putlog {
namespace {

void append_utf8(std::string& text, char32_t code) {
  const int continuations = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> leads = {0x00, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(leads[static_cast<std::size_t>(continuations)] | code >> (6 * continuations));
  for (int i = continuations - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

std::string from_utf16(std::string_view bytes, bool big_endian, std::string_view name) {
  if (bytes.size() % 2 != 0) throw InputError("{}: the UTF-16 text ends in the middle of a character", name);
  const auto unit = [&](std::size_t at) -> char32_t {
    const char32_t first = static_cast<unsigned char>(bytes[at]), second = static_cast<unsigned char>(bytes[at + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (code >= 0xD800 && code < 0xDC00 && at + 2 < bytes.size()) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
    }
    append_utf8(text, code);
  }
  return text;
}

void normalise_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t at = kept; at < text.size(); ++at) {
    if (text[at] == '\r' && text[at + 1] == '\n') continue;
    text[kept++] = text[at] == '\r' ? '\n' : text[at];
  }
  text.resize(kept);
}

std::string lower_case(std::string text) {
  std::ranges::transform(text, text.begin(), [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  return text;
}

}  // namespace

InputFile::InputFile(const std::filesystem::path& path) {
  const auto fail = [&] { return InputError("{}: cannot read: {}", path.string(), std::strerror(errno)); };
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status{};
  if (!file.is_open() || fstat(file.get(), &status) != 0) throw fail();

  if (S_ISREG(status.st_mode) && status.st_size > 0) {
    const auto size = static_cast<std::size_t>(status.st_size);
    void* const mapping = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.get(), 0);
    if (mapping == MAP_FAILED) {
      throw EnvironmentError("{}: cannot map its {} MiB: {}", path.string(), size >> 20, std::strerror(errno));
    }
    mapping_ = mapping;
    bytes_ = {static_cast<const char*>(mapping), size};
    return;
  }
  std::array<char, 1 << 16> buffer{};
  while (const ssize_t count = read(file.get(), buffer.data(), buffer.size())) {
    if (count < 0 && errno != EINTR) throw fail();
    if (count > 0) piped_.append(buffer.data(), static_cast<std::size_t>(count));
    if (piped_.size() > limits::text_bytes) throw InputError("{}: longer than the limit of 2 GiB", path.string());
  }
  bytes_ = piped_;
}

InputFile::~InputFile() {
  if (mapping_ != nullptr) munmap(mapping_, bytes_.size());
}

std::string decode_text(std::string_view bytes, std::string_view name) {
  if (bytes.size() > limits::text_bytes) throw InputError("{}: longer than the limit of 2 GiB", name);
  std::string text = is_compressed(bytes) ? decompress(bytes, limits::text_bytes, name) : std::string(bytes);

  // Without a mark, UTF-16 shows in its first character, which is ASCII in every format we read.
  const bool two_bytes = text.size() >= 2;
  const bool little_endian = text.starts_with("\xFF\xFE") || (two_bytes && text[0] != 0 && text[1] == 0);
  const bool big_endian = text.starts_with("\xFE\xFF") || (two_bytes && text[0] == 0 && text[1] != 0);
  if (little_endian || big_endian) text = from_utf16(text, big_endian, name);
  while (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  normalise_line_ends(text);
  return text;
}

std::string read_text(const std::filesystem::path& path) { return decode_text(InputFile(path).bytes(), path.string()); }

std::filesystem::path without_compression_suffix(std::filesystem::path path) {
  const std::string suffix = lower_case(path.extension());
  if (suffix == ".gz" || suffix == ".bz2" || suffix == ".xz" || suffix == ".lzma" || suffix == ".zst")
    path.replace_extension();
  return path;
}

bool has_extension(const std::filesystem::path& path, std::string_view extension) {
  return lower_case(without_compression_suffix(path.filename())).ends_with(extension);
}

bool is_of_other_system(const std::filesystem::path& path) {
  return std::ranges::any_of(std::array{".mps", ".lp", ".xml", ".pb", ".pb.txt", ".pbtxt"},
                             [&](const char* extension) { return has_extension(path, extension); });
}

}  // namespace putlog

// The numbers and strings of the binary form.
#pragma once

#include <endian.h>

#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

#include "support/error.hpp"

namespace putlog {

/// Signed numbers alternate, 0, -1, 1, -2, so that small magnitudes stay short.
constexpr std::uint64_t zigzag(std::int64_t number) {
  return static_cast<std::uint64_t>(number) << 1 ^ static_cast<std::uint64_t>(number >> 63);
}

class ByteWriter {
 public:
  static constexpr std::size_t longest_number = 10;

  /// Makes room for `count` calls of `put`, which does not check.
  void reserve_numbers(std::size_t count) { reserve(count * longest_number); }

  void put(std::uint64_t number) {
    char* out = bytes_.data() + size_;
    if (number >> 28 == 0) return void(size_ += put_short(static_cast<std::uint32_t>(number), out));
    for (; number >= 0x80; number >>= 7) *out++ = static_cast<char>(number | 0x80);
    *out++ = static_cast<char>(number);
    size_ = static_cast<std::size_t>(out - bytes_.data());
  }

  void number(std::uint64_t number) {
    reserve_numbers(1);
    put(number);
  }

  void string(std::string_view text) {
    number(text.size());
    reserve(text.size());
    size_ += text.copy(bytes_.data() + size_, text.size());
  }

  std::string_view bytes() const { return {bytes_.data(), size_}; }
  std::size_t size() const { return size_; }
  void clear() { size_ = 0; }

 private:
  /// Without branches, since the search waits for this and lengths are hard to predict. Gives the length.
  static std::size_t put_short(std::uint32_t number, char* out) {
    const auto further = static_cast<std::uint32_t>(std::bit_width(number | 1) - 1) / 7;
    const std::uint32_t groups =
        (number & 0x7F) | (number << 1 & 0x7F00) | (number << 2 & 0x7F0000) | (number << 3 & 0x7F000000);
    const std::uint32_t word = htole32(groups | 0x808080U >> (24 - 8 * further));
    std::memcpy(out, &word, sizeof word);
    return further + 1;
  }

  void reserve(std::size_t more) {
    if (size_ + more > bytes_.size()) bytes_.resize(2 * (size_ + more));
  }

  std::vector<char> bytes_;
  std::size_t size_ = 0;
};

class ByteReader {
 public:
  /// `place` starts the message of an error, and must outlive the reader.
  ByteReader(std::string_view bytes, const std::string& place) : rest_(bytes), place_(&place) {}

  bool at_end() const { return rest_.empty(); }
  std::size_t bytes_left() const { return rest_.size(); }

  std::uint64_t number() {
    std::uint64_t number = 0;
    for (int shift = 0; shift < 64 && !rest_.empty(); shift += 7) {
      const auto byte = static_cast<std::uint8_t>(rest_.front());
      rest_.remove_prefix(1);
      number |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return number;
    }
    fail("a number is cut short");
  }

  std::int64_t signed_number() {
    const std::uint64_t code = number();
    return static_cast<std::int64_t>(code >> 1 ^ -(code & 1));
  }

  std::uint64_t number_below(std::uint64_t limit, std::string_view what) {
    const std::uint64_t value = number();
    if (value >= limit) fail(fmt::format("{} is out of range", what));
    return value;
  }

  std::string_view string() {
    const std::uint64_t size = number();
    if (size > rest_.size()) fail("a string is cut short");
    const std::string_view text = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return text;
  }

  [[noreturn]] void fail(std::string_view cause) const { throw InputError("{}: damaged: {}", *place_, cause); }

 private:
  std::string_view rest_;
  const std::string* place_;
};

}  // namespace putlog

#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace putlog::solver {

/// The lowest `count` bits of a word, for a count from 1 up.
constexpr std::uint64_t low_bits(std::uint64_t count) {
  return count >= 64 ? ~std::uint64_t{0} : (std::uint64_t{1} << count) - 1;
}

/// Visits the places of a word's bits, the lowest first, while `visit` returns true.
bool all_bits(std::uint64_t word, const auto& visit) {
  for (; word != 0; word &= word - 1) {
    if (!visit(std::countr_zero(word))) return false;
  }
  return true;
}

/// A row of bits that can be read 64 at a time from any place.
class Bits {
 public:
  Bits() = default;
  Bits(std::size_t size, bool value) : words_(size / 64 + 2, value ? ~std::uint64_t{0} : 0) {}

  bool operator[](std::size_t place) const { return (words_[place / 64] >> place % 64 & 1) != 0; }
  void set(std::size_t place) { words_[place / 64] |= std::uint64_t{1} << place % 64; }
  void clear(std::size_t place) { words_[place / 64] &= ~(std::uint64_t{1} << place % 64); }

  std::uint64_t from(std::size_t place) const {
    return words_[place / 64] >> place % 64 | words_[place / 64 + 1] << 1 << (63 - place % 64);
  }

 private:
  std::vector<std::uint64_t> words_;
};

}  // namespace putlog::solver

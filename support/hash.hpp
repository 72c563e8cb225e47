// Open-addressing hash maps for the hot paths. A key type provides `hash()`.
#pragma once

#include <tsl/robin_map.h>

#include <cstddef>
#include <cstdint>

namespace putlog {

constexpr std::uint64_t mix_hash(std::uint64_t hash, std::uint64_t word) {
  const auto product = static_cast<unsigned __int128>(hash ^ word ^ 0x2d358dccaa6c78a5U) * 0x9e3779b97f4a7c15U;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

struct KeyHash {
  template <typename Key>
  std::size_t operator()(const Key& key) const {
    if constexpr (requires { key.hash(); }) {
      return key.hash();
    } else {
      return mix_hash(0, static_cast<std::uint64_t>(key));
    }
  }
};

template <typename Key, typename Mapped>
using HashMap = tsl::robin_map<Key, Mapped, KeyHash>;

}  // namespace putlog

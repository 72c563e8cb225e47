// The limits on input, set well above real models. docs/limits.md states them for users.
#pragma once

#include <cstddef>
#include <cstdint>

namespace putlog::limits {

inline constexpr int nesting = 200;
/// A linear step that is tried for each pair of values of two variables.
inline constexpr int pairs_of_cases = 1 << 16;
inline constexpr std::int64_t magnitude = std::int64_t{1} << 62;
inline constexpr std::size_t array_length = 100'000'000;
inline constexpr std::size_t text_bytes = std::size_t{2} << 30;
inline constexpr std::size_t frame_bytes = std::size_t{1} << 30;
inline constexpr std::size_t formula_rows = 100'000'000;
inline constexpr std::size_t scaffold_steps = 4'000'000'000;
inline constexpr std::size_t bundle_files = 100'000;
inline constexpr std::uint64_t bundle_bytes = std::uint64_t{64} << 30;

}  // namespace putlog::limits

// The constants of the binary form, which the writer and the reader share.
#pragma once

#include <cstdint>
#include <string_view>

namespace putlog::scaffold_format {

inline constexpr std::string_view magic = "\x89PUTLOG\n";
inline constexpr std::uint32_t version = 3;
inline constexpr std::uint32_t version_with_reductions = 2;
/// Earlier scaffolds are all of the first edition.
inline constexpr std::uint32_t version_with_edition = 3;
inline constexpr std::uint32_t version_with_linear_steps = 3;
inline constexpr std::size_t version_bytes = 4;

/// A block is its kind, the length of its zstd frame, and that frame.
enum class Block : char { header = 'H', steps = 'S', index = 'I' };
inline constexpr std::size_t length_bytes = 4;

/// The file ends with the offset of the index block, and this mark.
inline constexpr std::size_t offset_bytes = 8;
inline constexpr std::string_view end_mark = "PUTLOG\n\x89";

// A step starts with a tag: its kind in the low bits, then flags.
inline constexpr std::uint64_t kind_mask = 0x0F;
inline constexpr std::uint64_t concludes_atom = 0x10;
inline constexpr std::uint64_t has_constraint = 0x20;
inline constexpr std::uint64_t has_antecedents = 0x40;
inline constexpr std::uint64_t has_line = 0x80;

/// A flag of the index: some step lacks its constraint, its antecedents, or the value of a variable.
inline constexpr std::uint64_t has_gaps = 0x01;

inline constexpr std::size_t most_rules = 4096;  // The empty name is one of them.

}  // namespace putlog::scaffold_format

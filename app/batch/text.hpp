// Small helpers for the lines of text that lists, queues and Slurm's commands consist of.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace putlog::batch {

/// The pieces between separators, without the empty ones.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string_view trim(std::string_view text);
/// The number that the text starts with.
std::optional<std::int64_t> leading_number(std::string_view text);
/// At most a few thousand bytes of a message: its start and its end.
std::string abridge(std::string_view message);

/// With U+FFFD for each byte that is not UTF-8.
std::string as_utf8(std::string_view bytes);

/// Any bytes as printable ASCII, with `%XX` for the others. A file's name need be neither one line nor UTF-8.
std::string percent_encode(std::string_view bytes);
std::string percent_decode(std::string_view text);

}  // namespace putlog::batch

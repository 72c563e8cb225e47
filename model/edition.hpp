#pragma once

#include <cstdint>
#include <string_view>

#include "support/error.hpp"
#include "support/ids.hpp"

namespace putlog {

/// The version of the reading and the encoding: which ranges, added variables, parts and rows a model's text gets. A
/// scaffold records it, because its steps are about those. Whatever changes them after a release starts a new edition,
/// and leaves the earlier ones as they were. The numbers are part of the scaffold format.
enum class Edition : std::uint32_t { first = 1, second = 2, third = 3, latest = third };

/// `place` starts the message for a number that this program does not know.
inline Edition edition_numbered(std::uint64_t number, std::string_view place) {
  if (number == 0 || number > index_of(Edition::latest)) {
    throw InputError("{}: the model was read under edition {}, and this putlog knows 1 to {}; upgrade putlog", place,
                     number, index_of(Edition::latest));
  }
  return id_at<Edition>(number);
}

}  // namespace putlog

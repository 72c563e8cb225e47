// The values that MiniZinc and FlatZinc solvers print.
#pragma once

#include "checker/judging/printed_answer.hpp"

namespace putlog {

struct DznAssignment {
  std::string name;
  /// A call is {"call": NAME, "of": [...]}, and a string {"text": ...}. An array with indices is {"items": [...],
  /// "indices": [...]}, with a set or a list for each dimension.
  PrintedValue value;
  std::size_t end;
};

/// `NAME = VALUE;` at this offset, or nothing if that is not what stands there.
std::optional<DznAssignment> read_dzn_assignment(std::string_view text, std::size_t offset);

}  // namespace putlog

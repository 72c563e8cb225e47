// The values that MiniZinc and FlatZinc solvers print.
#pragma once

#include "checker/judging/printed_answer.hpp"

namespace putlog {

struct DznAssignment {
  std::string name;
  PrintedValue value;  // An array is flat, whatever its dimensions. A call is {"call": NAME, "of": [...]}.
  std::size_t end;
};

/// `NAME = VALUE;` at this offset, or nothing if that is not what stands there.
std::optional<DznAssignment> read_dzn_assignment(std::string_view text, std::size_t offset);

}  // namespace putlog

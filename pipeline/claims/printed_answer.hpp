// What a solver printed, in FlatZinc's output format, MiniZinc's dzn or JSON output, or the competitions' lines.
#pragma once

#include <nlohmann/json.hpp>

#include "model/model.hpp"

namespace putlog {

/// A number, a Boolean, null for an absent value, a string for an enum, {"set": [[low, high], ...]} or an array.
using PrintedValue = nlohmann::json;

struct PrintedSolution {
  std::size_t offset = 0;  // Of its start.
  std::vector<std::pair<std::string, PrintedValue>> values = {};
  std::optional<Value> objective = {};
};

struct PrintedAnswer {
  enum class Ending { none, complete, unsatisfiable };

  std::vector<PrintedSolution> solutions;
  Ending ending = Ending::none;
};

/// The competitions' lines are for a 0-1 program alone.
PrintedAnswer read_printed_answer(const Source& source, bool is_zero_one);

}  // namespace putlog

// What a solver printed, in FlatZinc's output format, MiniZinc's dzn or JSON output, or the competitions' lines.
#pragma once

#include <nlohmann/json.hpp>

#include "model/model.hpp"

namespace putlog {

/// A number, a Boolean, null for an absent value, {"set": [[low, high], ...]}, an array, or a member of an enum.
using PrintedValue = nlohmann::json;

/// What MiniZinc calls the objective's value.
inline constexpr std::string_view printed_objective = "_objective";

struct PrintedSolution {
  std::size_t offset = 0;  // Of its start.
  std::vector<std::pair<std::string, PrintedValue>> values = {};
};

struct PrintedAnswer {
  enum class Ending { none, complete, unsatisfiable };

  std::vector<PrintedSolution> solutions;
  Ending ending = Ending::none;
  /// Of values that were printed and play no part.
  std::vector<std::string> notes;
};

/// The competitions' lines are for a 0-1 program alone.
PrintedAnswer read_printed_answer(const Source& source, const Model& model);

}  // namespace putlog

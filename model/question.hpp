#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/atom.hpp"

namespace putlog {

/// An atom whose variable goes by its name, and so means the same in every reading of a model.
struct Given {
  std::string name;
  Comparison comparison;
  Value value;

  friend bool operator==(const Given&, const Given&) = default;
};

/// How what is asked of a model differs from what the model itself asks. Judging a solver's answer takes both kinds.
struct Question {
  /// Only solutions in which these hold are looked for.
  std::vector<Given> given = {};
  /// These variables and arrays tell solutions apart, in place of the outputs.
  std::optional<std::vector<std::string>> counted = {};

  friend bool operator==(const Question&, const Question&) = default;
};

}  // namespace putlog

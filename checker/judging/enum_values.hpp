#pragma once

#include <map>

#include "checker/judging/printed_answer.hpp"
#include "checker/minizinc/flattening.hpp"

namespace putlog {

/// The numbers of the members of enums that a solver printed. Only MiniZinc knows them all, so it is asked.
class EnumValues {
 public:
  EnumValues() = default;
  /// `printed` is for messages.
  EnumValues(const Flattening& flattening, std::span<const PrintedSolution> solutions, const Source& printed);

  std::optional<Value> find(const PrintedValue& member) const;

 private:
  void collect(const PrintedValue& value);

  std::map<std::string, Value> numbers_;  // By the expression in MiniZinc.
};

}  // namespace putlog

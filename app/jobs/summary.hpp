// What a scaffold holds, and how much of it the conclusion rests on.
#pragma once

#include <map>
#include <string>

#include "scaffold/reader.hpp"

namespace putlog {

struct Tally {
  std::uint64_t logged = 0;
  std::uint64_t needed = 0;
};

using Tallies = std::map<std::string, Tally, std::less<>>;

struct Summary {
  std::string conclusion;
  Tallies steps{{"inference", {}}, {"nogood", {}}, {"solution", {}}};
  Tallies rules;
  /// The inferences of each constraint that has any, by rule, and the linear steps that cite it.
  std::map<ConstraintId, Tallies> constraints;
};

/// `whole` is the scaffold with its gaps filled, which alone can be trimmed. It may be `given` itself.
Summary summarise(const Scaffold& given, const Scaffold& whole);

Tally total_of(const Tallies& tallies);

}  // namespace putlog

// From a scaffold to a formula and a proof.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "checker/veripb.hpp"
#include "elaborator/answer.hpp"
#include "encoders/variables.hpp"
#include "scaffold/reader.hpp"

namespace putlog {

struct ElaborateOptions {
  bool trim = true;
  std::size_t jobs = 1;
  Naming naming = Naming::compact;
  /// Ignores the conclusion, if there is one, and claims only the best solution.
  bool salvage = false;
  /// The checker makes its own formula, so one that nobody keeps need not be written.
  bool writes_formula = true;
  /// How much of the scaffold one thread takes at a time, in steps and antecedents. The output depends on it.
  std::size_t chunk_weight = 400'000;
};

struct Certificate {
  Answer answer;
  std::vector<Check> checks;
  std::uint64_t proof_bytes = 0;
  std::size_t steps_needed = 0;
};

/// A step that the elaborator could not derive. It may be false, or only beyond its justifier.
class UnjustifiedStep : public Error {
 public:
  UnjustifiedStep(std::vector<StepId> steps, const std::string& message);
  StepId step() const { return steps_.front(); }
  /// This one and every other, in order.
  const std::vector<StepId>& steps() const { return steps_; }

 private:
  std::vector<StepId> steps_;
};

/// Writes `BASE.opb`, `BASE.pbp` and `BASE.claim`, and for an enumeration `BASE.solutions` with its own `.opb` and
/// `.pbp`. After `putlog presolve` there is `BASE.reduced.opb` too. No file takes its name unless all are whole.
Certificate elaborate(const Scaffold& scaffold, const std::filesystem::path& base, const ElaborateOptions& options);

}  // namespace putlog

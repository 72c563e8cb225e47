// What a certificate claims. It is kept as BASE.claim, and nothing in it is believed until it has been checked.
#pragma once

#include <filesystem>
#include <optional>

#include "checker/model_files.hpp"
#include "encoders/variables.hpp"

namespace putlog {

enum class Status {
  unknown,
  sat,
  unsat,
  optimal,
  bounds,
  all_solutions,
  reduced,   // A reduced 0-1 program has the same answer as the original.
  excluded,  // No solution has the values that the question gives.
};

std::string_view name_of(Status status);

struct Answer {
  Status status = Status::unknown;
  std::optional<Value> objective;
  std::optional<Value> bound;
  std::uint64_t solutions = 0;         // That the proof checks.
  std::optional<Assignment> solution;  // The best, or the last. It is not part of the file.
};

struct Claim {
  Answer answer;
  /// Which of the model's formulas the proof is about.
  Edition edition = Edition::latest;
  Naming naming = Naming::compact;
  /// Zero if the proof is one file.
  std::size_t segments = 0;
  FlatteningStyle style = {};
  /// The SHA-256 of the flat model. The first version of the file has none of the fields from here on.
  std::optional<std::string> model_digest = {};
  std::string minizinc_version = {};  // That flattened the model, if it is known. It is only ever shown.
  Question question = {};

  /// Whether the solutions have a list and a proof of their own.
  bool lists_solutions_apart() const {
    return answer.status == Status::all_solutions || (segments > 0 && answer.solutions > 0);
  }
};

std::string format_claim(const Claim& claim);
Claim read_claim(const std::filesystem::path& base);

/// What follows the base in the names of the files that the checker reads for this claim.
std::vector<std::string> suffixes_of_parts(const Claim& claim);

}  // namespace putlog

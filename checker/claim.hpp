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

enum class Rows {
  all,        // VeriPB gets the whole formula, and checks the solutions against it.
  on_demand,  // It gets the rows that BASE.rows names. The solutions are in BASE.assignments, and are evaluated.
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
  Rows rows = Rows::all;
  std::string minizinc_version = {};  // That flattened the model, if it is known. It is only ever shown.
  Question question = {};
  bool has_hints = false;  // There is BASE.hints, which only putlog-verified reads.

  /// Whether the proof only refutes: the formula has no objective, and the solutions are shown apart from it.
  bool only_refutes() const {
    return answer.status == Status::all_solutions || segments > 0 || rows == Rows::on_demand;
  }
  bool has_proof() const {
    return answer.status != Status::unknown && (answer.status != Status::sat || rows == Rows::all);
  }
  /// Whether there is BASE.solutions, which is for people to read.
  bool lists_solutions() const {
    return answer.status == Status::all_solutions || (segments > 0 && answer.solutions > 0 && rows == Rows::all);
  }
};

std::string format_claim(const Claim& claim);
Claim read_claim(const std::filesystem::path& base);

/// What follows the base in the names of the files that the checkers read for this claim.
std::vector<std::string> suffixes_of_parts(const Claim& claim);

}  // namespace putlog

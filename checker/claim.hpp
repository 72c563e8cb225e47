// What a certificate claims. It is kept as BASE.claim, and nothing in it is believed until it has been checked.
#pragma once

#include <filesystem>
#include <optional>

#include "checker/model_files.hpp"
#include "encoders/variables.hpp"

namespace putlog {

/// `reduced` claims only that a reduced 0-1 program has the same answer as the original.
enum class Status { unknown, sat, unsat, optimal, bounds, all_solutions, reduced };

std::string_view name_of(Status status);

struct Answer {
  Status status = Status::unknown;
  std::optional<Value> objective;
  std::optional<Value> bound;
  std::uint64_t solutions = 0;         // That the proof checks.
  std::optional<Assignment> solution;  // The best, or the last. It is not part of the file.
};

struct Claimed {
  Answer answer;
  /// Which of the model's formulas the proof is about.
  Edition edition = Edition::latest;
  Naming naming = Naming::compact;
  /// Zero if the proof is one file.
  std::size_t segments = 0;
  FlatteningStyle style = {};
};

std::string format_claim(const Claimed& claimed);
Claimed read_claim(const std::filesystem::path& base);

}  // namespace putlog

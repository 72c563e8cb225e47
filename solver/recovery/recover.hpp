// Scaffold to scaffold: finds what another solver left out, and says what is wrong with a step that cannot be shown.
//
// Nothing here is trusted. Its steps are justified and checked like any solver's.
#pragma once

#include <span>
#include <vector>

#include "scaffold/reader.hpp"
#include "solver/recovery/fault.hpp"

namespace putlog {

inline constexpr std::uint64_t default_search_limit = 20'000;

struct RecoveryOptions {
  /// Sorted steps that the elaborator could not justify. With none, the steps that have gaps are worked on instead.
  std::span<const StepId> suspects = {};
  /// Whether a step that cannot be shown is a fault. If not, it is kept as it is, since the proof may not need it.
  /// A bad solution is a fault either way.
  bool is_strict = false;
  /// Whether the steps matter even if the conclusion rests on none.
  bool every_step = false;
  /// Goes on after a fault. Otherwise the first one leaves the new scaffold unfinished.
  bool keep_going = false;
  /// Keeps the solutions alone, and concludes nothing. The scaffold may be unfinished.
  bool salvage = false;
  /// Takes the nogoods for guesses: shows each afresh or leaves it out, and ignores the inferences.
  bool as_hints = false;
  /// In conflicts, for each step.
  std::uint64_t search_limit = default_search_limit;
};

struct RecoveryCounts {
  std::uint64_t antecedents = 0;  // Nogoods whose antecedents propagation found.
  std::uint64_t solutions = 0;    // That lacked values.
  std::uint64_t fallback = 0;     // Inferences that their justifier could not show, and nogoods that took a search.

  RecoveryCounts& operator+=(const RecoveryCounts& other) {
    antecedents += other.antecedents;
    solutions += other.solutions;
    fallback += other.fallback;
    return *this;
  }
};

struct Recovery {
  /// For each new step, the old one that it is, or that it was made for.
  IdVector<StepId, StepId> origins{StepId::none};
  std::vector<Fault> faults;
  RecoveryCounts counts;
  std::uint64_t own_nogoods = 0;  // Learned by its searches.
  std::uint64_t given_nogoods = 0, kept_nogoods = 0;
};

Recovery recover(const Scaffold& scaffold, StepSink& sink, const RecoveryOptions& options);

}  // namespace putlog

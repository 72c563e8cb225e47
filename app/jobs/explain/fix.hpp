// The fewest parts of a model to drop, so that the rest has a solution.
#pragma once

#include "app/jobs/explain/parts.hpp"

namespace putlog {

struct Correction {
  std::optional<Certification> whole = {};
  /// It has a solution of all but the dropped parts. Without it, those mean nothing.
  std::optional<Certification> rest = {};
  std::vector<std::pair<Item, Piece>> dropped = {};
  /// Whether some item has several parts, so that fewer whole items might do.
  bool has_cut_items = false;
  /// So many must go, by `rest` or by the `proofs`.
  std::size_t at_least = 0;
  bool is_impossible = false;                                      // Those that must stay have no solution.
  std::vector<std::pair<std::string, Certification>> proofs = {};  // With their names.
};

/// Each of `hard` is a constraint's name, its line, or FILE:LINE, and must stay. It keeps `rest` under the job's base,
/// and each proof under `BASE.NAME`.
Correction fix(const ExplainJob& job, std::span<const std::string> hard, Observer& observer);

}  // namespace putlog

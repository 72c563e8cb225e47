// The lines that frame a proof's derivations, and the verdicts that VeriPB gives on them.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "encoders/pb/formula.hpp"

namespace putlog::pb {

/// VeriPB's number for a constraint.
enum class ProofId : std::uint64_t { none = 0 };

inline constexpr std::string_view version_line = "pseudo-Boolean proof version 3.0\n";

/// States the number of rows, so that a formula that VeriPB reads only in part is refused.
std::string proof_header(std::size_t rows);

/// An improving solution adds the constraint that the objective is lower still.
std::string solution_line(const Formula& formula, std::span<const Literal> literals, bool improving);

struct Conclusion {
  /// The last three say that the problem is now a given file.
  enum class Kind { none, satisfiable, unsatisfiable, bounds, derivable, equisatisfiable, equioptimal };

  Kind kind = Kind::none;
  /// For bounds; nothing stands for infinity.
  std::optional<std::int64_t> lower = {}, upper = {};

  /// The end of the proof. `evidence` is the contradiction, or the constraint that gives the lower bound.
  std::string footer(ProofId evidence) const;
  /// The line with which VeriPB confirms it.
  std::string verdict() const;
};

}  // namespace putlog::pb

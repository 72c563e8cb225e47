// The events that change a 0-1 program, and may remove solutions, but keep its optimum.
// docs/scaffold-format.md specifies them.
#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "scaffold/reductions/row_algebra.hpp"

namespace putlog::opb {

struct Reduction {
  /// The numbers are part of the scaffold format.
  enum class Kind : std::uint8_t {
    fix,         // The literal is true, by propagation.
    probe,       // The first literal is true: its negation fails, under either value of the second if there is one.
    dual,        // The literal may as well be true.
    dominated,   // The first literal may as well be false: the second is as good, and excludes it.
    equate,      // The first literal equals the second, which will replace it.
    substitute,  // The fixed and the equated variables leave the rows and the objective.
    tighten,     // The row becomes `tightened`.
    redundant,   // The first row goes, because the second implies it.
    order,       // The variables that the lexicographic order compares.
    symmetry,    // Pairs of a variable and its image. Only the solutions that it does not make smaller stay.
    output,      // The program is the result, and no search follows.
  };

  Kind kind;
  std::vector<Literal> literals = {};
  std::vector<RowId> rows = {};

  friend bool operator==(const Reduction&, const Reduction&) = default;
};

struct ReductionShape {
  std::string_view name;
  std::size_t least_literals, most_literals, rows;
};

/// By kind.
inline constexpr std::array<ReductionShape, 11> reduction_shapes{{
    {"fix", 1, 1, 0},
    {"probe", 1, 2, 0},
    {"dual", 1, 1, 0},
    {"dominated", 2, 2, 0},
    {"equate", 2, 2, 0},
    {"substitute", 0, 0, 0},
    {"tighten", 0, 0, 1},
    {"redundant", 0, 0, 2},
    {"order", 1, 1024, 0},  // The order's weights have a bit for each variable.
    {"symmetry", 2, SIZE_MAX, 0},
    {"output", 0, 0, 0},
}};

constexpr const ReductionShape& shape_of(Reduction::Kind kind) { return reduction_shapes[index_of(kind)]; }

}  // namespace putlog::opb

// The steps of a scaffold. docs/scaffold-format.md specifies them and their two forms.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "model/atom.hpp"
#include "scaffold/linear_step.hpp"

namespace putlog {

/// Steps are numbered from 1, in the order they are written.
enum class StepId : std::uint32_t { none = 0 };

// The numbers of both enumerations are part of the format.
enum class StepKind : std::uint8_t {
  inference = 0,
  nogood = 1,
  solution = 2,
  conclusion = 3,
  linear = 4,
  definition = 5
};
enum class ConclusionKind : std::uint8_t {
  unknown = 0,
  satisfiable = 1,
  unsatisfiable = 2,
  bound = 3,
  all_solutions = 4
};

/// Whether a conclusion rules something out, and so rests on steps.
constexpr bool refutes(ConclusionKind claim) {
  return claim != ConclusionKind::unknown && claim != ConclusionKind::satisfiable;
}

/// A view of one step. What it points to belongs to whoever handed it over.
struct Step {
  StepKind kind = StepKind::nogood;

  /// For an inference or a nogood, atoms that cannot all hold. For a solution, `x == v` for each variable.
  std::span<const Atom> atoms = {};

  // An inference. If it concludes an atom, and not false, the last of `atoms` is that atom's negation.
  bool concludes_atom = false;
  std::optional<ConstraintId> constraint = {};
  std::string_view rule = {};
  std::uint32_t hint = 0;  // The part of the constraint to try first.

  // A nogood or a conclusion: earlier steps that show it by propagation, best in the order in which they propagate.
  // A solution stands for "the objective is better than this" or "the outputs are not these".
  // A linear step: those that it adds up. An inference without a constraint: the linear step or definition behind it.
  std::span<const StepId> antecedents = {};
  bool has_antecedents = true;

  // A conclusion.
  ConclusionKind concluded = ConclusionKind::unknown;
  Value number = 0;  // The value that no solution's objective is better than, or the count of solutions.

  /// For a linear step or a definition.
  const LinearStep* linear = nullptr;

  /// For a step imported from another format, the line there that it came from. Otherwise zero.
  std::uint32_t line = 0;

  std::span<const Atom> reason() const { return atoms.first(atoms.size() - (concludes_atom ? 1 : 0)); }
  std::optional<Atom> conclusion() const { return concludes_atom ? std::optional(~atoms.back()) : std::nullopt; }
};

/// Where a solver sends its steps.
class StepSink {
 public:
  virtual ~StepSink() = default;
  virtual StepId add(const Step& step) = 0;
  /// Asks that the steps so far survive if the process is killed.
  virtual void checkpoint() {}
};

}  // namespace putlog

#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/edition.hpp"
#include "model/parts.hpp"
#include "model/question.hpp"
#include "model/unit.hpp"
#include "support/source.hpp"

namespace putlog {

namespace opb {
struct Problem;
struct Reduction;
}  // namespace opb

struct Variable {
  /// Empty for a constant. A variable that a reader adds to state a constraint is called `$CONSTRAINT.NUMBER`.
  std::string name;
  Domain domain;  // Never empty: a model that declares such a variable gets a false constraint instead.
};

/// Whether MiniZinc or a reader made this name up, so that it means nothing to the user.
inline bool is_introduced(std::string_view name) { return name.starts_with("X_INTRODUCED_") || name.starts_with('$'); }

/// One constraint as the user wrote it.
struct Constraint {
  std::string predicate;
  std::string label;  // From the annotation mzn_constraint_name.
  std::size_t line = 0;
  std::vector<Part> parts;
};

struct Output {
  std::string name;
  std::vector<VarId> vars;
  std::vector<Interval> index_sets;  // Empty for a single variable.
  bool is_boolean = false;
  std::string label = {};  // The user's name for it, if FlatZinc cannot spell that.
};

/// A variable that nothing bounds on some side, where its domain is therefore an assumption.
struct AssumedRange {
  VarId var;
  std::string name;  // As the user knows it.
  bool is_lower_open, is_upper_open;
};

/// One step in showing what the constraints imply of the variables that have an open side.
struct RangeStep {
  std::optional<Atom> bound;  // Without one, it is a contradiction.
  ConstraintId by;
  /// If there are any, these stand in place of `by`: they lead from the bound's opposite to a contradiction.
  std::vector<RangeStep> cases = {};
};

/// A call in the annotation of the solve item. Only the solver gives it a meaning.
struct Annotation {
  std::string name;
  std::vector<std::string> words;  // Each argument, if it is a name or a number.
  std::vector<std::vector<VarId>> arrays = {};
};

enum class Goal { satisfy, minimize, maximize };

struct NameHash {
  using is_transparent = void;
  std::size_t operator()(std::string_view name) const { return std::hash<std::string_view>{}(name); }
};

template <typename Mapped>
using NameMap = tsl::robin_map<std::string, Mapped, NameHash, std::equal_to<>,
                               std::allocator<std::pair<std::string, Mapped>>, /*StoreHash=*/true>;

/// A value for every variable.
using Assignment = IdVector<VarId, Value>;

struct Model {
  Source source;
  Edition edition = Edition::latest;
  Question question;  // The rest is the model as this changes it.
  IdVector<VarId, Variable> variables;
  NameMap<VarId> names;  // Aliases too.
  IdVector<ConstraintId, Constraint> constraints;
  std::vector<Output> outputs;
  Goal goal = Goal::satisfy;
  VarId objective{};  // Unless the goal is to satisfy.
  Unit objective_unit;
  std::optional<std::size_t> solve_offset;  // In FlatZinc as text.
  HashMap<VarId, Unit> units;               // Of the variables that stand for decimals.
  std::vector<Annotation> annotations;      // In order, and with sequences undone.
  /// What the model did not state and the verdict depends on, in words.
  std::vector<std::string> assumptions;
  std::vector<AssumedRange> assumed_ranges;
  std::vector<RangeStep> range_steps;  // Only a hint for putlog-verified.
  /// What the user should know about the file, though it can be read.
  std::vector<std::string> warnings;
  /// For an OPB file: its program, and the reductions that lead from there to this model.
  std::shared_ptr<const opb::Problem> zero_one;
  /// For a search of FlatZinc alone: the model as given, and the symmetries that this one's further constraints break.
  std::shared_ptr<const Model> unreduced;
  std::shared_ptr<const std::vector<opb::Reduction>> symmetries;

  const Domain& domain(VarId var) const { return variables[var].domain; }
  std::optional<VarId> find_variable(std::string_view name) const;

  /// The variables that tell solutions apart: those of the outputs that are not constants, each once.
  std::vector<VarId> output_variables() const;
  /// The objective is better than `value`.
  Atom better_than(Value value) const;

  /// Whether only an assumed range seems to keep the objective from getting better than it is in this solution.
  bool may_be_unbounded_at(const Assignment& solution) const;

  /// Whether its floats were scaled to integers.
  bool has_decimals() const;

  /// "x >= 3", in the model's own names.
  std::string describe(Atom atom) const;
  std::string describe(std::span<const Atom> atoms) const;
  /// "constraint 4 (int_lin_le "budget", model.fzn:12)", counted from 1.
  std::string describe(ConstraintId id) const;
};

/// The variables that the user can name. An element of an output array is known by its place there.
HashMap<VarId, std::string> names_for_user(const Model& model);

}  // namespace putlog

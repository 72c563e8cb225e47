// The model as a pseudo-Boolean formula. This folder is trusted: VeriPB cannot see a mistake made here.
#pragma once

#include <span>
#include <vector>

#include "encoders/layouts.hpp"
#include "encoders/program.hpp"
#include "encoders/variables.hpp"
#include "model/solutions.hpp"

namespace putlog {

/// A part's rows, in the order its encoder added them, and whatever else its justifier needs to find.
struct EncodedPart {
  std::span<const Row> rows;
  const Layout& layout;

  const Row& operator[](RowId id) const { return rows[index_of(id)]; }
  std::span<const Row> from(RowId first, std::size_t count) const { return rows.subspan(index_of(first), count); }
};

/// A function of the model alone, and of the solutions that it excludes.
class Encoding {
 public:
  /// Writes the formula to `file`, if there is one.
  Encoding(const Model& model, OutputFile* file, Naming naming, FormulaForm form = FormulaForm::published);

  /// Appends a row for each solution, which rules out its values of the output variables.
  void exclude(const SolutionList& solutions);
  /// Appends a row that says so of the objective, and gives its line.
  pb::Line require_better_than(Value bound);

  /// For a 0-1 program: the number that the proof has for each of its rows, and the last number that is taken.
  void number_rows(std::span<const pb::Line> lines, std::size_t last);

  const Model& model() const { return model_; }
  const pb::Formula& formula() const { return formula_; }
  const EncodedVariables& variables() const { return variables_; }
  Naming naming() const { return naming_; }
  EncodedPart part(ConstraintId constraint, std::size_t number) const;
  std::span<const Row> rows_of(ConstraintId constraint) const;
  const Row& row(std::size_t number) const { return rows_[number]; }
  const Row& exclusion(std::size_t solution) const { return rows_[parts_.back().first_row + solution]; }

  /// The formula's objective, which is minimised, is at least `bound`.
  Row objective_at_least(Wide bound) const;
  /// The model's objective as the formula has it.
  Value as_minimised(Value objective) const { return model_.goal == Goal::maximize ? -objective : objective; }
  /// The bits of the model's variables. VeriPB finds the rest by propagation.
  std::vector<pb::Literal> literals_of(const Assignment& solution) const;

  // For the encoders of the families.

  EncodedVariables& variables() { return variables_; }
  RowId add(Row row);
  /// The row and its mirror image: the sum is exactly `at_least`.
  RowId add_equation(const Row& row);
  RowId forbid(std::vector<Atom> atoms) { return add({.conditions = std::move(atoms)}); }
  Atom add_flag() { return is_true(variables_.add(0, 1)); }
  /// A new flag that is true exactly when the row's sum is at least its bound.
  Reified reify(const Row& row);
  /// Likewise, but from the second edition on, equal rows get one flag. The row has no conditions and no indicators.
  SharedFlag reify_once(const Row& row);
  RowId next_row() const { return id_at<RowId>(rows_.size() - parts_.back().first_row); }

 private:
  struct PartStart {
    std::size_t first_row;
    Layout layout;
  };

  void adopt_program(FormulaForm form);

  const Model& model_;
  Naming naming_;
  bool writes_rows_;  // Not those of a 0-1 program, which is its own formula.
  pb::Formula formula_;
  EncodedVariables variables_;
  std::vector<Row> rows_;
  std::map<std::vector<Wide>, SharedFlag> shared_flags_;  // By the row's numbers.
  std::vector<PartStart> parts_;                          // One more marks the end.
  IdVector<ConstraintId, std::size_t> first_parts_;       // Likewise.
};

}  // namespace putlog

// The model as a pseudo-Boolean formula. This folder is trusted: VeriPB cannot see a mistake made here.
#pragma once

#include <span>
#include <vector>

#include "encoders/layouts.hpp"
#include "encoders/selection.hpp"
#include "encoders/translation.hpp"
#include "encoders/variables.hpp"
#include "model/solutions.hpp"

namespace putlog {

/// A function of the model alone, of the solutions that it excludes, and of the selection.
class Encoder {
 public:
  /// Writes the formula to `file`, if there is one.
  Encoder(const Model& model, OutputFile* file, Naming naming, Selection selection = {});
  virtual ~Encoder() = default;

  /// Comes first.
  void write_model(FormulaForm form) { translation_->write(*this, form); }
  /// Appends a row for each solution, which rules out its values of the output variables.
  void exclude(const SolutionList& solutions);
  /// Appends a row that says so of the objective, and gives its line.
  pb::Line require_better_than(Value bound);

  const Model& model() const { return model_; }
  const pb::Formula& formula() const { return formula_; }
  const EncodedVariables& variables() const { return variables_; }
  Naming naming() const { return naming_; }
  const Translation& translation() const { return *translation_; }

  /// The formula's objective, which is minimised, is at least `bound`.
  Row objective_at_least(Wide bound) const;
  /// The model's objective as the formula has it.
  Value as_minimised(Value objective) const { return model_.goal == Goal::maximize ? -objective : objective; }
  /// The bits of the model's variables. VeriPB finds the rest by propagation.
  std::vector<pb::Literal> literals_of(const Assignment& solution) const;

  // For a translation, and for the encoders of the families.

  void add_constraints();
  pb::Formula& formula() { return formula_; }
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
  RowId next_row() const { return id_at<RowId>(rows_ - first_row_of_part_); }

 protected:
  bool is_selected(ConstraintId id) const { return translation_->program() != nullptr || selection_.has(id); }

  // A proof must find the rows again, which the checker need not.

  virtual pb::Line take(Row&& row) { return variables_.write(row); }
  virtual void end_part(Layout&& /*layout*/) {}

 private:
  const Model& model_;
  std::unique_ptr<const Translation> translation_;
  Naming naming_;
  Selection selection_;
  pb::Formula formula_;
  EncodedVariables variables_;
  std::size_t rows_ = 0, first_row_of_part_ = 0;
  pb::Line last_line_ = pb::Line::none;
  std::map<std::vector<Wide>, SharedFlag> shared_flags_;  // By the row's numbers.
};

}  // namespace putlog

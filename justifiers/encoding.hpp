// The formula as a proof needs it: with each row kept, under the part that it is of.
#pragma once

#include "encoders/encoder.hpp"

namespace putlog {

/// A part's rows, in the order its encoder added them, and whatever else its justifier needs to find.
struct EncodedPart {
  std::span<const Row> rows;
  const Layout& layout;

  const Row& operator[](RowId id) const { return rows[index_of(id)]; }
  std::span<const Row> from(RowId first, std::size_t count) const { return rows.subspan(index_of(first), count); }
};

class Encoding final : public Encoder {
 public:
  /// Writes the formula to `file`, if there is one. Only the selected constraints may be asked for.
  Encoding(const Model& model, OutputFile* file, Naming naming, FormulaForm form = FormulaForm::published,
           Selection selection = {});

  /// For a 0-1 program: the number that the proof has for each of its rows, and the last number that is taken.
  void number_rows(std::span<const pb::Line> lines, std::size_t last);

  /// The same for the constraints that break a FlatZinc model's symmetries, which are not in the formula.
  void number_lex_leaders(std::span<const pb::Line> lines, std::size_t last);

  EncodedPart part(ConstraintId constraint, std::size_t number) const;
  std::span<const Row> rows_of(ConstraintId constraint) const;
  const Row& row(std::size_t number) const { return kept_rows_[number]; }
  const Row& exclusion(std::size_t solution) const { return kept_rows_[first_rows_.back() + solution]; }

 private:
  pb::Line take(Row&& row) override;
  void end_part(Layout&& layout) override;

  bool are_rows_written_ = false;  // As those of a 0-1 program are, when its parts are gone through.
  std::size_t stated_parts_ = SIZE_MAX;
  std::vector<Row> kept_rows_;
  std::vector<std::size_t> first_rows_{0};  // Of each part, and one more marks the end.
  std::vector<Layout> layouts_;
  IdVector<ConstraintId, std::size_t> first_parts_;
};

}  // namespace putlog

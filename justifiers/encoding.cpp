#include "justifiers/encoding.hpp"

#include "model/opb/problem.hpp"

namespace putlog {

Encoding::Encoding(const Model& model, OutputFile* file, Naming naming, FormulaForm form, Selection selection)
    : Encoder(model, file, naming, std::move(selection)) {
  for (std::size_t parts = 0; const ConstraintId id : model.constraints.ids())
    first_parts_.push_back(std::exchange(parts, parts + (is_selected(id) ? model.constraints[id].parts.size() : 0)));
  if (model.unreduced && model.unreduced->constraints.size() < model.constraints.size())
    stated_parts_ = first_parts_[model.unreduced->constraints.next_id()];
  write_model(form);
  if (translation().program() == nullptr) return;
  are_rows_written_ = true;
  add_constraints();
  are_rows_written_ = false;
  std::vector<pb::Line> lines(model.zero_one->current().rows.size());
  for (std::size_t row = 0; row < lines.size(); ++row) lines[row] = id_at<pb::Line>(row + 1);
  number_rows(lines, formula().row_count());
}

/// Each row that is not trivial is one part. The objective's equation comes last, and holds by definition.
void Encoding::number_rows(std::span<const pb::Line> lines, std::size_t last) {
  const opb::Program& program = model().zero_one->current();
  auto row = kept_rows_.begin();
  for (const opb::RowId id : program.rows.ids()) {
    if (!program.rows[id].is_trivial()) (row++)->line = lines[index_of(id)];
  }
  formula().set_row_count(last);
}

void Encoding::number_lex_leaders(std::span<const pb::Line> lines, std::size_t last) {
  for (auto row = kept_rows_.end() - std::ssize(lines); const pb::Line line : lines) (row++)->line = line;
  formula().set_row_count(last);
}

pb::Line Encoding::take(Row&& row) {
  if (!are_rows_written_ && layouts_.size() < stated_parts_) row.line = variables().write(row);
  return kept_rows_.emplace_back(std::move(row)).line;
}

void Encoding::end_part(Layout&& layout) {
  first_rows_.push_back(kept_rows_.size());
  layouts_.push_back(std::move(layout));
}

EncodedPart Encoding::part(ConstraintId constraint, std::size_t number) const {
  const std::size_t part = first_parts_[constraint] + number;
  return {{kept_rows_.data() + first_rows_[part], kept_rows_.data() + first_rows_[part + 1]}, layouts_[part]};
}

std::span<const Row> Encoding::rows_of(ConstraintId constraint) const {
  const std::size_t first = first_parts_[constraint], end = first + model().constraints[constraint].parts.size();
  return {kept_rows_.data() + first_rows_[first], kept_rows_.data() + first_rows_[end]};
}

}  // namespace putlog

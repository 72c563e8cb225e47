#include "encoders/encoding.hpp"

#include "encoders/families.hpp"
#include "encoders/program.hpp"
#include "model/opb/problem.hpp"

namespace putlog {

Encoding::Encoding(const Model& model, OutputFile* file, Naming naming, FormulaForm form)
    : model_(model),
      naming_(naming),
      writes_rows_(!model.zero_one),
      formula_(file),
      variables_(model, formula_, naming) {
  if (writes_rows_ && model.goal != Goal::satisfy && form != FormulaForm::without_objective) {
    formula_.set_objective(variables_.expand(objective_at_least(0), [](Atom) { return pb::Literal{}; }));
  }
  variables_.state_domains();
  for (const ConstraintId id : model.constraints.ids()) {
    const Constraint& constraint = model.constraints[id];
    if (writes_rows_ && naming == Naming::readable) {
      formula_.add_comment(
          fmt::format("constraint {}: {}, line {}", index_of(id) + 1, constraint.predicate, constraint.line));
    }
    first_parts_.push_back(parts_.size());
    for (const Part& part : constraint.parts) {
      parts_.push_back({rows_.size(), {}});
      parts_.back().layout = std::visit([&](const auto& family) { return encode(family, *this); }, part);
    }
  }
  first_parts_.push_back(parts_.size());
  parts_.push_back({rows_.size(), {}});
  if (model.zero_one) adopt_program(form);
}

void Encoding::adopt_program(FormulaForm form) {
  opb::require_small_objective(model_);
  write_original(model_, formula_, form);
  std::vector<pb::Line> lines(model_.zero_one->current().rows.size());
  for (std::size_t row = 0; row < lines.size(); ++row) lines[row] = id_at<pb::Line>(row + 1);
  number_rows(lines, model_.zero_one->original->rows.size());
  writes_rows_ = true;
}

/// Each row that is not trivial is one part. The objective's equation comes last, and holds by definition.
void Encoding::number_rows(std::span<const pb::Line> lines, std::size_t last) {
  const opb::Program& program = model_.zero_one->current();
  auto row = rows_.begin();
  for (const opb::RowId id : program.rows.ids()) {
    if (!program.rows[id].is_trivial()) (row++)->line = lines[index_of(id)];
  }
  formula_.set_row_count(last);
}

void Encoding::exclude(const SolutionList& solutions) {
  for (std::size_t i = 0; i < solutions.size(); ++i) forbid(solutions[i]);
}

pb::Line Encoding::require_better_than(Value bound) {
  add(objective_at_least(as_minimised(bound)).opposite());
  return rows_.back().line;
}

EncodedPart Encoding::part(ConstraintId constraint, std::size_t number) const {
  const PartStart* const start = &parts_[first_parts_[constraint] + number];
  return {{rows_.data() + start[0].first_row, rows_.data() + start[1].first_row}, start->layout};
}

std::span<const Row> Encoding::rows_of(ConstraintId constraint) const {
  const std::size_t first = first_parts_[constraint], end = first + model_.constraints[constraint].parts.size();
  return {rows_.data() + parts_[first].first_row, rows_.data() + parts_[end].first_row};
}

Row Encoding::objective_at_least(Wide bound) const {
  Row row{.terms = {{as_minimised(1), model_.objective}}, .at_least = bound};
  variables_.normalise(row);
  return row;
}

std::vector<pb::Literal> Encoding::literals_of(const Assignment& solution) const {
  std::vector<pb::Literal> literals;
  for (const VarId var : model_.variables.ids()) variables_.append_bits(var, solution[var], literals);
  return literals;
}

RowId Encoding::add(Row row) {
  const RowId id = next_row();
  variables_.normalise(row);
  if (writes_rows_)
    row.line = formula_.add(variables_.expand(row, [&](Atom atom) { return variables_.formula_literal(atom); }));
  rows_.push_back(std::move(row));
  return id;
}

RowId Encoding::add_equation(const Row& row) {
  const RowId first = add(row);
  add(row.mirrored());
  return first;
}

SharedFlag Encoding::reify_once(const Row& row) {
  const auto make = [&] { return SharedFlag{reify(row).flag, rows_.size() - 2, rows_.size() - 1}; };
  if (model_.edition == Edition::first) return make();
  std::vector<Wide> numbers{row.at_least};
  for (const auto& [coefficient, var] : row.terms) numbers.insert(numbers.end(), {coefficient, index_of(var)});
  const auto known = shared_flags_.find(numbers);
  return known != shared_flags_.end() ? known->second : shared_flags_.emplace(std::move(numbers), make()).first->second;
}

Reified Encoding::reify(const Row& row) {
  const Atom flag = add_flag();
  return {flag, add(row.given(flag)), add(row.opposite().given(~flag))};
}

}  // namespace putlog

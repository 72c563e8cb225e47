#include "encoders/encoder.hpp"

#include "encoders/families.hpp"

namespace putlog {

Encoder::Encoder(const Model& model, OutputFile* file, Naming naming, Selection selection)
    : model_(model),
      translation_(translation_of(model)),
      naming_(naming),
      selection_(std::move(selection)),
      formula_(file, [this](pb::Line line) { return selection_.rows.contains(index_of(line)); }),
      variables_(model, *translation_, formula_, naming) {}

void Encoder::add_constraints() {
  for (const ConstraintId id : model_.constraints.ids()) {
    if (!is_selected(id)) continue;
    const Constraint& constraint = model_.constraints[id];
    if (naming_ == Naming::readable && translation_->program() == nullptr) {
      formula_.add_comment(
          fmt::format("constraint {}: {}, line {}", index_of(id) + 1, constraint.predicate, constraint.line));
    }
    for (const Part& part : constraint.parts) {
      end_part(std::visit([&](const auto& family) { return encode(family, *this); }, part));
      first_row_of_part_ = rows_;
    }
  }
}

void Encoder::exclude(const SolutionList& solutions) {
  for (std::size_t i = 0; i < solutions.size(); ++i) forbid(solutions[i]);
}

pb::Line Encoder::require_better_than(Value bound) {
  add(objective_at_least(as_minimised(bound)).opposite());
  return last_line_;
}

Row Encoder::objective_at_least(Wide bound) const {
  Row row{.terms = {{as_minimised(1), model_.objective}}, .at_least = bound};
  variables_.normalise(row);
  return row;
}

std::vector<pb::Literal> Encoder::literals_of(const Assignment& solution) const {
  std::vector<pb::Literal> literals;
  for (const VarId var : model_.variables.ids()) variables_.append_bits(var, solution[var], literals);
  return literals;
}

RowId Encoder::add(Row row) {
  const RowId id = next_row();
  variables_.normalise(row);
  last_line_ = take(std::move(row));
  ++rows_;
  return id;
}

RowId Encoder::add_equation(const Row& row) {
  const RowId first = add(row);
  add(row.mirrored());
  return first;
}

SharedFlag Encoder::reify_once(const Row& row) {
  const auto make = [&] { return SharedFlag{reify(row).flag, rows_ - 2, rows_ - 1}; };
  if (model_.edition == Edition::first) return make();
  std::vector<Wide> numbers{row.at_least};
  for (const auto& [coefficient, var] : row.terms) numbers.insert(numbers.end(), {coefficient, index_of(var)});
  const auto known = shared_flags_.find(numbers);
  return known != shared_flags_.end() ? known->second : shared_flags_.emplace(std::move(numbers), make()).first->second;
}

Reified Encoder::reify(const Row& row) {
  const Atom flag = add_flag();
  return {flag, add(row.given(flag)), add(row.opposite().given(~flag))};
}

}  // namespace putlog

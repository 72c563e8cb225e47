#include "elaborator/boundary.hpp"

#include <algorithm>

#include "justifiers/proof/deletions.hpp"
#include "support/sort.hpp"

namespace putlog {

Boundary::Boundary(const Boundary& previous, const LiveSteps& live)
    : encoding_(previous.encoding_), definitions_(previous.definitions_) {
  const EncodedVariables& variables = encoding_.variables();
  for (const auto& [id, carried] : live) {
    if (carried->step.kind == StepKind::linear) linear_steps_.push_back(id);
    if (!carried->has_line || carried->step.kind == StepKind::linear) continue;
    std::vector<Atom> atoms;
    for (const Atom& atom : carried->step.atoms) atoms.push_back(variables.canonical(definitions_.encoded(atom)));
    std::erase_if(atoms, [&](Atom atom) { return variables.is_always_true(atom); });
    sort_unique(atoms);
    nogoods_.push_back({id, std::move(atoms)});
  }
  std::ranges::sort(nogoods_, {}, &Nogood::id);
  std::ranges::sort(linear_steps_);

  std::vector<pb::Inequality> rows;
  for (const Nogood& nogood : nogoods_) {
    const bool is_trivial =
        std::ranges::any_of(nogood.atoms, [&](Atom atom) { return variables.is_always_false(atom); });
    pb::Inequality& clause = rows.emplace_back(pb::Inequality{{}, is_trivial ? 0 : 1});
    for (const Atom& atom : is_trivial ? std::span<const Atom>() : nogood.atoms)
      clause.add(1, ~literal_of(atom, previous));
  }
  for (const StepId id : linear_steps_) {
    const Row row = definitions_.row_of(live.at(id)->linear).value_or(Row{.at_least = 0});
    rows.push_back(variables.expand(row, [&](Atom atom) { return literal_of(atom, previous); }));
  }
  for (const pb::Inequality& row : rows) add_row(row);
}

/// Defines the atom as `Prover` does, unless the formula has it.
pb::Literal Boundary::literal_of(Atom atom, const Boundary& previous) {
  const EncodedVariables& variables = encoding_.variables();
  if (variables.is_bit(atom.var)) return variables.bit_literal(atom);
  const Atom positive = AtomDefinition::positive(atom);
  if (const AtomDefinition* stated = variables.find_definition(positive)) return stated->literal(atom);
  const auto variable_numbered = [&](std::size_t number) {
    return id_at<pb::Variable>(encoding_.formula().variable_count() + number);
  };
  if (!numbers_.contains(positive)) {
    std::array<pb::Inequality, 2> halves;
    for (const bool truth : {true, false}) {
      Row meaning = variables.meaning(truth ? positive : ~positive);
      variables.normalise(meaning);
      halves[truth ? 0 : 1] = variables.expand(meaning, [&](Atom part) { return literal_of(part, previous); });
    }
    const std::size_t number =
        previous.numbers_.contains(positive) ? previous.numbers_.at(positive) : take_free_number(previous);
    numbers_[positive] = number;
    atoms_.push_back(positive);
    names_.resize(std::max(names_.size(), number + 1));
    names_[number] = variables.name_of(positive);
    if (names_[number].empty()) names_[number] = pb::short_name(index_of(variable_numbered(number)));
    for (const bool truth : {true, false}) {
      halves[truth ? 0 : 1].only_if(pb::literal_of(variable_numbered(number), truth));
      add_row(halves[truth ? 0 : 1]);
    }
  }
  return pb::literal_of(variable_numbered(numbers_.at(positive)), AtomDefinition::is_positive(atom));
}

std::size_t Boundary::take_free_number(const Boundary& previous) {
  while (next_number_ < previous.names_.size() && !previous.names_[next_number_].empty()) ++next_number_;
  return next_number_++;
}

void Boundary::add_row(const pb::Inequality& row) { pb::append_row(text_, row, encoding_.formula(), names_); }

void Boundary::reserve_variables(Linker& linker) const {
  for (const auto& [atom, number] : numbers_)
    linker.reserve_variable(key_of(atom), encoding_.formula().variable_count() + number);
}

void Boundary::open(Linker& linker) const {
  reserve_variables(linker);
  for (const Atom& atom : atoms_) linker.add_external_definition(key_of(atom));
  for (const Nogood& nogood : nogoods_) linker.add_external(key_of(nogood.id));
  for (const StepId id : linear_steps_) linker.add_external(key_of(id));
}

std::string Boundary::close(const Boundary& start, Linker& linker, DeductionPool& pool) const {
  // A nogood's own line may be stronger than its clause, so each new one is derived once more, word for word.
  pb::Fragment fragment(encoding_.formula());
  Prover prover(encoding_, fragment, pool);
  Linker::Roots roots;
  std::vector<pb::ProofId> kept;
  for (const Nogood& nogood : nogoods_) {
    if (!start.nogoods_.empty() && nogood.id <= start.nogoods_.back().id) {
      kept.push_back(linker.id_of(key_of(nogood.id)));
    } else {
      roots.lasting.push_back(prover.rup(nogood.atoms, std::array{fragment.import(key_of(nogood.id))}));
    }
  }
  for (const StepId id : linear_steps_) kept.push_back(linker.id_of(key_of(id)));
  const LinkedFragment linked = linker.link(fragment, roots);
  std::string text = linked.text(fragment, true);
  for (const pb::Line line : roots.lasting) kept.push_back(linked.placement.ids[fragment.place_of(line)]);
  for (const Atom& atom : atoms_) {
    const pb::ProofId first = linker.id_of(key_of(atom));
    kept.insert(kept.end(), {first, pb::ProofId{index_of(first) + 1}});
  }

  std::ranges::sort(kept);
  std::uint64_t next = encoding_.formula().row_count() + 1;
  const std::uint64_t end = next + start.rows();
  const auto derived = std::ranges::lower_bound(kept, pb::ProofId{end});
  const auto delete_up_to = [&](std::uint64_t id) {
    if (next < id) pb::append_range_deletion(text, pb::ProofId{next}, pb::ProofId{id - 1});
    next = id + 1;
  };
  for (const pb::ProofId id : std::span(kept.begin(), derived)) delete_up_to(index_of(id));
  delete_up_to(end);
  pb::append_keeping(text, {derived, kept.end()});
  return text;
}

}  // namespace putlog

#include "model/model.hpp"

namespace putlog {

std::optional<VarId> Model::find_variable(std::string_view name) const {
  const auto found = names.find(name);
  return found == names.end() ? std::nullopt : std::optional(found->second);
}

std::vector<VarId> Model::output_variables() const {
  std::vector<VarId> vars;
  IdVector<VarId, bool> listed(variables.size(), false);
  for (const Output& output : outputs) {
    for (const VarId var : output.vars) {
      if (!listed[var] && !domain(var).is_fixed()) vars.push_back(var);
      listed[var] = true;
    }
  }
  return vars;
}

Atom Model::better_than(Value value) const {
  return goal == Goal::maximize ? at_least(objective, value + 1) : at_most(objective, value - 1);
}

std::string Model::describe(Atom atom) const {
  const Variable& variable = variables[atom.var];
  const std::string name = variable.name.empty() ? std::to_string(variable.domain.lower()) : printable(variable.name);
  return fmt::format("{} {} {}", name, symbol_of(atom.comparison), atom.value);
}

std::string Model::describe(std::span<const Atom> atoms) const {
  std::string text = atoms.empty() ? "true" : "";
  for (const Atom& atom : atoms) text += (text.empty() ? "" : " and ") + describe(atom);
  return text;
}

std::string Model::describe(ConstraintId id) const {
  const Constraint& constraint = constraints[id];
  const std::string label = constraint.label.empty() ? "" : fmt::format(" \"{}\"", printable(constraint.label));
  return fmt::format("constraint {} ({}{}, {}:{})", index_of(id) + 1, constraint.predicate, label,
                     printable(source.name), constraint.line);
}

}  // namespace putlog

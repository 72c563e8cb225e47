#include "model/model.hpp"

#include <algorithm>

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

bool Model::may_be_unbounded_at(const Assignment& solution) const {
  const auto own = std::ranges::find(assumed_ranges, objective, &AssumedRange::var);
  if (goal == Goal::satisfy || own == assumed_ranges.end()) return false;
  const bool is_up = goal == Goal::maximize;
  if (!(is_up ? own->is_upper_open : own->is_lower_open)) return false;
  // A step or a factor can keep a variable from the very edge, so the outer half of an open side counts as the edge.
  const auto is_at_edge = [&](VarId var, bool upper) {
    const Wide edge = upper ? domain(var).upper() : domain(var).lower();
    return 2 * magnitude(edge - solution[var]) <=
           magnitude(edge - std::clamp<Value>(0, domain(var).lower(), domain(var).upper()));
  };
  if (is_at_edge(objective, is_up)) return true;
  // Another variable may get there first. One that does not matter can lie anywhere, but then the objective is modest.
  constexpr Wide modest = Wide{1} << 32;
  return magnitude(solution[objective]) > modest && std::ranges::any_of(assumed_ranges, [&](const AssumedRange& each) {
           return (each.is_upper_open && is_at_edge(each.var, true)) ||
                  (each.is_lower_open && is_at_edge(each.var, false));
         });
}

bool Model::has_decimals() const { return std::ranges::count(annotations, "putlog_decimals", &Annotation::name) > 0; }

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

HashMap<VarId, std::string> names_for_user(const Model& model) {
  HashMap<VarId, std::string> names;
  for (const Output& output : model.outputs) {
    for (std::size_t place = 0; place < output.vars.size() && !output.index_sets.empty(); ++place) {
      std::string indices;
      for (Wide rest = place; const Interval& set : output.index_sets | std::views::reverse) {
        const Wide size = std::max<Wide>(set.size(), 1);
        indices.insert(0, fmt::format(",{}", set.lower + rest % size));
        rest /= size;
      }
      names.emplace(output.vars[place], fmt::format("{}[{}]", output.name, indices.substr(1)));
    }
  }
  for (const VarId var : model.variables.ids()) {
    const std::string& name = model.variables[var].name;
    if (!name.empty() && !is_introduced(name)) names.emplace(var, name);
  }
  return names;
}

}  // namespace putlog

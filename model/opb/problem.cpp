#include "model/opb/problem.hpp"

#include <algorithm>

namespace putlog::opb {
namespace {

Part part_of(const Row& row) {
  if (std::ranges::all_of(row.terms, [&](const Term& term) { return term.weight >= row.degree; })) {
    Clause clause;
    for (const Term& term : row.terms) clause.atoms.push_back(atom_of(term.literal));
    return clause;
  }
  if (std::max(row.degree, row.slack() + row.degree) > limits::magnitude) {
    LargeSum large{{}, row.degree};
    for (const auto& [weight, literal] : row.terms) large.terms.push_back({weight, atom_of(literal)});
    return large;
  }
  Linear linear{{}, {}, Relation::at_most, -row.degree.word()};
  linear.terms.reserve(row.terms.size());
  for (const auto& [weight, literal] : row.terms) {
    linear.terms.push_back({is_negated(literal) ? weight.word() : -weight.word(), var_of(literal)});
    if (is_negated(literal)) linear.constant += weight.word();
  }
  return linear;
}

VarId add_named(Model& model, const std::string& name, Interval range) {
  return model.names[name] = model.variables.add({name, {range.lower, range.upper}});
}

void add_objective(Model& model, const Program& program) {
  Objective objective = small_objective(program).value_or(Objective{});
  model.goal = program.is_maximised ? Goal::maximize : Goal::minimize;
  model.objective = add_named(model, std::string(objective_name), objective.range);
  if (objective.terms.empty()) return;
  objective.terms.push_back({-1, model.objective});
  model.constraints.push_back(
      {"objective", "", 0, {Linear{{}, objective.terms, Relation::equal, -objective.constant}}});
}

}  // namespace

Model model_of(Source source, Problem problem) {
  Model model;
  model.source = std::move(source);
  model.zero_one = std::make_shared<const Problem>(std::move(problem));
  const Program &original = *model.zero_one->original, &program = model.zero_one->current();
  model.variables.reserve(program.names.size() + 1);
  model.names.reserve(program.names.size() + 1);
  model.outputs.reserve(program.names.size());
  for (const std::string& name : program.names) {
    const VarId var = add_named(model, name, {0, 1});
    if (original.names.has(var) && !original.is_added(var)) model.outputs.push_back({name, {var}, {}});
  }
  for (const RowId id : program.rows.ids()) {
    const std::size_t line = program.lines[id];
    if (line == 0 || model.constraints.empty() || model.constraints.back().line != line) {
      model.constraints.push_back({"row", "", line, {}});
    }
    if (!program.rows[id].is_trivial()) model.constraints.back().parts.push_back(part_of(program.rows[id]));
  }
  if (program.objective) add_objective(model, program);
  if (!original.reason_for_copy.empty()) model.assumptions.push_back(original.reason_for_copy);
  if (original.promised_constraints > original.stated_constraints) {
    model.warnings.push_back(
        fmt::format("{}: the header promises {} constraints, and the file has {}; was it cut short?",
                    printable(model.source.name), original.promised_constraints, original.stated_constraints));
  }
  return model;
}

std::optional<Objective> small_objective(const Program& program) {
  if (!program.objective) return std::nullopt;
  const Integer least = -program.objective->degree, greatest = program.objective->slack();
  if (std::max({-least, greatest, greatest - least}) > limits::magnitude) return std::nullopt;
  const Value sign = program.is_maximised ? -1 : 1;
  Objective objective{{}, sign * least.word(), {least.word(), greatest.word()}};
  if (program.is_maximised) objective.range = {-greatest.word(), -least.word()};
  for (const auto& [weight, literal] : program.objective->terms) {
    objective.terms.push_back({(is_negated(literal) ? -sign : sign) * weight.word(), var_of(literal)});
    if (is_negated(literal)) objective.constant += sign * weight.word();
  }
  return objective;
}

void require_small_objective(const Model& model) {
  if (model.zero_one && model.goal != Goal::satisfy && !small_objective(model.zero_one->current())) {
    throw InputError("{}: the objective's values pass the limit of 2^62 for a search; `putlog presolve` has no limit",
                     printable(model.source.name));
  }
}

}  // namespace putlog::opb

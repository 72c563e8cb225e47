#include "solver/recovery/fault.hpp"

#include <algorithm>

#include "model/evaluate.hpp"
#include "scaffold/linear_text.hpp"
#include "scaffold/text_writer.hpp"
#include "support/sort.hpp"

namespace putlog {

std::string_view name_of(Fault::Kind kind) {
  switch (kind) {
    case Fault::Kind::false_step: return "false";
    case Fault::Kind::unproven: return "unproven";
    default: return "bad_solution";
  }
}

namespace recovery {
namespace {

std::string statement_of(const Model& model, const Step& step) {
  if (step.kind == StepKind::inference) {
    return fmt::format("{}\n  by {}", describe_inference(model, step),
                       step.constraint ? model.describe(*step.constraint) : "no named constraint");
  }
  if (step.kind == StepKind::linear) return fmt::format("the inequality {}", describe(model, *step.linear));
  if (step.kind == StepKind::nogood) {
    return step.atoms.empty() ? "the empty nogood" : fmt::format("the nogood {}", describe(model, step.atoms));
  }
  if (step.concluded == ConclusionKind::bound)
    return fmt::format("the conclusion that no solution is better than {}", step.number);
  return fmt::format("the conclusion that there is no {}solution",
                     step.concluded == ConclusionKind::all_solutions ? "other " : "");
}

/// The variables that the step's author knows and that the counterexample is about.
std::vector<VarId> variables_to_show(const Model& model, const Step& step, std::span<const Atom> atoms) {
  std::vector<VarId> vars = step.constraint ? scope_of(model.constraints[*step.constraint]) : model.output_variables();
  std::erase_if(vars, [&](VarId var) { return model.variables[var].name.starts_with('$'); });
  if (!step.constraint && model.goal != Goal::satisfy) vars.push_back(model.objective);
  for (const Atom& atom : atoms) vars.push_back(atom.var);
  std::erase_if(vars, [&](VarId var) { return model.variables[var].name.empty(); });
  sort_unique(vars);
  return vars;
}

}  // namespace

std::string describe_values(const Model& model, std::span<const Atom> values) {
  std::string text;
  for (const Atom& atom : values) {
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", printable(model.variables[atom.var].name), atom.value);
  }
  return text.empty() ? "any values" : text;
}

Fault false_step(const Model& model, const Step& step, std::span<const Atom> atoms, const Assignment& values) {
  Fault fault{.kind = Fault::Kind::false_step, .message = {}, .constraint = step.constraint};
  for (const VarId var : variables_to_show(model, step, atoms)) fault.counterexample.push_back(equal(var, values[var]));
  const std::string_view meaning = !step.constraint ? "these values are part of a solution that the step rules out"
                                   : step.concludes_atom
                                       ? "these values satisfy the constraint and the reason, and break the conclusion"
                                       : "these values satisfy the constraint and the reason";
  fault.message = fmt::format("is false: {}\n  counterexample: {}\n  {}", statement_of(model, step),
                              describe_values(model, fault.counterexample), meaning);
  return fault;
}

Fault unproven_step(const Model& model, const Step& step, std::string_view cause) {
  return {.kind = Fault::Kind::unproven,
          .message = fmt::format("is unproven, and may be true: {}\n  {}", statement_of(model, step), cause),
          .constraint = step.constraint};
}

}  // namespace recovery
}  // namespace putlog

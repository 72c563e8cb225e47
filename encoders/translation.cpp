#include "encoders/translation.hpp"

#include "encoders/encoder.hpp"
#include "model/opb/problem.hpp"

namespace putlog {
namespace {

std::string suffix_of(Atom positive) { return fmt::format("{}{}", positive.is_bound() ? "ge" : "eq", positive.value); }

class IntegerTranslation final : public Translation {
 public:
  explicit IntegerTranslation(const Model& model) : model_(model) {}

  void add_variables(EncodedVariables& variables) const override {
    for (const Variable& variable : model_.variables) variables.add_bits(variable.domain);
  }

  void write(Encoder& encoder, FormulaForm form) const override {
    if (model_.goal != Goal::satisfy && form != FormulaForm::without_objective) {
      encoder.formula().set_objective(
          encoder.variables().expand(encoder.objective_at_least(0), [](Atom) { return pb::Literal{}; }));
    }
    encoder.variables().state_domains();
    encoder.add_constraints();
  }

  std::string name_of(Atom positive, const EncodedVariables& variables) const override {
    return variables.naming() == Naming::readable ? variables.readable_name(positive.var, suffix_of(positive)) : "";
  }

  void complete(Assignment& /*values*/) const override {}
  const opb::Program* program() const override { return nullptr; }

 private:
  const Model& model_;
};

/// The variables are their own bits, and the objective is a name for a sum of them.
class ProgramTranslation final : public Translation {
 public:
  ProgramTranslation(const Model& model, const opb::Problem& problem)
      : model_(model),
        problem_(problem),
        objective_(opb::small_objective(problem.current()).value_or(opb::Objective{})) {}

  void add_variables(EncodedVariables& variables) const override {
    for (const std::string& name : problem_.current().names) variables.add_named_bit(name);
    if (model_.goal != Goal::satisfy) variables.add_sum(objective_.terms, objective_.constant);
  }

  void write(Encoder& encoder, FormulaForm form) const override {
    opb::require_small_objective(model_);
    write_program(*problem_.original, model_.source, encoder.formula(), form);
  }

  /// A short name could be one of the user's. Of the model's own variables, only the objective has atoms to define.
  std::string name_of(Atom positive, const EncodedVariables& /*variables*/) const override {
    const std::string name = problem_.original->unused_prefix + suffix_of(positive);
    return model_.variables.has(positive.var) ? name : fmt::format("{}_{}", name, index_of(positive.var));
  }

  void complete(Assignment& values) const override {
    for (const auto& [coefficient, var] : objective_.terms) values[model_.objective] += coefficient * values[var];
  }

  const opb::Program* program() const override { return problem_.original.get(); }

 private:
  const Model& model_;
  const opb::Problem& problem_;
  opb::Objective objective_;
};

}  // namespace

std::unique_ptr<const Translation> translation_of(const Model& model) {
  if (model.zero_one) return std::make_unique<ProgramTranslation>(model, *model.zero_one);
  return std::make_unique<IntegerTranslation>(model);
}

}  // namespace putlog

#include "scaffold/linear_text.hpp"

#include <algorithm>

#include "scaffold/text_writer.hpp"

namespace putlog {

bool mentions_defined(const Model& model, std::span<const Atom> atoms) {
  return std::ranges::any_of(atoms, [&](Atom atom) { return is_defined(model, atom.var); });
}

std::string name_of(const Model& model, VarId var) {
  return is_defined(model, var) ? fmt::format("$sum.{}", index_of(var) - model.variables.size() + 1)
                                : model.variables[var].name;
}

std::string describe(const Model& model, std::span<const Atom> atoms) {
  std::string text = atoms.empty() ? "true" : "";
  for (const Atom& atom : atoms) {
    text += text.empty() ? "" : " and ";
    text += is_defined(model, atom.var)
                ? fmt::format("{} {} {}", name_of(model, atom.var), symbol_of(atom.comparison), atom.value)
                : model.describe(atom);
  }
  return text;
}

std::string format_terms(const Model& model, const LinearStep& linear) {
  std::string text;
  for (const auto& [coefficient, var] : linear.terms) {
    text += fmt::format(" {}*{}", coefficient, as_word(name_of(model, var)));
  }
  for (const auto& [coefficient, atom] : linear.atom_terms) {
    text += fmt::format(" {}*[{}{}{}]", coefficient, as_word(name_of(model, atom.var)), symbol_of(atom.comparison),
                        atom.value);
  }
  return text;
}

std::string format_multipliers(const Step& step) {
  if (!step.has_antecedents) return "";
  const LinearStep& linear = *step.linear;
  std::string text = linear.constraints.empty() ? "" : " by";
  for (const auto& [multiplier, constraint, part, piece] : linear.constraints) {
    text += fmt::format(" {}*{}", multiplier, index_of(constraint) + 1);
    if (part != 0 || piece != 0) text += fmt::format(":{}", part);
    if (piece != 0) text += fmt::format(":{}", piece);
  }
  if (linear.constraints.empty() || !step.antecedents.empty()) text += " from";
  for (std::size_t i = 0; const StepId antecedent : step.antecedents) {
    const Value multiplier = linear.multipliers[i++];
    text += multiplier == 0 ? " " : fmt::format(" {}*", multiplier);
    text += std::to_string(index_of(antecedent));
  }
  return linear.divisor == 1 ? text : fmt::format("{} divide {}", text, linear.divisor);
}

std::string describe(const Model& model, const LinearStep& linear) {
  constexpr std::size_t longest_sum = 200;
  std::string sum = format_terms(model, linear);
  if (sum.size() > longest_sum) sum = sum.substr(0, sum.rfind(' ', longest_sum)) + " ...";
  return fmt::format("{} >= {}", sum.empty() ? "0" : printable(sum.substr(1)), linear.at_least);
}

}  // namespace putlog

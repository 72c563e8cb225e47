#include "elaborator/expected_size.hpp"

#include <bit>

#include "encoders/variables.hpp"
#include "scaffold/linear_step.hpp"

namespace putlog {
namespace {

constexpr std::uint64_t bytes_per_line = 24, bytes_per_word = 8;

std::uint64_t bits_of(VarId var, const Model& model) {
  // A variable that the scaffold defines is a sum of a few others.
  constexpr std::uint64_t usual_bits_of_sum = 16;
  if (!model.variables.has(var)) return usual_bits_of_sum;
  return static_cast<std::uint64_t>(std::bit_width(static_cast<std::uint64_t>(model.domain(var).hull().size() - 1)));
}

/// For most families an event's proof is about as long as the event. These can be a thousand times longer.
std::size_t surcharge_of(const Part& part, const Model& model) {
  if (const auto* mdd = std::get_if<Mdd>(&part)) return mdd->nodes / 8;
  if (const auto* table = std::get_if<Table>(&part)) return std::min<std::size_t>(table->tuples->size() / 32, 64);
  const auto* product = std::get_if<Product>(&part);
  return product != nullptr ? bits_of(product->left, model) * bits_of(product->right, model) : 0;
}

}  // namespace

Surcharges surcharges_of(const Model& model) {
  Surcharges surcharges(model.constraints.size(), 0);
  for (const ConstraintId id : model.constraints.ids()) {
    for (const Part& part : model.constraints[id].parts)
      surcharges[id] = std::max(surcharges[id], surcharge_of(part, model));
  }
  return surcharges;
}

/// A coefficient has a digit for each three bits, and is half as long as the longest on average.
std::uint64_t ExpectedSize::bytes_of_bits(VarId var) const {
  const std::uint64_t bits = bits_of(var, model_);
  return bits * (bytes_per_word + bits / 6);
}

/// A new atom takes two lines of definition, and some that link it to others.
std::uint64_t ExpectedSize::bytes_of(Atom atom) {
  if (bits_of(atom.var, model_) <= 1 || !defined_.insert(AtomDefinition::positive(atom)).second) return bytes_per_word;
  return 4 * bytes_per_line + 2 * bytes_of_bits(atom.var);
}

std::uint64_t ExpectedSize::add(const Step& step) {
  if (step.kind == StepKind::solution || step.kind == StepKind::definition) return 0;
  std::uint64_t bytes = bytes_per_line + bytes_per_word * step.antecedents.size();
  if (step.constraint) bytes += usual_bytes_per_weight * surcharges_[*step.constraint];
  for (const Atom& atom : step.atoms) bytes += bytes_of(atom);
  if (step.kind != StepKind::linear) return bytes;
  for (const Term& term : step.linear->terms) bytes += bytes_per_line + bytes_of_bits(term.var);
  for (const auto& [coefficient, atom] : step.linear->atom_terms) bytes += bytes_of(atom);
  return bytes + bytes_per_line * step.linear->constraints.size();
}

}  // namespace putlog

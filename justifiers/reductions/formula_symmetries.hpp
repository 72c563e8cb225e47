// A symmetry of a FlatZinc model can be proved if it is one of the formula. It must then map each variable's bits to
// those of its image, and the formula's other variables to something that suits.
#pragma once

#include "encoders/encoder.hpp"
#include "scaffold/reductions/lex_leader.hpp"

namespace putlog {

class FormulaSymmetries {
 public:
  explicit FormulaSymmetries(const Model& model);

  /// Its variables have the formula's numbers.
  const opb::Program& program() const { return program_; }
  /// The same with rows that mark each variable's bits, so that every symmetry of it is one of the model's variables,
  /// and keeps the widths of their ranges.
  opb::Program marked_program() const;
  /// The pairs of a symmetry of that, for the model's variables.
  std::vector<opb::Literal> on_variables(std::span<const opb::Literal> pairs) const;
  /// The other way, as far as it can be told which variable each is. Whether that is a symmetry is yet to be checked.
  std::vector<opb::Literal> on_formula(std::span<const opb::Literal> pairs) const;
  /// The least significant first.
  std::span<const opb::Literal> bits_of(VarId var) const { return bits_[var]; }

 private:
  using Colours = IdVector<opb::Literal, std::uint64_t>;

  Colours refined(Colours colours) const;

  opb::Program program_;
  IdVector<VarId, std::vector<opb::Literal>> bits_;
  IdVector<VarId, Wide> widths_;
  std::size_t own_bits_ = 0;  // They come first.
  Colours plain_, colours_;   // Before and after refinement.
};

}  // namespace putlog

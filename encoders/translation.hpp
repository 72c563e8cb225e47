// How a kind of model becomes a formula. A FlatZinc model's integers become bits, and its constraints rows. A 0-1
// program is a formula already.
#pragma once

#include <memory>

#include "encoders/program.hpp"

namespace putlog {

class EncodedVariables;
class Encoder;

enum class Naming { compact, readable };

class Translation {
 public:
  virtual ~Translation() = default;

  virtual void add_variables(EncodedVariables& variables) const = 0;
  /// The objective, the domains and the constraints.
  virtual void write(Encoder& encoder, FormulaForm form) const = 0;
  /// Of the variable that stands for an atom. Empty if any short name will do.
  virtual std::string name_of(Atom positive, const EncodedVariables& variables) const = 0;
  /// Fills in the values that have no bits of their own.
  virtual void complete(Assignment& values) const = 0;
  /// The program whose own rows are the formula, and which a proof may therefore rewrite. Or null.
  virtual const opb::Program* program() const = 0;
};

std::unique_ptr<const Translation> translation_of(const Model& model);

}  // namespace putlog

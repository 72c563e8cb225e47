// How linear steps, and the variables that definitions add, read in the text form and in messages.
#pragma once

#include <string>

#include "model/model.hpp"
#include "scaffold/step.hpp"

namespace putlog {

/// Defined variables are numbered on from the model's own, in the order of their definitions.
inline bool is_defined(const Model& model, VarId var) { return !model.variables.has(var); }
inline VarId defined_variable(const Model& model, std::size_t place) {
  return id_at<VarId>(model.variables.size() + place);
}
bool mentions_defined(const Model& model, std::span<const Atom> atoms);

/// The model's name for it, or `$sum.N` for the Nth defined variable.
std::string name_of(const Model& model, VarId var);
/// As `Model::describe`, for atoms that may be about defined variables.
std::string describe(const Model& model, std::span<const Atom> atoms);

/// " 2*x -1*[y>=3]".
std::string format_terms(const Model& model, const LinearStep& linear);
/// " by 2*1 from 3*17 18 divide 2".
std::string format_multipliers(const Step& step);
/// For messages: "2*x -1*[y>=3] >= 4", shortened if it is long.
std::string describe(const Model& model, const LinearStep& linear);

}  // namespace putlog

// The variables that a scaffold defines. Each is a name for a sum of the model's bits, so its equation needs no proof,
// and only its atoms are ever introduced, as any others are.
#pragma once

#include <array>
#include <vector>

#include "elaborator/trim.hpp"
#include "justifiers/encoding.hpp"

namespace putlog {

class Definitions {
 public:
  /// Adds them to the encoding's variables, which leaves the formula as it is.
  Definitions(const Scaffold& scaffold, const Trimmed& trimmed, EncodedVariables& variables);

  bool empty() const { return equations_.empty(); }
  /// The encoding's number for a variable of the scaffold.
  VarId encoded(VarId var) const {
    return index_of(var) < own_ ? var : id_at<VarId>(index_of(var) - own_ + first_encoded_);
  }
  Atom encoded(Atom atom) const { return {encoded(atom.var), atom.comparison, atom.value}; }
  /// The normalised inequality, unless it is too large to work with.
  std::optional<Row> row_of(const LinearStep& linear) const;
  /// If the step is a definition: its variable is at least its sum, and at most.
  const std::array<Row, 2>* equation_of(StepId step) const {
    const auto found = empty() ? equations_.end() : equations_.find(step);
    return found != equations_.end() ? &found->second : nullptr;
  }

 private:
  void add(StepId id, std::span<const Term> terms, const Scaffold& scaffold, EncodedVariables& variables);

  const EncodedVariables& variables_;
  std::size_t own_, first_encoded_;
  HashMap<StepId, std::array<Row, 2>> equations_;
  std::vector<std::vector<Summand>> sums_;  // In the model's own variables.
};

}  // namespace putlog

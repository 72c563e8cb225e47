// Guesses from the scaffold alone how many bytes of proof its steps take.
#pragma once

#include <tsl/robin_set.h>

#include "model/model.hpp"
#include "scaffold/step.hpp"

namespace putlog {

/// A *weight* is a step or an antecedent, or a part of a surcharge.
inline constexpr std::size_t usual_bytes_per_weight = 16;

/// For each constraint, the weight that an inference has beyond that of its step.
using Surcharges = IdVector<ConstraintId, std::size_t>;
Surcharges surcharges_of(const Model& model);

/// Of the steps of one segment, which defines each atom once.
class ExpectedSize {
 public:
  ExpectedSize(const Model& model, const Surcharges& surcharges) : model_(model), surcharges_(surcharges) {}

  std::uint64_t add(const Step& step);
  void start_segment() { defined_.clear(); }

 private:
  std::uint64_t bytes_of_bits(VarId var) const;
  std::uint64_t bytes_of(Atom atom);

  const Model& model_;
  const Surcharges& surcharges_;
  tsl::robin_set<Atom, KeyHash> defined_;
};

}  // namespace putlog

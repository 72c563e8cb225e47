// The counting arguments that all-different, global cardinality and circuit share.
#pragma once

#include "justifiers/prover/deduction.hpp"
#include "model/reasoning/matching.hpp"

namespace putlog {

/// A sum of lines that is violated once its premises hold.
struct CountingArgument {
  pb::Cut sum;
  std::vector<Atom> premises;

  /// Adds that the variable takes one of the values that it has left.
  void add_some_value(VarId var, Deduction& deduction);
  void contradict(Deduction& deduction);
};

/// At most one of some atoms holds, given a line for each pair that says that not both do.
pb::Line at_most_one(std::size_t count, Prover& prover, FunctionRef<pb::Line(std::size_t, std::size_t)> not_both);

/// Variables that differ, and the rows that say so.
struct Distinct {
  std::span<const VarId> vars;
  const AllDifferentLayout& layout;
  const EncodedPart& encoded;
};

/// At most one of them takes the value, which is no exception.
pb::Line taken_at_most_once(const Distinct& distinct, Value value, Prover& prover);

/// Refutes the deduction if some variables have fewer values between them than they number.
void refute_by_hall(const AllDifferent& all_different, const AllDifferentLayout& layout, const EncodedPart& encoded,
                    Deduction& deduction);

}  // namespace putlog

// Turns what a predicate states into rules that narrow ranges.
#pragma once

#include "model/predicates/relations.hpp"
#include "model/ranges/implied_ranges.hpp"

namespace putlog::flatzinc {

/// The rules of one call, in one sense.
class RangeRules final : public Relations {
 public:
  using Compute = std::function<Range(const ImpliedRanges&)>;

  RangeRules(const Call& call, std::vector<Atom> conditions, std::vector<ImpliedRanges::Rule>& rules)
      : call_(call), conditions_(std::move(conditions)), rules_(rules) {}

  void clause(std::vector<Atom> atoms) override;
  void linear(const Sense& sense, std::vector<Term> terms, Relation relation, Wide constant) override;
  void member(const Sense& sense, VarId var, const Domain& set) override;

  // Each of these holds under the conditions.

  /// `var` lies in the range that `compute` makes of those of `reads`.
  void bound(VarId var, std::vector<VarId> reads, Compute compute);
  void confine(const std::vector<VarId>& vars, Range range);
  void one_of(VarId result, const std::vector<VarId>& entries);
  /// The sum, times `sign`, is at most the constant times `sign`.
  void inequality(std::vector<Term> terms, Wide constant, Value sign);

 private:
  void add(std::vector<VarId> reads, std::function<void(ImpliedRanges&)> narrow);
  void disequation(const std::vector<Term>& terms, Wide constant);

  const Call& call_;
  std::vector<Atom> conditions_;
  std::vector<ImpliedRanges::Rule>& rules_;
};

Range range_of(const Domain& set);

}  // namespace putlog::flatzinc

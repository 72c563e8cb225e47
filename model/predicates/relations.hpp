#pragma once

#include <vector>

#include "model/flatzinc/call.hpp"

namespace putlog::flatzinc {

/// Under which conditions a relation is stated, and whether as holding or as failing.
struct Sense {
  std::vector<Atom> conditions;
  bool holds = true;

  Sense opposite() const { return {conditions, !holds}; }
  Sense also(Atom condition) const;
  bool is_plain() const { return holds && conditions.empty(); }
};

/// Takes clauses and linear relations. A predicate that needs no more is stated once, to this interface, and from that
/// come both its parts and the ranges that it implies.
class Relations {
 public:
  virtual ~Relations() = default;

  virtual void clause(std::vector<Atom> atoms) = 0;
  void any_of(const Sense& sense, std::vector<Atom> atoms);
  void all_of(const Sense& sense, std::vector<Atom> atoms);
  virtual void linear(const Sense& sense, std::vector<Term> terms, Relation relation, Wide constant) = 0;
  virtual void equate(const Sense& sense, VarId left, VarId right);
  virtual void member(const Sense& sense, VarId var, const Domain& set) = 0;
  /// The terms add up to zero, and an annotation asks for domain consistency.
  virtual void tabulated_sum(std::vector<Term> terms) { linear({}, std::move(terms), Relation::equal, 0); }
};

std::vector<Atom> negated(std::vector<Atom> atoms);

}  // namespace putlog::flatzinc

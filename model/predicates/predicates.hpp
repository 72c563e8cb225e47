// FlatZinc's predicates, each stated as parts. Every file of this folder holds one group, as a table.
#pragma once

#include <span>
#include <string_view>

#include "model/predicates/statement.hpp"

namespace putlog::flatzinc {

/// States that a relation holds, or that it does not, whenever the conditions hold.
using StateRelation = void (*)(Statement&, const Arguments&, const Sense&);
/// States a constraint that has no reified form.
using StateConstraint = void (*)(Statement&, const Arguments&);

struct Predicate {
  std::string_view name;
  std::size_t arity;
  /// A relation also has the forms `_reif` and `_imp`, which take one more argument.
  std::variant<StateRelation, StateConstraint> state;
  /// The plain name with one more argument is the reified form, as for bool_and.
  bool reified_by_arity = false;
};

std::span<const Predicate> boolean_predicates();
std::span<const Predicate> integer_predicates();
std::span<const Predicate> multiplication_predicates();
std::span<const Predicate> permutation_predicates();
std::span<const Predicate> counting_predicates();
std::span<const Predicate> extensional_predicates();
std::span<const Predicate> ordering_predicates();
std::span<const Predicate> scheduling_predicates();
std::span<const Predicate> graph_predicates();

/// Which predicate a call is of, and in which senses it states it: one, or two if it is reified.
struct Reading {
  const Predicate& predicate;
  std::vector<Sense> senses;
};
Reading reading_of(const Call& call, const Arguments& arguments);

std::vector<Part> parts_of(const Call& call, ConstraintId id, const Source& source, Variables& variables);

}  // namespace putlog::flatzinc

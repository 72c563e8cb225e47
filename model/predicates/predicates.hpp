// FlatZinc's predicates, each stated as parts. Every file of this folder holds one group, as a table.
#pragma once

#include <span>
#include <string_view>

#include "model/predicates/statement.hpp"
#include "model/ranges/rules.hpp"

namespace putlog::flatzinc {

/// With a `Sense` the predicate also has the forms `_reif` and `_imp`, which take one more argument.
template <typename Target, typename... Senses>
using State = void (*)(Target&, const Arguments&, const Senses&...);

struct Predicate {
  std::string_view name;
  std::size_t arity;
  std::variant<State<Relations, Sense>, State<Relations>, State<Statement, Sense>, State<Statement>> state;
  /// A `Statement` reads the domains, so it cannot bound a variable that has none. This may, where the predicate holds.
  State<RangeRules> bound = nullptr;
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
std::span<const Predicate> span_predicates();
std::span<const Predicate> graph_predicates();

/// What the calls imply of the ranges of their variables.
std::vector<ImpliedRanges::Rule> rules_of(std::span<const Call> calls, const Source& source, Variables& variables);

std::vector<Part> parts_of(const Call& call, ConstraintId id, const Source& source, Variables& variables);

}  // namespace putlog::flatzinc

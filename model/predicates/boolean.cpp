// The Boolean builtins, which are clauses and parities.
#include <algorithm>

#include "model/predicates/predicates.hpp"

namespace putlog::flatzinc {
namespace {

std::vector<Atom> truths(const std::vector<VarId>& vars) {
  std::vector<Atom> atoms(vars.size());
  std::ranges::transform(vars, atoms.begin(), is_true);
  return atoms;
}

void bool_eq(Relations& s, const Arguments& a, const Sense& sense) { s.equate(sense, a.boolean(0), a.boolean(1)); }
void bool_ne(Relations& s, const Arguments& a, const Sense& sense) { bool_eq(s, a, sense.opposite()); }

/// It implies no range in the editions so far.
void pumpkin_bool_xor(Statement& s, const Arguments& a, const Sense& sense) { bool_ne(s, a, sense); }

void bool_le(Relations& s, const Arguments& a, const Sense& sense) {
  s.any_of(sense, {is_false(a.boolean(0)), is_true(a.boolean(1))});
}

void bool_ge(Relations& s, const Arguments& a, const Sense& sense) {
  s.any_of(sense, {is_true(a.boolean(0)), is_false(a.boolean(1))});
}

void bool_lt(Relations& s, const Arguments& a, const Sense& sense) { bool_ge(s, a, sense.opposite()); }
void bool_gt(Relations& s, const Arguments& a, const Sense& sense) { bool_le(s, a, sense.opposite()); }

void bool_and(Relations& s, const Arguments& a, const Sense& sense) {
  s.all_of(sense, truths({a.boolean(0), a.boolean(1)}));
}

void bool_or(Relations& s, const Arguments& a, const Sense& sense) {
  s.any_of(sense, truths({a.boolean(0), a.boolean(1)}));
}

void array_bool_and(Relations& s, const Arguments& a, const Sense& sense) { s.all_of(sense, truths(a.booleans(0))); }
void array_bool_or(Relations& s, const Arguments& a, const Sense& sense) { s.any_of(sense, truths(a.booleans(0))); }

void bool_clause(Relations& s, const Arguments& a, const Sense& sense) {
  std::vector<Atom> atoms = truths(a.booleans(0));
  for (const VarId var : a.booleans(1)) atoms.push_back(is_false(var));
  s.any_of(sense, std::move(atoms));
}

void odd_parity(Statement& s, const std::vector<VarId>& vars) {
  std::vector<Term> terms(vars.size());
  std::ranges::transform(vars, terms.begin(), [](VarId var) { return Term{1, var}; });
  const Linear sum = s.normalised(std::move(terms), Relation::equal, 0);
  Parity parity;
  for (const auto& [repeats, var] : sum.terms) {
    if (repeats % 2 != 0) parity.vars.push_back(var);
  }
  if (sum.constant % 2 != 0) parity.vars.push_back(s.constant(1));
  s.add(std::move(parity));
}

void array_bool_xor(Statement& s, const Arguments& a, const Sense& sense) {
  std::vector<VarId> vars = a.booleans(0);
  if (sense.is_plain()) return odd_parity(s, vars);
  s.function(sense, s.constant(0), {0, 1}, [&](VarId is_even) {
    vars.push_back(is_even);
    odd_parity(s, vars);
  });
}

constexpr Predicate booleans[] = {
    {"bool_eq", 2, bool_eq},
    {"bool_ne", 2, bool_ne},
    {"bool_not", 2, bool_ne},
    {"bool_xor", 2, bool_ne, nullptr, true},
    {"pumpkin_bool_xor", 2, pumpkin_bool_xor},
    {"bool_le", 2, bool_le},
    {"bool_lt", 2, bool_lt},
    {"bool_ge", 2, bool_ge},
    {"bool_gt", 2, bool_gt},
    {"bool_and", 2, bool_and, nullptr, true},
    {"bool_or", 2, bool_or, nullptr, true},
    {"bool_clause", 2, bool_clause},
    {"putlog_clause", 2, bool_clause},
    {"array_bool_and", 1, array_bool_and, nullptr, true},
    {"array_bool_or", 1, array_bool_or, nullptr, true},
    {"array_bool_xor", 1, array_bool_xor},
};

}  // namespace

std::span<const Predicate> boolean_predicates() { return booleans; }

}  // namespace putlog::flatzinc

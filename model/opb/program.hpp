// A 0-1 program, as the rows that VeriPB makes of an OPB file.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/atom.hpp"
#include "support/integer.hpp"

namespace putlog::opb {

/// The number is part of the scaffold format.
enum class Literal : std::uint32_t {};

constexpr Literal literal_of(VarId var, bool positive = true) {
  return Literal{index_of(var) << 1 | (positive ? 0U : 1U)};
}
constexpr Literal operator~(Literal literal) { return Literal{index_of(literal) ^ 1}; }
constexpr VarId var_of(Literal literal) { return VarId{index_of(literal) >> 1}; }
constexpr bool is_negated(Literal literal) { return (index_of(literal) & 1) != 0; }
constexpr Atom atom_of(Literal literal) {
  return is_negated(literal) ? is_false(var_of(literal)) : is_true(var_of(literal));
}

/// One less than VeriPB's number for the row. An equation is two rows: at least, then at most.
enum class RowId : std::uint32_t {};

struct Term {
  Integer weight;
  Literal literal;

  friend bool operator==(const Term&, const Term&) = default;
};

/// The sum is at least the degree. Once normalised, the weights are positive and the variables distinct and sorted.
struct Row {
  std::vector<Term> terms;
  Integer degree;

  static Row clause(const std::vector<Literal>& literals);

  void normalise();
  bool is_trivial() const { return !degree.is_positive(); }
  /// By how much the sum can pass the degree. It is negative for a contradiction.
  Integer slack() const;
  /// What making the literal true adds to the sum, which is negative if the row has its negation.
  Integer gain(Literal literal) const;
  /// The greatest common divisor of the weights, or 1 if there are none.
  Integer common_divisor() const;
  /// The same solutions: no weight is above the degree, and then the weights have no common divisor.
  Row tightened() const;
  Row saturated() const;
  /// A hash of the literals alone.
  std::uint64_t hash() const;

  friend bool operator==(const Row&, const Row&) = default;
};

/// Shows that one row implies another: so many times the one, and so many times the other's negation, add up to a
/// contradiction.
struct Implication {
  Integer premise_times, negation_times;
};
/// Finds it for a row with weights and a degree that are no worse, for a parallel row, and for a contradiction.
std::optional<Implication> find_implication(const Row& premise, const Row& conclusion);

struct Program {
  IdVector<VarId, std::string> names;
  /// No name in the user's file starts with it.
  std::string unused_prefix;
  /// Its sum less its degree is minimised. For `max:`, that is the negation of what the file says.
  std::optional<Row> objective;
  bool is_maximised = false;
  /// A row that has been removed is trivial, so the others keep their numbers.
  IdVector<RowId, Row> rows;
  IdVector<RowId, std::uint32_t> lines;  // In the file, or zero.

  void add(Row row, std::uint32_t line = 0);
  /// What making the literal true adds to the objective.
  Integer cost(Literal literal) const { return objective ? objective->gain(literal) : 0; }
  /// The variables that the objective or a row mentions.
  IdVector<VarId, bool> used_variables() const;
  std::size_t count_variables() const;
  std::size_t count_rows() const;
  std::string describe(Literal literal) const { return (is_negated(literal) ? "~" : "") + names[var_of(literal)]; }
};

}  // namespace putlog::opb

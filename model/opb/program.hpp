// A 0-1 program, as the rows that VeriPB makes of an OPB file.
#pragma once

#include <algorithm>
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

  /// The sum is at most the degree.
  Row opposite_sense() const;
  void normalise();
  bool is_trivial() const { return !degree.is_positive(); }
  /// By how much the sum can pass the degree. It is negative for a contradiction.
  Integer slack() const;

  friend bool operator==(const Row&, const Row&) = default;
};

/// The cost that the objective has where a soft constraint, or one side of a soft equation, does not hold.
struct Penalty {
  Term term;
  std::uint32_t line;
};

struct Program {
  IdVector<VarId, std::string> names;
  /// In order, those that stand for a product or for a soft constraint's violation, and are not the user's.
  std::vector<VarId> added;
  /// No name in the user's file starts with it.
  std::string unused_prefix;
  /// Its sum less its degree is minimised. For `max:`, that is the negation of what the file says.
  std::optional<Row> objective;
  bool is_maximised = false;
  std::vector<Penalty> penalties;
  /// For a WBO file with a top cost: that the penalties add up to less. Its row comes last.
  std::optional<Integer> top_cost;
  /// A row that has been removed is trivial, so the others keep their numbers.
  IdVector<RowId, Row> rows;
  /// Sorted. They have the line of the first constraint that has their product, but serve later ones too.
  std::vector<RowId> product_definitions;
  IdVector<RowId, std::uint32_t> lines;  // In the file, or zero.
  /// Empty if VeriPB reads the file as these rows. Otherwise it is given the rows, and this says so.
  std::string reason_for_copy;
  std::size_t promised_constraints = 0, stated_constraints = 0;  // By the file's header, and in its body.
  std::size_t promised_variables = 0;

  void add(Row row, std::uint32_t line = 0);
  bool is_added(VarId var) const { return std::ranges::binary_search(added, var); }
  std::size_t count_rows() const;
  /// The highest N of a variable called `xN`, or zero.
  Integer highest_number() const;
  std::string describe(Literal literal) const { return (is_negated(literal) ? "~" : "") + names[var_of(literal)]; }
};

}  // namespace putlog::opb

// How integers and atoms become pseudo-Boolean variables.
//
// An integer is an offset plus a sum of bits. The offset is its least value, or for one that can be negative a power of
// two, which makes the bits its two's complement. An integer with two values is one bit.
//
// An atom is a literal that is defined on the bits. Atoms that mean the same in the declared domain share one literal:
// each has a canonical form, in which `x >= v` and `x == v` name values of the domain, and the ends of the domain are
// named only by bounds. The definition of `x >= v` says that otherwise `x` is at most the value before `v`, which also
// states the gaps of a domain.
#pragma once

#include <array>
#include <deque>
#include <string>
#include <utility>

#include "encoders/pb/formula.hpp"
#include "encoders/row.hpp"
#include "encoders/translation.hpp"
#include "model/model.hpp"
#include "support/function_ref.hpp"

namespace putlog {

/// A positive canonical atom that is not a bit: its variable, and the first of the two lines that define it.
struct AtomDefinition {
  pb::Variable variable;
  pb::Line first_line;

  pb::Literal literal(Atom atom) const { return pb::literal_of(variable, is_positive(atom)); }
  /// The line that says what follows from `atom`.
  pb::Line line(Atom atom) const { return id_at<pb::Line>(index_of(first_line) + (is_positive(atom) ? 0 : 1)); }

  static bool is_positive(Atom atom) { return index_of(atom.comparison) % 2 == 0; }
  static Atom positive(Atom atom) { return is_positive(atom) ? atom : ~atom; }
};

using LiteralOf = FunctionRef<pb::Literal(Atom)>;

/// The model's variables, followed by those that the encoders add.
class EncodedVariables {
 public:
  EncodedVariables(const Model& model, const Translation& translation, pb::Formula& formula, Naming naming);
  EncodedVariables(const EncodedVariables&) = delete;
  EncodedVariables& operator=(const EncodedVariables&) = delete;

  // The three ways to add the model's next variable.

  VarId add_bits(const Domain& domain);
  void add_named_bit(const std::string& name);
  /// It is only a name for this sum.
  void add_sum(std::span<const Term> terms, Value constant);

  /// Writes the rows that keep the model's variables in their domains.
  void state_domains();
  /// A new variable, whose domain is stated at once.
  VarId add(Value lower, Value upper);
  /// A name for a sum, which adds nothing to the formula. Its domain is all that the bits can add up to.
  VarId add_view(std::vector<Summand> terms);
  /// A name for one bit of a variable, as a 0-1 variable.
  VarId add_bit_view(VarId var, std::uint32_t bit);
  /// Adds a normalised row to the formula, unless it holds whatever the bits are.
  pb::Line write(const Row& row);

  std::size_t size() const { return variables_.size(); }
  const Domain& domain(VarId var) const { return *variables_[var].domain; }
  Interval hull(VarId var) const { return shapes_[var].hull; }
  bool is_bit(VarId var) const { return shapes_[var].is_bit; }
  Wide offset(VarId var) const { return variables_[var].offset; }
  std::uint32_t bit_count(VarId var) const { return variables_[var].bits; }

  Atom canonical(Atom atom) const;
  bool is_always_true(Atom canonical) const {
    return canonical.comparison == Comparison::at_least && canonical.value == hull(canonical.var).lower;
  }
  bool is_always_false(Atom canonical) const { return is_always_true(~canonical); }
  Value at_or_below(VarId var, Value value) const {
    return shapes_[var].has_gaps ? domain(var).at_or_below(value) : value;
  }
  Value at_or_above(VarId var, Value value) const {
    return shapes_[var].has_gaps ? domain(var).at_or_above(value) : value;
  }
  /// The two canonical bounds that `x == v` stands for.
  std::pair<Atom, Atom> bounds_of(Atom equality) const;

  pb::Literal bit_literal(Atom canonical) const {
    return pb::literal_of(variables_[canonical.var].first_bit, canonical.comparison == Comparison::at_least);
  }
  const AtomDefinition* find_definition(Atom positive) const;
  /// The row for the declared lower or upper bound.
  pb::Line domain_line(VarId var, Comparison side) const { return variables_[var].domain_lines[index_of(side)]; }

  /// Folds constants, merges repeated variables and makes the atoms canonical.
  void normalise(Row& row) const;
  /// A normalised row, in bits and literals.
  pb::Inequality expand(const Row& row, LiteralOf literal_of) const;
  /// What follows from a canonical atom, as a row without conditions.
  Row meaning(Atom atom) const;
  /// The bits that give a variable of the model this value.
  void append_bits(VarId var, Value value, std::vector<pb::Literal>& literals) const;
  /// The value of a variable of the model whose bits make this number.
  Wide value_of_bits(VarId var, Wide pattern) const { return variables_[var].offset + variables_[var].unit * pattern; }
  /// Empty if any short name will do.
  std::string name_of(Atom positive) const { return translation_.name_of(positive, *this); }
  Naming naming() const { return naming_; }
  std::string readable_name(VarId var, std::string_view suffix) const;

 private:
  struct Encoded {
    const Domain* domain;
    Wide offset = 0;
    Wide unit = 1;  // The weight of the lowest bit.
    pb::Variable first_bit{};
    std::uint32_t bits = 0;
    std::array<pb::Line, 2> domain_lines{};
    std::vector<Summand> view_of = {};
  };
  struct Shape {
    Interval hull;
    bool has_gaps;
    bool is_bit;
  };

  VarId add_encoded(Encoded encoded);
  void state_domain(VarId var);
  /// The literal of an open canonical atom, which the formula defines on first use.
  pb::Literal formula_literal(Atom atom);
  pb::Integer least_of_bits(const pb::Integer& coefficient, VarId var) const;
  void add_term(pb::Inequality& inequality, const pb::Integer& coefficient, VarId var) const;

  const Model& model_;
  const Translation& translation_;
  pb::Formula& formula_;
  Naming naming_;
  IdVector<VarId, Encoded> variables_;
  IdVector<VarId, Shape> shapes_;
  std::deque<Domain> added_domains_;
  HashMap<Atom, AtomDefinition> definitions_;
};

inline Atom EncodedVariables::canonical(Atom atom) const {
  const VarId var = atom.var;
  const auto [lower, upper] = hull(var);
  const bool is_positive = AtomDefinition::is_positive(atom);
  Atom positive = is_positive ? atom : ~atom;
  const Value value = positive.value;
  const Atom always = at_least(var, lower);
  if (atom.is_bound()) {
    positive = value <= lower ? always : value > upper ? ~always : at_least(var, at_or_above(var, value));
  } else if (value < lower || value > upper || at_or_above(var, value) != value) {
    positive = ~always;
  } else if (value == upper) {
    positive = at_least(var, upper);
  } else if (value == lower) {
    positive = ~at_least(var, at_or_above(var, lower + 1));
  }
  return is_positive ? positive : ~positive;
}

}  // namespace putlog

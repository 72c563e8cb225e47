#pragma once

#include <cstdint>
#include <string_view>

#include "model/value.hpp"
#include "support/hash.hpp"
#include "support/ids.hpp"

namespace putlog {

/// The numbers are part of the scaffold format.
enum class Comparison : std::uint32_t { at_least = 0, at_most = 1, equal = 2, not_equal = 3 };

/// A comparison of one variable with one value.
struct Atom {
  VarId var;
  Comparison comparison;
  Value value;

  friend constexpr auto operator<=>(const Atom&, const Atom&) = default;

  constexpr bool is_bound() const { return comparison <= Comparison::at_most; }
  /// Of a bound: the direction in which it tightens.
  constexpr Value sign() const { return comparison == Comparison::at_least ? 1 : -1; }

  constexpr bool holds_for(Value candidate) const {
    switch (comparison) {
      case Comparison::at_least: return candidate >= value;
      case Comparison::at_most: return candidate <= value;
      case Comparison::equal: return candidate == value;
      default: return candidate != value;
    }
  }

  constexpr Atom operator~() const {
    return {var, Comparison{index_of(comparison) ^ 1}, is_bound() ? value - sign() : value};
  }

  constexpr std::uint64_t hash() const {
    const std::uint64_t head = std::uint64_t{index_of(var)} << 2 | index_of(comparison);
    return mix_hash(head << 30, static_cast<std::uint64_t>(value));
  }
};

constexpr Atom at_least(VarId var, Value value) { return {var, Comparison::at_least, value}; }
constexpr Atom at_most(VarId var, Value value) { return {var, Comparison::at_most, value}; }
constexpr Atom equal(VarId var, Value value) { return {var, Comparison::equal, value}; }
constexpr Atom not_equal(VarId var, Value value) { return {var, Comparison::not_equal, value}; }
constexpr Atom is_true(VarId var) { return at_least(var, 1); }
constexpr Atom is_false(VarId var) { return at_most(var, 0); }

constexpr std::string_view symbol_of(Comparison comparison) {
  switch (comparison) {
    case Comparison::at_least: return ">=";
    case Comparison::at_most: return "<=";
    case Comparison::equal: return "==";
    default: return "!=";
  }
}

}  // namespace putlog

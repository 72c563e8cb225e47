// The items of a FlatZinc text that have floats, with each number as it was meant.
#pragma once

#include <array>

#include "model/conversion/scaling.hpp"
#include "model/model.hpp"

namespace putlog::conversion {

enum class FloatId : std::uint32_t {};
/// From an item's first byte to past its semicolon.
using Span = std::pair<std::size_t, std::size_t>;

struct FloatOperand {
  std::optional<FloatId> var = {};
  Rational constant = 0;  // Without a variable.
};

struct FloatVariable {
  Span span;
  std::string_view name;
  std::string annotations;
  std::array<std::optional<Rational>, 2> bounds = {};  // As printed.
};

/// A parameter is one too.
struct FloatArray {
  Span span;
  std::string_view name;
  std::string annotations;
  std::vector<FloatOperand> items;
};

struct FloatRelation {
  enum class Kind {
    linear,      // The weighted operands against the constant.
    conversion,  // In the rest, the last operand is the result.
    element,
    product,
    selection,  // A maximum, a minimum or an absolute value.
  };

  Kind kind;
  std::string predicate;  // That of the integers, or for a linear relation le, lt, eq or ne.
  std::vector<FloatOperand> operands = {};
  std::vector<Rational> weights = {};
  Rational constant = 0;
  std::string form = {};     // "_reif" or "_imp".
  std::string integer = {};  // What is converted, the index, or the Boolean of that form.
  Span span = {};
  std::string annotations = {};
};

struct FloatItems {
  explicit FloatItems(const Source& source);

  IdVector<FloatId, FloatVariable> variables;
  std::vector<FloatArray> arrays;
  std::vector<FloatRelation> relations;
  std::size_t after_solve = 0;  // The offset of what follows that word.
  std::optional<FloatId> objective;
};

}  // namespace putlog::conversion

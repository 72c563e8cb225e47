#include "encoders/families.hpp"

namespace putlog {

/// A row for each precedence.
Layout encode(const Disjunctive& disjunctive, Encoder& encoder) {
  for (const Linear& precedence : disjunctive.precedences) encode(precedence, encoder);
  return {};
}

}  // namespace putlog

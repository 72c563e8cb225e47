#include "encoders/families.hpp"

namespace putlog {

/// A row for each precedence.
Layout encode(const Disjunctive& disjunctive, Encoding& encoding) {
  for (const Linear& precedence : disjunctive.precedences) encode(precedence, encoding);
  return {};
}

}  // namespace putlog

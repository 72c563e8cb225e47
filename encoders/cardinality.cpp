#include "encoders/families.hpp"

namespace putlog {

/// An equation for each value: the variables that take it number its count.
Layout encode(const Cardinality& cardinality, Encoder& encoder) {
  for (std::size_t i = 0; i < cardinality.values.size(); ++i) {
    Row takers{.terms = {{-1, cardinality.counts[i]}}, .at_least = 0};
    for (const VarId var : cardinality.vars) takers.indicators.push_back({1, equal(var, cardinality.values[i])});
    encoder.add_equation(takers);
  }
  return {};
}

}  // namespace putlog

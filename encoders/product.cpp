// Long multiplication. The multiplier is its offset plus its bits, so the product is the offset times the multiplicand
// plus, for each bit, a shifted partial product: the multiplicand if the bit is set, and otherwise zero. A multiplier
// that can be negative is in two's complement, so signs need no cases of their own.
#include <algorithm>

#include "encoders/families.hpp"

namespace putlog {

Layout encode(const Product& product, Encoder& encoder) {
  EncodedVariables& variables = encoder.variables();
  // Lemmas are derived for each bound of the multiplicand, so it is the factor with fewer of them.
  ProductLayout layout{product.left, product.right, {}, {}};
  const bool right_is_wider = variables.bit_count(product.right) > variables.bit_count(product.left);
  if (variables.is_bit(product.right) || (right_is_wider && !variables.is_bit(product.left))) {
    std::swap(layout.multiplier, layout.multiplicand);
  }
  const VarId multiplier = layout.multiplier, multiplicand = layout.multiplicand;

  if (variables.is_bit(multiplier)) {
    for (const Value value : variables.domain(multiplier).values()) {
      encoder.add_equation({{equal(multiplier, value)}, {{1, product.result}, {-value, multiplicand}}, {}, 0});
    }
    return layout;
  }
  const auto [lower, upper] = variables.hull(multiplicand);
  Row sum{.terms = {{1, product.result}, {-variables.offset(multiplier), multiplicand}}, .at_least = 0};
  for (std::uint32_t place = 0; place < variables.bit_count(multiplier); ++place) {
    const VarId bit = variables.add_bit_view(multiplier, place);
    const VarId partial = variables.add(std::min<Value>(lower, 0), std::max<Value>(upper, 0));
    layout.bits.push_back({bit, partial,
                           encoder.add_equation(difference_row(partial, multiplicand).given(is_true(bit))),
                           encoder.add_equation({{is_false(bit)}, {{1, partial}}, {}, 0})});
    sum.terms.push_back({-(Wide{1} << place), partial});
  }
  layout.sum = encoder.add_equation(sum);
  return layout;
}

}  // namespace putlog

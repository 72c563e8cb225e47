#include "encoders/families.hpp"

namespace putlog {

/// The sum is one more than twice some integer.
Layout encode(const Parity& parity, Encoder& encoder) {
  const VarId half = encoder.variables().add(0, std::ssize(parity.vars) / 2);
  Row sum{.terms = {{-2, half}}, .at_least = 1};
  for (const VarId var : parity.vars) sum.terms.push_back({1, var});
  encoder.add_equation(sum);
  return {};
}

}  // namespace putlog

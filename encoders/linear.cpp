#include "encoders/families.hpp"

namespace putlog {

Layout encode(const Linear& linear, Encoding& encoding) {
  Row at_least_constant{.conditions = linear.conditions, .at_least = linear.constant};
  for (const auto& [coefficient, var] : linear.terms) at_least_constant.terms.push_back({coefficient, var});
  switch (linear.relation) {
    case Relation::at_most: encoding.add(at_least_constant.mirrored()); break;
    case Relation::equal: encoding.add_equation(at_least_constant); break;
    case Relation::not_equal: {
      const Atom is_below = encoding.add_flag();
      encoding.add(at_least_constant.opposite().given(is_below));
      encoding.add(at_least_constant.mirrored().opposite().given(~is_below));
      break;
    }
  }
  return {};
}

}  // namespace putlog
